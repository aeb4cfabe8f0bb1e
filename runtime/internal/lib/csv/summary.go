package csv

import (
	"math"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A spreadsheet pads the lines that sum a table up to the width of its rows, and often puts no empty row above
// them. This file knows them by their looks alone, where no sums are kept or none would tell.

// lacksKey is a quick test of whether a record starts without the date or the number that all rows start with.
func (b *body) lacksKey(cells []string) bool {
	return !startsWithDigit(cells[0]) && b.profile.rows > 1 && b.profile.isKeyed()
}

// isSummary tells whether a record is a line such as "Closing balance,,93" or "End of statement,,", or one such
// as "Average,55" that stands apart. Totals are none, since they have an option of their own.
func (b *body) isSummary(record *splitter, isApart bool) bool {
	cells := record.cells
	// With quotes around the header alone, csv::format says that all below are rows.
	if b.header == nil || b.isHeaderQuoted && record.quotedCells < len(cells) {
		return false
	}
	if !isApart && !b.lacksKey(cells) {
		return false
	}
	label := cells[max(slices.IndexFunc(cells, func(cell string) bool { return cell != "" }), 0)]
	words := wordsOf(label)
	switch {
	case len(words) == 0 || slices.ContainsFunc(words, totalsWords.has) || wordingOf(label) >= labelled:
		return false
	case isApart && len(words) == 1 && statisticsWords.has(words[0]):
		return true
	case !b.lacksKey(cells) || !slices.Contains(cells, ""):
		return false
	case b.profile.oddGaps(cells) > 1:
		return cells[0] != "" && !isValue(cells[0]) || slices.ContainsFunc(words, balanceWords.has)
	}
	return b.profile.hasOddGap(cells) && !slices.ContainsFunc(words, func(word string) bool { return !balanceWords.has(word) })
}

// labelAmongFirst is a quick test for a label of totals in the first two cells that are not empty.
func labelAmongFirst(cells []string) (at int, found bool) {
	looked := false
	for at, cell := range cells {
		switch {
		case cell == "":
		case hasBytesOfLabel(cell) && hasEndOfLabel(cell):
			return at, true
		case looked:
			return 0, false
		default:
			looked = true
		}
	}
	return 0, false
}

// warnOfTotals warns of the first record that looks like totals, in a table that has no tally. It stays a row, as
// it did in release 0.2.
func (b *body) warnOfTotals(t core.Thread, cells []string, labelAt, line int) {
	words := wordingOf(cells[labelAt])
	if words == unworded || words == mentioned && !b.profile.hasOddGap(cells) {
		return
	}
	isBare, _ := besideLabel(b.options, cells, labelAt)
	hasAmount := slices.ContainsFunc(cells, func(cell string) bool { return !math.IsNaN(amountIn(b.options, cell)) })
	if words == surelyTotal || isBare && hasAmount {
		b.warnsOfTotals = false
		core.Warn(t, totalsWarning(line))
	}
}

// besideLabel tells whether a record has little but its label and numbers, as totals have, and whether it has a
// date, as an entry has.
func besideLabel(o *options, cells []string, labelAt int) (isBare, isDated bool) {
	isBare = true
	for at, cell := range cells {
		if at != labelAt && !isBlank(cell) && math.IsNaN(amountIn(o, strings.TrimSuffix(cell, "%"))) {
			isBare, isDated = isBare && len(cell) <= len("N/A"), isDated || isDate(cell)
		}
	}
	return isBare, isDated
}

func totalsWarning(line int) *core.Halt {
	return lineFailure(line, "this seems to hold totals, and is read as a row; leave it out with totals: false, or keep it with totals: true")
}
