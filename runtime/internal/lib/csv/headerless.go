package csv

import (
	"math"
	"slices"
	"strings"
)

// startsWithRow tells whether a text seems to lack a header, as the exports of many banks do. Its first record
// then has a date above a date, or a sum of money beside a date or a description. A header may have dates too,
// but above numbers, and it may have numbers, but in a series.
func startsWithRow(records []record, o *options) bool {
	first, isAlone := records[0], len(records) == 1
	isMarked := first.quoted && first.filled() == len(first.cells) && (isAlone || !records[1].quoted)
	if o.hasHeader || o.noHeader || isMarked || first.filled() < 2 || first.isLabel() {
		return false
	}
	isAmount := func(cell string) bool { return !math.IsNaN(amountIn(o, cell)) && !isDate(cell) }
	if isAlone {
		return slices.ContainsFunc(first.cells, isDate) && slices.ContainsFunc(first.cells, isAmount)
	}
	next := records[1]
	isText := func(cell string) bool { return !isBlank(cell) && !isValue(cell) }
	for at, cell := range first.cells[:min(len(first.cells), len(next.cells))] {
		switch below := next.cells[at]; {
		case used(next.cells) <= len(first.cells) && looksLikeDate(o, cell) && looksLikeDate(o, below):
			return true
		case !hasCents(o, cell):
		case slices.ContainsFunc(first.cells, isDate) && !next.isNames():
			return true
		case hasCents(o, below) && first.fits(next) && first.knownNames() == 0 && slices.ContainsFunc(first.cells[1:], isText):
			return true
		}
	}
	return false
}

// looksLikeDate also takes three numbers in an order that the reader of dates does not know.
func looksLikeDate(o *options, cell string) bool {
	return isFigure(cell) && (strings.Count(cell, "/") == 2 || strings.Count(cell, ".") == 2) && math.IsNaN(amountIn(o, cell)) &&
		len(cell) >= len("01/01/30") || isDate(cell)
}

func hasCents(o *options, cell string) bool {
	if !hasDigit(cell) {
		return false
	}
	_, digits, _ := cutAmount(cell)
	return len(digits) > 3 && strings.LastIndexAny(digits, ".,") == len(digits)-3 && !math.IsNaN(amountIn(o, cell))
}
