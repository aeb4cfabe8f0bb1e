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
	// quoted is set if every cell has quotes, and spaced if a space follows a separator, as it does in prose.
	quoted, spaced bool
}

// records splits the sample at a separator. It leaves out empty records, and a last one whose quote is still
// open. It returns none if no line has the separator.
func (s *sample) records(separator string) []record {
	if !slices.ContainsFunc(s.lines, func(line string) bool { return strings.Contains(line, separator) }) {
		return nil
	}
	var records []record
	split, afterBlank := splitter{separator: separator}, false
	for i, line := range s.lines {
		whole, h := split.add(line, s.first+i)
		r := record{line: split.start, afterBlank: afterBlank}
		switch {
		case h != nil:
			r.cells, r.malformed = strings.Split(line, separator), true
			records = append(records, r)
		case !whole:
			continue
		case used(split.cells) > 0:
			r.cells, r.quoted = slices.Clone(split.cells), split.quotedCells == len(split.cells)
			r.spaced = split.quotedCells == 0 && strings.Contains(line, separator+" ")
			records = append(records, r)
		}
		afterBlank = h == nil && used(split.cells) == 0 && (len(split.cells) == 1 || !split.marksEmptyRow(line))
	}
	return records
}

func (r record) filled() int { return filled(r.cells) }

// text returns the words of all the cells.
func (r record) text() string { return strings.TrimSpace(strings.Join(r.cells, " ")) }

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
	return r.isLabel()
}

// isLabel tells whether a record looks like a label with its value, such as Account:,123.
func (r record) isLabel() bool {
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

// knownNames counts the cells that are usual names of columns.
func (r record) knownNames() int {
	count := 0
	for _, cell := range r.cells {
		if isColumnName(cell) {
			count++
		}
	}
	return count
}

// namesOverValues counts the columns in which this record has a word, and the next rows mostly have values.
func (r record) namesOverValues(rows []record) int {
	const enoughRows = 8
	count := 0
	for at, name := range r.cells {
		values, others := 0, 0
		for _, row := range rows[:min(len(rows), enoughRows)] {
			switch {
			case name == "" || at >= len(row.cells) || row.cells[at] == "" || row.filled() == 1 || used(row.cells) > len(r.cells):
			case likenessToValue(row.cells[at]) > likenessToValue(name):
				values++
			default:
				others++
			}
		}
		if values > 2*others {
			count++
		}
	}
	return count
}

// signsOfHeader counts the signs that a record is the header of the rows below it.
func (r record) signsOfHeader(rows []record) int {
	if r.malformed || !r.isNames() {
		return 0
	}
	return r.knownNames() + r.namesOverValues(rows)
}

// likenessToValue is 0 for a word, 2 for a figure, and 1 for what may be a name or a value, such as Q1 or 2030.
func likenessToValue(cell string) int {
	switch {
	case isFigure(cell) && !isPeriod(cell):
		return 2
	case hasDigit(cell) || strings.Contains(cell, "@"):
		return 1
	}
	return 0
}

func hasDigit(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }

// isFigure tells whether a cell looks like a number or a date.
func isFigure(cell string) bool {
	return hasDigit(cell) && !strings.ContainsFunc(cell, unicode.IsLetter)
}

// isPeriod tells whether a figure is a year, or a year and a month.
func isPeriod(cell string) bool {
	year, month, _ := strings.Cut(cell, "-")
	return len(year) == 4 && isDigits(year) && year >= "1900" && year < "2200" && len(month) <= 2
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(c rune) bool { return c < '0' || c > '9' })
}
