package csv

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// body takes the records below the header. Most are rows, but some may be totals, the header again, another
// table or a footer.
type body struct {
	options *options
	table   *table
	header  []string
	// isHeaderWeak is set if nothing but its place speaks for the header.
	isHeaderWeak   bool
	isHeaderQuoted bool
	profile        profile
	// tally passes the rows on. It is nil if no totals are sought.
	tally *tally
	emit  func(core.Value) *core.Halt
	// warnsOfTotals is set if there is neither a tally nor the option `totals`, until it has warned.
	warnsOfTotals bool

	// isApart is set if the next record follows an empty row or one of totals.
	isApart bool
	// names is the last record, if that could be the header of another table.
	names  record
	footer footer
}

// newBody makes the body below a header, or the one that starts with this record if the text has no header.
func newBody(o *options, first *splitter, emit func(core.Value) *core.Halt) (*body, *core.Halt) {
	tb, h := newTable(o, first.cells, first.start)
	b := &body{options: o, table: tb, emit: emit}
	b.tally = newTally(tb, &b.profile, emit)
	b.warnsOfTotals = b.tally == nil && !o.keepsTotals()
	if !o.noHeader {
		b.isHeaderQuoted = first.quotedCells == len(first.cells)
		b.header = slices.Clone(first.cells[:used(first.cells)])
		b.isHeaderWeak = len(b.header) > 1 && !o.hasHeader && !b.isHeaderQuoted &&
			!o.rowType.isHeader(b.header) && record{cells: b.header}.knownNames() < 2
		b.footer.isWatched = b.isHeaderWeak
	}
	return b, h
}

func (b *body) addBlank() {
	if b.profile.rows > 0 && !b.isApart {
		b.isApart = true
		b.tally.startSection()
	}
}

func (b *body) add(t core.Thread, record *splitter) *core.Halt {
	cells, line, isApart := record.cells, record.start, b.isApart
	b.isApart = false
	for _, mark := range b.options.missing {
		for at, cell := range cells {
			if cell == mark {
				cells[at] = ""
			}
		}
	}
	row, unfit := b.table.row(t, record)
	if unfit != nil && unfit.Code() != "PROTOCOL" {
		return unfit
	}
	if len(b.header) > 1 && cells[0] == b.header[0] && b.isPartOfHeader(record, isApart || unfit != nil) {
		b.tally.startSection()
		return nil
	}
	if b.tally != nil && b.tally.isTotals(cells, unfit != nil) {
		return b.addTotals(line)
	}
	if isApart || b.footer.isWatched || b.options.findsFooter || b.lacksKey(cells) {
		if isBelow, h := b.checkFooter(record, isApart, unfit != nil); isBelow || h != nil {
			return h
		}
	}
	if unfit != nil {
		return b.withFooterHint(cells, isApart, unfit)
	}
	if b.profile.rows < sampleLines && b.footer.line == 0 {
		b.profile.add(cells)
	}
	if b.tally != nil {
		return b.tally.add(row, line)
	}
	if b.warnsOfTotals {
		if at, found := labelAmongFirst(cells); found {
			b.warnOfTotals(t, cells, at, line)
		}
	}
	return b.emit(row)
}

// isPartOfHeader tells whether a record is the rule under the header of a Markdown table, or the header again,
// as it is above each section of a report and in files that were joined. That may also be a row, unless something
// sets it off. A row that csv::format wrote has quotes to say that it is one.
func (b *body) isPartOfHeader(record *splitter, isSetOff bool) bool {
	cells := record.cells
	if b.options.separator == "|" && b.profile.rows == 0 && cells[0] == "" && filled(cells) == filled(b.header) {
		return !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, ":-") != "" })
	}
	return slices.Equal(cells[:used(cells)], b.header) && (isSetOff || record.quotedCells < len(cells) && b.profile.hasOddWords(cells))
}

func (b *body) addTotals(line int) *core.Halt {
	b.isApart = true
	b.tally.startSection()
	switch {
	case b.options.dropsTotals():
	case b.options.findsFooter:
		b.footer.begin(line, true)
	default:
		return totalsFailure(line, "above")
	}
	return nil
}

func (b *body) end(t core.Thread) *core.Halt {
	if h := b.checkEnd(); h != nil || b.tally == nil {
		return h
	}
	return b.tally.end(t)
}
