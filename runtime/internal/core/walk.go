package core

import (
	"runtime"
)

const (
	// MaxNesting is how deep a walk may go, which keeps it far from overflowing Go's stack.
	MaxNesting = 100_000
	// PollStride is how many small steps go between two polls.
	PollStride = 1024
	// TextStride is how many bytes of text may be processed between two polls.
	TextStride = 1 << 16
)

// Walk bounds a recursive traversal of a value or a type, such as comparing or printing. Values share
// structure, so a small one can stand for a tree that is too large ever to go through. A walk therefore
// counts its steps and its depth, polls now and then, and stops if either count is too high.
//
// The first halt is kept in Halt, and Step returns false from then on, so the recursive functions need not
// return it. With the zero Thread, a walk does not poll.
type Walk struct {
	Thread Thread
	// Steps counts the elements so far, and CheckedAt is what it was at the last poll. Depth is the present
	// level of nesting.
	Steps, CheckedAt, Depth int
	Halt                    *Halt
	// shared is set if the value never changes, so that what is found out about it may be remembered.
	shared bool
}

// Step counts one element, and tells whether to go on.
func (w *Walk) Step() bool {
	w.Steps++
	return w.Steps-w.CheckedAt < PollStride || w.check()
}

// Enter goes one level down, and tells whether to go on. If so, the caller must call Leave later.
func (w *Walk) Enter() bool {
	w.Depth++
	if w.Depth > MaxNesting {
		return w.Stop(tooDeep())
	}
	if cooperative && w.Depth%pollsBetweenYields == 0 {
		runtime.Gosched()
	}
	return true
}

// Leave goes back up the level that Enter went down.
func (w *Walk) Leave() { w.Depth-- }

// Stop ends the walk with a halt, unless it already has one. It returns false, for the caller to return.
func (w *Walk) Stop(h *Halt) bool {
	if w.Halt == nil {
		w.Halt = h
	}
	w.CheckedAt = w.Steps - PollStride
	return false
}

// check is the slow path of Step. It polls, and stops a walk that has taken too many steps.
func (w *Walk) check() bool {
	if w.Halt != nil {
		return false
	}
	w.CheckedAt = w.Steps
	most := DefaultMaxSize / 4
	if w.Thread.threadState != nil {
		if h := w.Thread.pollNow(); h != nil {
			return w.Stop(h)
		}
		most = max(most, w.Thread.maxSize/4)
	}
	if w.Steps > most {
		return w.Stop(Fatal(CodeTooLarge, "a value has more than %d parts, counting each repeat; "+
			"raise the limit with RILL_MAX_SIZE", most))
	}
	return true
}

func tooDeep() *Halt {
	return Fatal(CodeLimit, "a value is nested more than %d deep", MaxNesting)
}

// PollAt polls at every PollStride-th turn of a loop, given the number of the turn.
func PollAt(t Thread, turn int) *Halt {
	if turn&(PollStride-1) != PollStride-1 {
		return nil
	}
	return t.pollNow()
}

// pollNow polls for code that does so only after many small steps, and where Go cannot preempt, it gives way
// to Go's scheduler too. It is kept out of line so that its callers are small enough to inline.
//
//go:noinline
func (t Thread) pollNow() *Halt {
	yieldSoon()
	return t.Poll()
}
