package rt

import "runtime"

const (
	// maxNesting keeps a walk far inside Go's stack.
	maxNesting = 100_000
	// pollStride is how many small steps go between two polls.
	pollStride = 1024
	// textStride is how many bytes of text do.
	textStride = 1 << 16
)

// walk bounds a traversal of a value or a type. Values share structure, so a small one can
// stand for a tree too large to ever go through. With the zero Thread a walk does not poll.
type walk struct {
	t                 Thread
	steps, due, depth int
	halt              *Halt
}

// step counts one element, and tells whether to go on.
func (w *walk) step() bool {
	w.steps++
	return w.steps-w.due < pollStride || w.check()
}

// enter goes one level down. If it says to go on, the caller calls leave.
func (w *walk) enter() bool {
	if w.depth++; w.depth > maxNesting {
		return w.stop(tooDeep())
	}
	if cooperative && w.depth%pollsBetweenYields == 0 {
		runtime.Gosched()
	}
	return true
}

func (w *walk) leave() { w.depth-- }

// stop ends the walk. The first halt stays.
func (w *walk) stop(h *Halt) bool {
	if w.halt == nil {
		w.halt = h
	}
	w.due = w.steps - pollStride
	return false
}

func (w *walk) check() bool {
	if w.halt != nil {
		return false
	}
	w.due = w.steps
	most := DefaultMaxSize / 4
	if w.t.frame != nil {
		if h := w.t.pollNow(); h != nil {
			return w.stop(h)
		}
		most = max(most, w.t.maxSize/4)
	}
	if w.steps > most {
		return w.stop(Fatal(CodeTooLarge, "a value has more than %d parts, counting each repeat; "+
			"raise the limit with RILL_MAX_SIZE", most))
	}
	return true
}

func tooDeep() *Halt {
	return Fatal(CodeLimit, "a value is nested more than %d deep", maxNesting)
}

// pollAt polls at every pollStride-th turn of a loop.
func (t Thread) pollAt(turn int) *Halt {
	if turn&(pollStride-1) != pollStride-1 {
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
