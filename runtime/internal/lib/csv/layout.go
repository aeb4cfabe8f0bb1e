package csv

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Exports from spreadsheets differ in their separator, and often have titles or notes above the header. This
// file works both out from a sample of the first lines.
//
// The sample is split at each possible separator, and a header is sought among the records. The layouts that
// result are ranked: first by whether the header has the columns that `type` asks for, and then by how many
// of the later records fit it. Where that leaves real doubt, the reader halts and names the option that would
// settle it.

// sampleLines is the most lines that are read ahead to find the layout.
const sampleLines = 64

// sample is the first lines of a text.
type sample struct {
	lines []string
	// first is the number of lines[0].
	first int
}

// layout is a guess at how a text is laid out: its separator, and where its table starts.
type layout struct {
	separator string
	// line is where the header starts, or the first row if there is none.
	line  int
	width int
	// named is set if the header has the columns of the option `type`.
	named bool
	// fit is the share of the later records that have the header's width.
	fit float64
	// doubt is set if another line could as well be the header.
	doubt *core.Halt
}

func (o *options) separators() []string {
	if o.separator != "" {
		return []string{o.separator}
	}
	return []string{"\t", ";", ","}
}

// plainLayout returns the layout of a sample whose first two records leave no doubt about it. Rows of a
// stream can then be passed on without waiting for a whole sample.
func (s *sample) plainLayout(o *options) (found layout, ok bool) {
	for _, separator := range o.separators() {
		records := s.records(separator)
		if !slices.ContainsFunc(records, func(r record) bool { return len(r.cells) > 1 && !r.malformed }) {
			continue
		}
		if ok || len(records) < 2 {
			return found, false
		}
		head, next := records[0], records[1]
		plain := !head.isTitle(next) && !head.hasGap() && (o.rowType == nil || o.noHeader || o.rowType.fields == nil || o.rowType.isHeader(head.cells))
		if !plain || len(head.cells) != len(next.cells) {
			return found, false
		}
		found, ok = layout{separator: separator, line: head.line}, true
	}
	return found, ok
}

// layout tries each separator, and returns the likeliest layout. If no separator makes a table, the text has
// one column. It halts if two layouts or two headers are equally likely, since a guess could be silently
// wrong.
func (s *sample) layout(o *options) (layout, *core.Halt) {
	var found []layout
	for _, separator := range o.separators() {
		l, ok := layoutOf(s.records(separator), o)
		l.separator = separator
		if ok && (l.doubt == nil || separator != o.decimal || o.separator != "") {
			found = append(found, l)
		}
	}
	if len(found) == 0 {
		return layout{separator: o.separatorOfOneColumn(), line: s.first}, nil
	}
	slices.SortStableFunc(found, compareLayouts)
	best := found[0]
	if len(found) > 1 && compareLayouts(best, found[1]) == 0 {
		// Text and numbers often hold commas. So a comma loses a tie to a separator that makes more columns,
		// and to any other if it is the decimal mark.
		if other := found[1]; other.separator != "," || best.width <= other.width && o.decimal != "," {
			return best, lineFailure(best.line, "the cells could be separated by %q or by %q; say which with the option `separator`",
				best.separator, other.separator)
		}
	}
	return best, best.doubt
}

// separatorOfOneColumn returns the separator for a text that seems to have a single column. A later row that
// has it is then refused as too wide, since it shows that the first line was not the header.
func (o *options) separatorOfOneColumn() string {
	if o.decimal == "," {
		return cmp.Or(o.separator, ";")
	}
	return cmp.Or(o.separator, ",")
}

// compareLayouts puts the likelier first.
func compareLayouts(a, b layout) int {
	return cmp.Or(trueFirst(a.named, b.named), cmp.Compare(b.fit, a.fit), trueFirst(a.doubt == nil, b.doubt == nil), a.line-b.line)
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// layoutOf finds the header among the records that one separator gives. It returns false if they do not make
// a table of several columns.
func layoutOf(records []record, o *options) (l layout, ok bool) {
	if !slices.ContainsFunc(records, func(r record) bool { return len(r.cells) > 1 && !r.malformed }) {
		return l, false
	}
	at := 0
	switch named := namedHeader(records, o); {
	case o.noHeader:
		// Every line is a row, so the widest among the first says what the rows are like.
		at = slices.IndexFunc(records, func(r record) bool { return len(r.cells) > 1 })
		l = layout{line: 1, width: len(records[at].cells), fit: fitOf(records[at], records)}
		return l, at == 0 || l.fit >= 0.5
	case o.headerLine > 0:
		l.named = named == 0
	case named >= 0:
		at, l.named = named, true
	default:
		at, l.doubt = guessedHeader(records)
	}
	head, rows := records[at], records[at+1:]
	l.line, l.width, l.fit = head.line, len(head.cells), fitOf(head, rows)
	// A single column may have the separator in a line or two. That does not make them a table with a title.
	isTable := at == 0 || l.named || l.fit > 0.5 && (len(rows) > 0 || head.afterBlank || len(records[0].cells) == l.width)
	return l, l.width > 1 && isTable
}

// fitOf returns the share of the rows that fit a header, from 0 to 1.
func fitOf(head record, rows []record) float64 {
	misfits := 0
	for _, row := range rows {
		if !head.fits(row) {
			misfits++
		}
	}
	return 1 - float64(misfits)/float64(max(len(rows), 1))
}

// namedHeader gives the position of the record that has the columns of the option `type`, or -1.
func namedHeader(records []record, o *options) int {
	for i, r := range records {
		// A title may be the name of the one column that is asked for.
		if o.rowType.isHeader(r.cells) && (i+1 == len(records) || !r.isTitle(records[i+1]) || !records[i+1].isNames()) {
			return i
		}
	}
	return -1
}

// guessedHeader returns the position of the first record that is not a title or a note. If another could as
// well be the header, doubt is the halt that asks which.
func guessedHeader(records []record) (at int, doubt *core.Halt) {
	rival := func(a, b record) *core.Halt {
		return lineFailure(a.line, "either this or line %d could be the header; say which with header: %d or header: %d, "+
			"or give the `separator` if these are not the columns", b.line, a.line, b.line)
	}
	for ; at+1 < len(records); at++ {
		head, next := records[at], records[at+1]
		startsTable := at+2 < len(records) && next.isNamesOver(records[at+2])
		if head.hasGap() && startsTable && !head.isTitle(next) && len(next.cells) <= len(head.cells) {
			return at, rival(head, next)
		}
		if !head.isTitle(next) && (used(next.cells) <= len(head.cells) || !startsTable) {
			break
		}
	}
	if records[at].filled() == 1 && records[0].filled() == 1 {
		return 0, nil
	}
	head := records[at]
	if at == 0 || records[at-1].isComment() {
		return at, nil
	}
	// Several lines of one cell, right above lines of several, may be one column with commas in it.
	setOff := at == 1 || head.afterBlank || len(records[at-1].cells) > 1 || at+1 < len(records) && head.isNamesOver(records[at+1])
	if !setOff || !head.isNames() {
		return at, rival(records[0], head)
	}
	return at, nil
}

// separatorLine reads the line that tells Excel the separator, such as sep=;
func separatorLine(line string) (separator string, ok bool) {
	const prefix = "sep="
	line = strings.TrimPrefix(line, `"`)
	if len(line) <= len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
		return "", false
	}
	separator = string([]rune(line[len(prefix):])[:1])
	return separator, separator != `"` && strings.Trim(line[len(prefix):], separator+`" `) == ""
}
