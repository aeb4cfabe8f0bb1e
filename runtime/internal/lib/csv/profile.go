package csv

import (
	"strings"
	"unicode"
)

// profile is what the first rows of a table have in each column. A note or a row of totals stands out from it.
type profile struct {
	columns []columnProfile
	rows    int
	// keyedRows counts the rows that start with a digit, as a date or an id does.
	keyedRows int
}

type columnProfile struct{ hasEmpty, hasValue, hasWords bool }

func (p *profile) add(cells []string) {
	p.rows++
	if startsWithDigit(cells[0]) {
		p.keyedRows++
	}
	for len(p.columns) < len(cells) {
		p.columns = append(p.columns, columnProfile{hasEmpty: p.rows > 1})
	}
	for at := range p.columns {
		switch c := &p.columns[at]; {
		case at >= len(cells) || isBlank(cells[at]):
			c.hasEmpty = true
		case c.hasWords:
		case isValue(cells[at]):
			c.hasValue = true
		default:
			c.hasWords = true
		}
	}
}

// hasOnlyValues tells whether a column has had numbers or dates, and no words.
func (p *profile) hasOnlyValues(at int) bool {
	return at < len(p.columns) && p.columns[at].hasValue && !p.columns[at].hasWords
}

// hasOddGap tells whether a record leaves a column empty that the rows all fill.
func (p *profile) hasOddGap(cells []string) bool { return p.oddGaps(cells) > 0 }

func (p *profile) oddGaps(cells []string) (count int) {
	for at, c := range p.columns {
		if !c.hasEmpty && (at >= len(cells) || isBlank(cells[at])) {
			count++
		}
	}
	return count
}

func (p *profile) isKeyed() bool { return p.keyedRows == p.rows }

func startsWithDigit(cell string) bool { return cell != "" && cell[0]-'0' <= 9 }

// hasOddWords tells whether a record has words in a column where the rows have only values.
func (p *profile) hasOddWords(cells []string) bool {
	for at, cell := range cells {
		if p.hasOnlyValues(at) && !isBlank(cell) && !isValue(cell) {
			return true
		}
	}
	return false
}

// hasOddValues tells whether a record has a value in a column where the rows start with words.
func (p *profile) hasOddValues(cells []string) bool {
	for at, cell := range cells[:min(len(cells), len(p.columns))] {
		if !p.columns[at].hasValue && isValue(cell) {
			return true
		}
	}
	return false
}

// isBlank tells whether a cell is empty, or has only the dashes that reports print for nothing.
func isBlank(cell string) bool { return strings.TrimLeft(cell, "- ") == "" }

// isValue tells whether a cell looks like a number, a date or a code. It may have a few letters, as in 31 Jan
// 2030 and 12 EUR.
func isValue(cell string) bool {
	letters := 0
	for _, c := range cell {
		if unicode.IsLetter(c) {
			letters++
		}
		if letters > 3 {
			return false
		}
	}
	return hasDigit(cell)
}
