package core

import (
	"runtime"
)

const (
	// MaxNesting keeps a walk far inside Go's stack.
	MaxNesting = 100_000
	// PollStride is how many small steps go between two polls.
	PollStride = 1024
	// TextStride is how many bytes of text do.
	TextStride = 1 << 16
)

// Walk bounds a traversal of a value or a type. Values share structure, so a small one can
// stand for a tree too large to ever go through. With the zero Thread a walk does not poll.
type Walk struct {
	Thread                  Thread
	Steps, CheckedAt, Depth int
	Halt                    *Halt
}

// Step counts one element, and tells whether to go on.
func (w *Walk) Step() bool {
	w.Steps++
	return w.Steps-w.CheckedAt < PollStride || w.check()
}

// Enter goes one level down. If it says to go on, the caller calls leave.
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

func (w *Walk) Leave() { w.Depth-- }

// Stop ends the walk. The first halt stays.
func (w *Walk) Stop(h *Halt) bool {
	if w.Halt == nil {
		w.Halt = h
	}
	w.CheckedAt = w.Steps - PollStride
	return false
}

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

// PollAt polls at every pollStride-th turn of a loop.
func PollAt(t Thread, turn int) *Halt {
	if turn&(PollStride-1) != PollStride-1 {
		return nil
	}
	return t.pollNow()
}

// pollNow is Poll for code that polls only after many small steps. It is out of line, so that its callers are not.
//
//go:noinline
func (t Thread) pollNow() *Halt {
	yieldSoon()
	return t.Poll()
}
