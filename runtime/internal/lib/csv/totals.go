package csv

import (
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// mostHeld is how many rows are held back while one above them may turn out to be their totals.
const mostHeld = 10_000

// tally finds rows of totals, which would double every sum of a report. Neither words nor sums are proof
// alone, since a firm may be called Total and 3 may follow 1 and 2. So the weaker the one, the more it asks of the
// other.
type tally struct {
	sums
	profile *profile
	emit    func(core.Value) *core.Halt
	// isAsked is set if an option says to leave totals out, so that no label may pass unseen.
	isAsked bool

	// isSuspect is set if the current record has a label of totals, but not the sums of the rows above.
	isSuspect bool
	suspect   suspect
	// wordedRows counts the rows up to and including the last that had a word of totals.
	wordedRows int
}

// suspect is the last such row. It may hold the sums of the rows below it.
type suspect struct {
	line int
	// rows and columns are those of the sums once it was added.
	rows    int
	columns []columnSum
	// held has it and the rows since, if they have not been passed on.
	held []core.Value
}

// newTally returns nil if totals are to be kept. They are where nothing is a number and no option says otherwise.
func newTally(tb *table, p *profile, emit func(core.Value) *core.Halt) *tally {
	o := tb.options
	isTyped := tb.each.kinds&core.AnyNumber != 0 || slices.ContainsFunc(tb.columns, func(c column) bool { return c.kinds&core.AnyNumber != 0 })
	isAsked := o.dropsTotals() || o.findsFooter
	if o.keepsTotals() || !isTyped && !isAsked {
		return nil
	}
	return &tally{sums: sums{table: tb, isTyped: isTyped}, profile: p, emit: emit, isAsked: isAsked}
}

func (ta *tally) startSection() {
	if ta != nil {
		ta.sums.startSection()
	}
}

// isTotals tells whether a record holds totals. Unfit is set if it makes no row.
func (ta *tally) isTotals(cells []string, unfit bool) bool {
	ta.read(cells, !unfit)
	ta.isSuspect = false
	a := ta.agreement()
	if a.rows == 0 && !unfit && !ta.mayHaveLabel(cells) {
		return false
	}
	isTotals := ta.weigh(cells, a, unfit)
	if isTotals {
		ta.wordedRows = 0
	}
	return isTotals
}

func (ta *tally) mayHaveLabel(cells []string) bool {
	if !ta.isAsked {
		_, found := labelAmongFirst(cells)
		return found
	}
	for at := nextLikeLabel(cells, 0); at < len(cells); at = nextLikeLabel(cells, at+1) {
		if hasEndOfLabel(cells[at]) {
			return true
		}
	}
	return false
}

// nextLikeLabel passes over the cells whose first and last bytes rule a label out. It calls nothing, so its
// loop stays in registers.
func nextLikeLabel(cells []string, at int) int {
	for at < len(cells) && !hasBytesOfLabel(cells[at]) {
		at++
	}
	return at
}

func (ta *tally) weigh(cells []string, a agreement, unfit bool) bool {
	words, labelAt := unworded, -1
	for at, cell := range cells {
		if w := wordingOf(cell); w > words {
			words, labelAt = w, at
		}
	}
	if words == unworded && (a.rows < 2 || cells[0] != "") {
		return false
	}
	followsWords := ta.wordedRows == ta.rows
	ta.wordedRows = ta.rows + 1
	isBare, isDated := besideLabel(ta.table.options, cells, labelAt)
	standsOut := isBare && (unfit || ta.profile.hasOddGap(cells) || labelAt >= 0 && ta.profile.hasOnlyValues(labelAt))
	allAgree := a.rows > 0 && !a.differs
	switch {
	case words == unworded:
		return standsOut && !ta.profile.columns[0].hasEmpty && (allAgree || a.isFirm)
	case isDated:
		return words >= labelled && a.isFirm || words >= plainlyTotal && a.rows > 1 && (allAgree || used(cells[:labelAt]) == 0)
	case words == mentioned:
		// The same purchase from Total Wine may be made twice.
		return a.isFirm || allAgree && (a.rows > 1 || !followsWords) || a.rows > 0 && standsOut
	case words == surelyTotal, a.isFirm, allAgree, standsOut, words == plainlyTotal && (a.rows > 1 || a.counts):
		return true
	}
	ta.isSuspect = true
	return false
}

// add takes the row of the current record, and passes it on unless it must wait.
func (ta *tally) add(row core.Value, line int) *core.Halt {
	s := &ta.suspect
	if ta.isSuspect {
		if h := ta.settleSuspect(); h != nil {
			return h
		}
	}
	ta.sums.add()
	if ta.isSuspect {
		*s = suspect{line: line, rows: ta.rows, columns: append(s.columns[:0], ta.columns...)}
	}
	if len(s.held) == 0 && (!ta.isSuspect || !ta.table.options.dropsTotals()) {
		return ta.emit(row)
	}
	s.held = append(s.held, row)
	if len(s.held) > mostHeld {
		return ta.release()
	}
	return nil
}

// settleSuspect leaves the suspect out if it has the sums of the rows since, or halts if it is too late for that.
func (ta *tally) settleSuspect() *core.Halt {
	s := &ta.suspect
	rows, agrees, differs := ta.rows-s.rows, false, false
	for i, then := range s.columns {
		if !math.IsNaN(then.value) && then.value != 0 {
			isIt := isSum(then.value, ta.columns[i].sum-then.sum, rows)
			agrees, differs = agrees || isIt, differs || !isIt
		}
	}
	// One row below has the same number too often by chance, unless the suspect heads the table.
	isTotals := agrees && (rows > 1 || s.rows == 1 && !differs)
	switch {
	case !isTotals:
	case len(s.held) > 0:
		s.held = s.held[1:]
	case ta.table.options.dropsTotals():
		return lineFailure(s.line, "this row holds the totals of more rows below it than can be held back; give totals: true, and filter it out")
	default:
		return totalsFailure(s.line, "below")
	}
	return ta.release()
}

func (ta *tally) release() *core.Halt {
	held := ta.suspect.held
	ta.suspect.held = nil
	for _, row := range held {
		if h := ta.emit(row); h != nil {
			return h
		}
	}
	return nil
}

func (ta *tally) end(t core.Thread) *core.Halt {
	switch s := &ta.suspect; {
	case s.line == 0 || s.rows != ta.rows || s.rows == 1 || ta.starts[ta.sections] == ta.rows:
	case !ta.isAsked:
		core.Warn(t, totalsWarning(s.line))
	default:
		return lineFailure(s.line, "the last row is labelled as totals, but has not the sums of those above; "+
			"leave it out with footer: 1, or keep it with totals: true")
	}
	return ta.settleSuspect()
}

func totalsFailure(line int, where string) *core.Halt {
	return lineFailure(line, "this row holds the totals of those %s; leave it out with totals: false, or keep it with totals: true", where)
}
