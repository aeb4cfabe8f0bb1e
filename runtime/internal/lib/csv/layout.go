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
// result are ranked: first by what the header shows, such as the columns that `type` asks for, and then by how
// many of the later records fit it. Where that leaves real doubt, the reader halts and names the option that
// would settle it.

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
	// named is set if the header has the columns of the option `type`, and known if it has usual names, or
	// is recognised as a row.
	named, known bool
	// quoted is set if each cell of the first record is in quotes, which shows what stands between them.
	quoted bool
	// fit is the share of the later records that have the header's width.
	fit float64
	// doubt is set if another line could as well be the header.
	doubt *core.Halt
}

func (o *options) separators() []string {
	if o.separator != "" {
		return []string{o.separator}
	}
	return []string{"\t", ";", ",", "|"}
}

// plainLayout returns the layout of a sample whose first two records leave no doubt about it. Rows of a
// stream can then be passed on without waiting for a whole sample.
func (s *sample) plainLayout(o *options) (found layout, ok bool) {
	for _, separator := range o.separators() {
		records := s.records(separator)
		// Cells often hold bars, so those count only in the first line.
		if !slices.ContainsFunc(records, isSplit) || separator == "|" && !isSplit(records[0]) {
			continue
		}
		if ok || len(records) < 2 {
			return found, false
		}
		head, next := records[0], records[1]
		plain := !head.isTitle(next) && !head.hasGap() && (o.rowType == nil || o.noHeader || o.rowType.fields == nil || o.rowType.isHeader(head.cells))
		if !plain || len(head.cells) != len(next.cells) || startsWithRow(records, o) {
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
		l, ok := layoutOf(s.records(separator), separator, o)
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
	for _, other := range found[1:] {
		if compareLayouts(best, other) == 0 && !losesTie(other, best, o) {
			return best, lineFailure(best.line, "the cells could be separated by %q or by %q; say which with the option `separator`",
				best.separator, other.separator)
		}
	}
	return best, best.doubt
}

// losesTie tells whether a separator is more likely part of the cells than one that fits as well. Text and
// numbers often hold commas, so a comma loses to a separator that makes more columns, and to any if it is the
// decimal mark. A bar loses unless it makes more columns.
func losesTie(l, rival layout, o *options) bool {
	return l.separator == "," && (l.width < rival.width || o.decimal == ",") || l.separator == "|" && l.width <= rival.width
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
	return cmp.Or(
		trueFirst(a.named, b.named), trueFirst(a.quoted, b.quoted), trueFirst(a.known && a.fit > 0.5, b.known && b.fit > 0.5),
		cmp.Compare(b.fit, a.fit), trueFirst(a.doubt == nil, b.doubt == nil), a.line-b.line,
	)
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
func layoutOf(records []record, separator string, o *options) (l layout, ok bool) {
	if !slices.ContainsFunc(records, isSplit) {
		return l, false
	}
	if o.noHeader {
		// Every line is a row, so the first that has several cells says what the rows are like.
		at := slices.IndexFunc(records, isSplit)
		l = layout{line: 1, width: len(records[at].cells), fit: fitOf(records[at], records), quoted: records[at].quoted}
		return l, at == 0 || l.fit >= 0.5
	}
	var g guess
	if o.headerLine == 0 {
		g = chosenHeader(records, o)
	}
	first, head, rows := records[0], records[g.at], records[g.at+1:]
	l = layout{
		line: head.line, width: len(head.cells), fit: fitOf(head, rows), doubt: g.doubt,
		named: o.rowType.isHeader(head.cells), known: head.knownNames() > 1 || g.isRow, quoted: g.at == 0 && hasQuotedHeader(records),
	}
	switch {
	case l.width == 1:
		return l, false
	case g.at == 0 || l.named || g.signs > 1:
		return l, true
	case g.signs == 0 && len(first.cells) == 1 && separator != "," && (separator == "|" || namesOneColumn(first)):
		// The cells of one column need no quotes for this separator, so the first line can be its header.
		return l, false
	}
	// A single column may have the separator in a line or two. That does not make them a table with a title.
	return l, l.fit > 0.5 && (len(rows) > 0 || head.afterBlank || len(first.cells) == l.width) || g.doubt == nil && head.knownNames() > 0
}

func isSplit(r record) bool { return len(r.cells) > 1 && !r.malformed }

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
