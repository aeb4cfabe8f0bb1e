package csv

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rillc/rillc/runtime/internal/core"
)

// tail holds back the last lines of a text, for a footer whose lines are counted.
type tail struct {
	lines []string
	// filled counts those that are not empty rows.
	filled int
}

// add takes a line, and passes on those that are now known to be above the footer.
func (q *tail) add(t core.Thread, line string, o *options, pass func(string) *core.Halt) *core.Halt {
	q.lines = append(q.lines, line)
	if hasText(line) {
		q.filled++
	}
	h := t.Allocate(core.ValueSize, len(q.lines)*core.ValueSize)
	for h == nil && len(q.lines) > 0 && (q.filled > o.footerLines || !hasText(q.lines[0])) {
		line, q.lines = q.lines[0], q.lines[1:]
		if hasText(line) {
			q.filled--
		}
		h = pass(line)
	}
	return h
}

// hasText tells whether a line is more than an empty row or a code fence, whichever the separator is.
func hasText(line string) bool {
	return line != fence && strings.ContainsFunc(line, func(c rune) bool { return !unicode.IsSpace(c) && !strings.ContainsRune(`,;|"`, c) })
}

// footer is what a body knows of the lines that may be below its table.
type footer struct {
	// line is where the footer starts, or 0. Without footer: true, it is where one seems to start.
	line int
	// isSetOff is set if that line stands apart from the rows.
	isSetOff bool
	// isWatched is set if the next record must be looked at, whether or not it stands apart.
	isWatched bool
	// gaps counts the rows that stood apart. The last was at gapLine, and rowsSinceGap includes it.
	gaps, gapLine, rowsSinceGap int
}

func (f *footer) begin(line int, isSetOff bool) {
	if f.line == 0 {
		f.line, f.isSetOff, f.isWatched = line, isSetOff, true
	}
}

// addMalformed takes a line whose quotes are wrong, which does no harm in a footer.
func (b *body) addMalformed(line int, h *core.Halt) *core.Halt {
	if !b.options.findsFooter || !b.isApart && b.footer.line == 0 {
		return h
	}
	b.footer.begin(line, true)
	return nil
}

// checkFooter tells whether a record is below the table and to be left out. Unfit is set if it makes no row.
func (b *body) checkFooter(record *splitter, isApart, unfit bool) (isBelow bool, h *core.Halt) {
	f, cells, line := &b.footer, record.cells, record.start
	switch {
	case b.options.footerGiven && !b.options.findsFooter:
		return false, nil
	case !b.options.findsFooter:
		return false, b.watch(record, isApart, unfit)
	case b.isNote(cells, isApart || f.line > 0, unfit), b.isSummary(record, isApart || f.line > 0):
		f.begin(line, isApart)
		return true, nil
	case f.line > 0:
		return false, lineFailure(f.line, "a footer seems to start here, but line %d is like a row; "+
			"if that is below the table too, give `footer` the number of lines to leave out", line)
	case isApart:
		f.gaps, f.gapLine, f.rowsSinceGap = f.gaps+1, line, 0
	}
	f.rowsSinceGap++
	return false, nil
}

// isNote tells whether a record is unlike the rows. A row that is only damaged must not pass for a note, so one
// that starts with a date or a number as they do is none.
func (b *body) isNote(cells []string, isApart, unfit bool) bool {
	p := &b.profile
	switch {
	case filled(cells) == 1 && b.table.width > 1:
		isSentence := readsAsTitle(strings.Join(cells, "")) || !isValue(cells[0]) && p.hasOnlyValues(0)
		return (unfit || p.hasOddGap(cells)) && (isApart || isSentence || len(cells) == 1 && !isValue(cells[0]))
	case p.hasOnlyValues(0) && !isBlank(cells[0]):
		return !isValue(cells[0]) && (isApart || unfit || p.hasOddGap(cells))
	}
	return isApart && (unfit || p.hasOddWords(cells))
}

// watch looks, where no option speaks of a footer, for notes below an empty row, summaries and another table. Each
// may have the width of the rows, and so pass for them.
func (b *body) watch(split *splitter, isApart, unfit bool) *core.Halt {
	cells, line := split.cells, split.start
	f, current := &b.footer, record{cells: cells, line: line, afterBlank: isApart}
	if b.names.cells != nil && b.startsAnotherTable(b.names, current) {
		return b.anotherTable(b.names.line)
	}
	b.names = record{}
	if (isApart || b.mayBePreamble()) && b.header != nil && current.filled() > 1 && !slices.ContainsFunc(cells, hasDigit) {
		b.names = current
		b.names.cells = slices.Clone(cells)
		if isApart && unfit && current.knownNames() > 0 {
			return b.anotherTable(line)
		}
	}
	isNote := b.table.kind != core.KindList && b.isNote(cells, true, unfit)
	switch {
	case b.isSummary(split, isApart || f.line > 0 && f.isSetOff):
		f.begin(line, isApart)
	case !isNote, !f.isSetOff && !isApart:
		f.line = 0
	case isApart && (current.filled() == 1 && readsAsTitle(current.text()) || b.profile.hasOddGap(cells) && b.profile.hasOddWords(cells[:1])):
		f.begin(line, true)
		f.isSetOff = true
	}
	f.isWatched = f.line > 0 || b.names.cells != nil || b.mayBePreamble()
	return nil
}

// longestPreamble is the most rows that are suspected of being labels and values above the real table.
const longestPreamble = 16

func (b *body) mayBePreamble() bool { return b.isHeaderWeak && b.profile.rows < longestPreamble }

// startsAnotherTable tells whether a record of words is a header, given the record below it.
func (b *body) startsAnotherTable(names, below record) bool {
	overValues := names.namesOverValues([]record{below})
	if !names.afterBlank {
		return b.isHeaderWeak && overValues > 0 && names.knownNames() > 1
	}
	known := names.knownNames()
	return known > 0 && known+overValues > 1 || overValues == len(names.cells) || overValues > 0 && b.mayBePreamble() &&
		b.profile.hasOddValues(below.cells)
}

func (b *body) anotherTable(line int) *core.Halt {
	return lineFailure(line, "this seems to be the header of another table; to read that give header: %d, "+
		"and to read the one above give `footer` the number of lines to leave out, or false if this is a row", line)
}

// withFooterHint adds the option `footer` to the halt for a bad cell, if its record may be a note.
func (b *body) withFooterHint(cells []string, isApart bool, h *core.Halt) *core.Halt {
	if b.options.footerGiven || strings.Contains(h.Message(), "footer: true") || !b.isNote(cells, isApart, true) {
		return h
	}
	return core.Failure(h.Code(), h.Message()+"; if the line is below the table, give footer: true", "runtime", h.Payload(), nil)
}

// checkEnd refuses a text whose last rows may be a footer.
func (b *body) checkEnd() *core.Halt {
	switch f := b.footer; {
	case !b.options.findsFooter && f.line > 0:
		return lineFailure(f.line, "this seems to be a note below the table; leave it out with footer: true, or read it as a row with footer: false")
	case f.gaps == 1 && f.rowsSinceGap < sampleLines && !f.isSetOff:
		return lineFailure(f.gapLine, "this follows an empty row, and could be a row or the start of the footer; "+
			"give `footer` the number of lines to leave out, or false")
	}
	return nil
}
