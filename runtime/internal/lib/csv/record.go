package csv

import (
	"slices"
	"strings"
	"unicode"
)

// record is a record of a sample, as one separator splits it. At least one of its cells is not empty.
type record struct {
	cells      []string
	line       int
	afterBlank bool
	// malformed is set if its quotes are wrong, which in a title does no harm.
	malformed bool
}

// records splits the sample at a separator. It leaves out empty records, and a last one whose quote is still
// open.
func (s *sample) records(separator string) []record {
	var records []record
	split, afterBlank := splitter{separator: separator}, false
	for i, line := range s.lines {
		whole, h := split.add(line, s.first+i)
		switch {
		case h != nil:
			records = append(records, record{strings.Split(line, separator), split.start, afterBlank, true})
		case !whole:
			continue
		case used(split.cells) > 0:
			records = append(records, record{slices.Clone(split.cells), split.start, afterBlank, false})
		}
		afterBlank = h == nil && used(split.cells) == 0
	}
	return records
}

// filled counts the cells that are not empty.
func (r record) filled() int {
	count := 0
	for _, cell := range r.cells {
		count += min(len(cell), 1)
	}
	return count
}

// fits tells whether a row has the cells of this header, apart from empty ones at the end of either.
func (r record) fits(row record) bool {
	return !row.malformed && len(row.cells) >= used(r.cells) && used(row.cells) <= len(r.cells)
}

// hasGap tells whether a cell after the first is empty. The first does not count, since many headers leave it
// empty.
func (r record) hasGap() bool { return slices.Contains(r.cells[1:], "") }

// isComment tells a note from a header that starts with a column named # or #id.
func (r record) isComment() bool {
	return strings.HasPrefix(r.cells[0], "#") && (r.filled() == 1 || strings.Contains(r.cells[0], ":"))
}

// isTitle tells whether a record looks like a title, a comment, or a label with its value.
func (r record) isTitle(next record) bool {
	switch {
	case r.isComment():
		return true
	case strings.HasPrefix(r.cells[0], "# ") && len(r.cells) != len(next.cells):
		return true
	case r.filled() == 1:
		return r.cells[0] != "" || len(r.cells) > 2
	}
	return r.filled() == 2 && strings.HasSuffix(r.cells[0], ":") && !strings.HasSuffix(r.cells[1], ":")
}

// isNames tells whether a record could be a header: it has several cells, and no number but years.
func (r record) isNames() bool {
	return r.filled() > 1 && !slices.ContainsFunc(r.cells, func(cell string) bool { return isFigure(cell) && !isPeriod(cell) })
}

// isNamesOver tells whether a record has only words, above a row that has a figure.
func (r record) isNamesOver(row record) bool {
	return r.filled() > 1 && r.fits(row) && !slices.ContainsFunc(r.cells, isFigure) && slices.ContainsFunc(row.cells, isFigure)
}

// isFigure tells whether a cell looks like a number or a date.
func isFigure(cell string) bool {
	return strings.ContainsFunc(cell, unicode.IsDigit) && !strings.ContainsFunc(cell, unicode.IsLetter)
}

// isPeriod tells whether a figure is a year, or a year and a month.
func isPeriod(cell string) bool {
	year, month, _ := strings.Cut(cell, "-")
	return len(year) == 4 && isDigits(year) && year >= "1900" && year < "2200" && len(month) <= 2
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(c rune) bool { return c < '0' || c > '9' })
}
