package csv

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// mostSections is how many starts of sections are remembered, so that memory stays constant.
const mostSections = 8

// sums adds up the columns of a table, from its start and from the start of each recent section.
type sums struct {
	table   *table
	columns []columnSum
	// isTyped is set if the option `type` has numbers. Then only those columns are added up, and otherwise all.
	isTyped bool
	// seen is how many of the table's columns, or else of the cells, have been considered for columns.
	seen int
	rows int
	// starts has the count of rows at the start of each section. The first is the whole table, and stays.
	starts   [mostSections]int
	sections int
}

type columnSum struct {
	// at is the position of the cell, and index that of the table's column which converts it.
	at, index int
	// value is the number in the current record, or NaN, and previous the one in the row before.
	value, previous float64
	sum             float64
	starts          [mostSections]float64
	isUsed          bool
	// texts counts the cells in a row that were no number. An untyped column of many is no longer read.
	texts int
}

// read takes the numbers of a record. If the table converted it, they are at hand.
func (s *sums) read(cells []string, isConverted bool) {
	for ; s.isTyped && s.seen < len(s.table.columns); s.seen++ {
		if c := &s.table.columns[s.seen]; c.kinds&core.AnyNumber != 0 {
			s.columns = append(s.columns, columnSum{at: c.at, index: s.seen})
		}
	}
	for ; !s.isTyped && s.seen < len(cells); s.seen++ {
		s.columns = append(s.columns, columnSum{at: s.seen})
	}
	for i := range s.columns {
		switch c := &s.columns[i]; {
		case c.at >= len(cells) || cells[c.at] == "" || c.texts > sampleLines:
			c.value = math.NaN()
		case s.isTyped && isConverted:
			c.value = s.table.columns[c.index].last
		default:
			c.value, c.texts = amountIn(s.table.options, cells[c.at]), c.texts+1
			if s.isTyped || !math.IsNaN(c.value) {
				c.texts = 0
			}
		}
	}
}

// add counts the current record as a row.
func (s *sums) add() {
	s.rows++
	for i := range s.columns {
		if c := &s.columns[i]; !math.IsNaN(c.value) {
			c.sum, c.previous, c.isUsed = c.sum+c.value, c.value, c.isUsed || c.value != 0
		}
	}
}

func (s *sums) startSection() {
	if s.rows == s.starts[s.sections] {
		return
	}
	if s.sections == mostSections-1 {
		copy(s.starts[1:], s.starts[2:])
		for i := range s.columns {
			copy(s.columns[i].starts[1:], s.columns[i].starts[2:])
		}
		s.sections--
	}
	s.sections++
	s.starts[s.sections] = s.rows
	for i := range s.columns {
		s.columns[i].starts[s.sections] = s.columns[i].sum
	}
}

// agreement is how far the numbers of a record are the sums of the rows above it.
type agreement struct {
	// rows is the most rows that one of the numbers is the sum of.
	rows int
	// isFirm is set if that is too large a number to be a sum by chance, as the 2 in 1, 1, 2 may be.
	isFirm bool
	// differs is set if another number is no sum, and counts if one is the number of rows.
	differs, counts bool
}

func (s *sums) agreement() (a agreement) {
	for i := range s.columns {
		c := &s.columns[i]
		if math.IsNaN(c.value) {
			continue
		}
		if c.at == 0 && c.value == c.previous+1 { // It numbers the rows, and so has 3 below 1 and 2.
			a.differs = true
			continue
		}
		rows := s.rowsSummedBy(c)
		a.rows = max(a.rows, rows)
		a.isFirm = a.isFirm || rows > 1 && c.value != 0 && (math.Abs(c.value) >= 10 || c.value != math.Trunc(c.value))
		a.differs = a.differs || rows == 0 && c.isUsed
		a.counts = a.counts || !c.isUsed && c.value == float64(s.rows)
	}
	return a
}

// rowsSummedBy returns how many rows the current value of a column is the sum of, or 0.
func (s *sums) rowsSummedBy(c *columnSum) int {
	for section := 0; c.isUsed && section <= s.sections && (section == 0 || c.value != 0); section++ {
		if rows := s.rows - s.starts[section]; isSum(c.value, c.sum-c.starts[section], rows) {
			return rows
		}
	}
	return 0
}

// isSum allows for cells that were rounded for show, each by up to half a cent.
func isSum(value, sum float64, rows int) bool {
	return math.Abs(value-sum) <= float64(0.005*float64(rows))+float64(1e-9*math.Abs(sum))
}
