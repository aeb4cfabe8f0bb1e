package csv

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// The first record is the header if it can be. Records that look like titles are passed over only for a later
// one that shows enough signs of a header: usual names, words above values, a blank line or a title above it.
// The more a line that would be lost looks like a header itself, the more signs are needed.

// guess is a choice of the header among the records of a sample.
type guess struct {
	at int
	// signs counts what speaks for a header below the first record.
	signs int
	// isRow is set if the text seems to have no header.
	isRow bool
	// doubt is the halt that asks for an option, if the choice is not safe.
	doubt *core.Halt
}

// chosenHeader returns the record that has the columns of the option `type`, or else the best guess.
func chosenHeader(records []record, o *options) guess {
	g := guessedHeader(records, o)
	if g.doubt == nil && o.rowType.isHeader(records[g.at].cells) {
		return g
	}
	for i, r := range records {
		// A title may be the name of the one column that is asked for.
		if o.rowType.isHeader(r.cells) && (i+1 == len(records) || !r.isTitle(records[i+1]) || !records[i+1].isNames()) {
			return guess{at: i}
		}
	}
	return g
}

func guessedHeader(records []record, o *options) guess {
	if startsWithRow(records, o) {
		return guess{isRow: true, doubt: lineFailure(records[0].line, "this line has a date or an amount as a row does, and so seems to be no header; "+
			"if there is none give header: false, and otherwise header: %d", records[0].line)}
	}
	if hasQuotedHeader(records) {
		return guess{}
	}
	g := weighed(records, pastTitles(records))
	head := records[g.at]
	if g.doubt == nil && g.at+2 < len(records) && fillsGaps(head, records[g.at+1]) && records[g.at+1].isNamesOver(records[g.at+2]) {
		g.doubt = rivalHeaders(head, records[g.at+1])
	}
	// What was chosen may be the start of a preamble, above a table that is wider or has a better header.
	most := max(head.signsOfHeader(records[g.at+1:]), 1)
	if g.doubt == nil && o.footerGiven && most > 1 {
		return g
	}
	rival := records[0]
	if most > 1 {
		rival = head
	}
	for at := g.at + 1; at < len(records); at++ {
		if g.doubt == nil && used(records[at].cells) <= used(head.cells) {
			continue
		}
		if signs := records[at].signsOfHeader(records[at+1:]); signs > most {
			g, most = guess{at: at, signs: signs, doubt: rivalHeaders(rival, records[at])}, signs
		}
	}
	return g
}

func rivalHeaders(a, b record) *core.Halt {
	return lineFailure(a.line, "either this or line %d could be the header; say which with header: %d or header: %d, "+
		"or give the `separator` if these are not the columns", b.line, a.line, b.line)
}

// pastTitles returns the position of the first record that does not look like a title or a note.
func pastTitles(records []record) (at int) {
	for ; at+1 < len(records); at++ {
		head, next := records[at], records[at+1]
		startsWiderTable := at+2 < len(records) && used(next.cells) > len(head.cells) && next.isNamesOver(records[at+2])
		if !head.isTitle(next) && !startsWiderTable {
			break
		}
	}
	return at
}

// weighed decides between the first record and the one at a later position.
func weighed(records []record, at int) guess {
	first, head, rows := records[0], records[at], records[at+1:]
	if at == 0 || head.filled() == 1 && first.filled() == 1 {
		return guess{}
	}
	signs := head.signsOfHeader(rows)
	above := records[at-1]
	switch {
	case above.isComment() && strings.ContainsAny(above.text(), " :") && (above.filled() < head.filled() || above.spaced) && slices.ContainsFunc(head.cells, isWord):
		signs += 2
	case head.isNames():
		isSetOff := head.afterBlank && (len(rows) == 0 || !rows[0].afterBlank)
		if isSetOff {
			signs++
		}
		// Several lines of one cell, right above lines of several, may be one column with commas in it.
		if (at == 1 || isSetOff || len(above.cells) > 1) && isPlainlyTitle(first) {
			signs++
		}
	}
	needed := 1
	for _, lost := range records[:at] {
		needed = max(needed, signsToPassOver(lost, head))
	}
	if head.spaced {
		needed++
	}
	switch {
	case signs >= needed:
		return guess{at: at, signs: signs}
	case signs == 0 && len(first.cells) > 1 && fitOf(first, records[1:]) == 1 && (!first.hasGap() || namesOneColumn(first)):
		return guess{}
	}
	return guess{at: at, signs: signs, doubt: rivalHeaders(first, head)}
}

func isWord(cell string) bool { return cell != "" && !isFigure(cell) }

// isPlainlyTitle tells whether a line above a header would make a poor header itself.
func isPlainlyTitle(r record) bool {
	switch {
	case r.filled() == 1:
		isPadded := len(r.cells) > 2 && strings.Contains(r.text(), " ")
		return !namesOneColumn(r) && (isPadded || readsAsTitle(r.text()))
	case r.isLabel():
		return !r.isNames()
	}
	return strings.HasPrefix(r.cells[0], "# ")
}

// signsToPassOver returns how many signs a header must show for a line above it to be left out.
func signsToPassOver(lost, head record) int {
	switch {
	case lost.filled() == 1:
		if isColumnName(lost.text()) || isKey(lost.text()) && len(lost.cells) > 1 {
			return 2
		}
	case !lost.isNames() || lost.spaced && !head.spaced || strings.HasPrefix(lost.cells[0], "# "):
	case !lost.isLabel() && !head.afterBlank && head.knownNames() == 0:
		return 3 + lost.knownNames()
	case !lost.isLabel():
		return 2 + lost.knownNames()
	case head.filled() == 2:
		return 2
	}
	return 1
}

func namesOneColumn(r record) bool { return isKey(r.text()) || isColumnName(r.text()) }

// fillsGaps tells whether a record has text under a cell that a header leaves empty, other than its first.
func fillsGaps(head, next record) bool {
	for at := 1; at < min(len(head.cells), len(next.cells)); at++ {
		if head.cells[at] == "" && next.cells[at] != "" {
			return true
		}
	}
	return false
}

// hasQuotedHeader tells whether a sample is an unbroken table whose first record names every column in quotes.
// That is how csv::format marks a header which would otherwise be in doubt.
func hasQuotedHeader(records []record) bool {
	head := records[0]
	if head.isLabel() && len(records) > 2 && records[1].quoted && records[2].quoted {
		return false // An export that quotes everything has quotes around its preamble too.
	}
	return head.quoted && head.filled() == len(head.cells) && !slices.ContainsFunc(records[1:], func(r record) bool {
		return r.afterBlank || r.malformed || len(r.cells) != len(head.cells)
	})
}
