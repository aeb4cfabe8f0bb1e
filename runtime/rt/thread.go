package rt

import "sync/atomic"

// Thread is the dynamic context of running code. It is passed by value, so nothing has to be
// undone when a call or a block ends.
type Thread struct {
	*frame
	depth int
}

type frame struct {
	// gate is the deepest call allowed. Cancelling lowers it, so one comparison checks both.
	gate                   *atomic.Int64
	maxIterations, maxSize int
}

// Enter counts a call. Generated code polls right after it.
func (t Thread) Enter() Thread { return Thread{t.frame, t.depth + 1} }

// Poll gives the halt of a call that is too deep or of work that was cancelled, or nil.
func (t Thread) Poll() *Halt {
	if int64(t.depth) > t.gate.Load() {
		return t.attend()
	}
	return nil
}

func (t Thread) attend() *Halt { return Fatal(CodeLimit, "calls are nested too deeply") }

// MaxIterations is the most steps of one loop.
func (t Thread) MaxIterations() int { return t.maxIterations }

// CheckSize is called before a string or collection of that many bytes is allocated.
func (t Thread) CheckSize(bytes int) *Halt {
	if uint(bytes) > uint(t.maxSize) {
		return t.tooLarge()
	}
	return nil
}

func (t Thread) tooLarge() *Halt {
	return Fatal(CodeTooLarge, "a value would be larger than %d bytes; raise the limit with RILL_MAX_SIZE", t.maxSize)
}

// TooManySteps is the halt of a loop that passed its limit.
func TooManySteps(limit int) *Halt {
	return Fatal(CodeLimit, "a loop took more than %d steps; raise the limit with do<limit: N> or RILL_MAX_ITERATIONS", limit)
}

func resolveStream(Thread, Value) (Value, *Halt) { return Value{}, Fail(CodeType, "no stream") }
