package core

import (
	"time"
)

// Go cannot recover from a stack overflow, so a run must halt before one. Counting calls is not enough: the
// depth limit may be set very high, frames may be large, and a stream's consumer runs on top of its producer.
// So a run that goes deep measures its stack.
//
// Measuring at every call would be slow. The gate is therefore set to a checkpoint, and only a call that is
// deeper reaches Descend. That measures the stack, and either halts or moves the checkpoint checkpointStep
// calls further down. A timer soon moves it back, since the next descent may have larger frames.
//
// A run can also use up memory with many goroutines, so stack_parked.go adds up the stacks of those that
// wait, and nest bounds their number. The measuring itself is in stack_measure.go.

// Go cannot recover from a stack overflow, and counting calls does not rule one out: the limit
// may be huge, frames may be, and a stream's consumer runs on top of its producer. So a run that
// goes deep measures its own stacks every so often.
const (
	// checkpointStep is how many calls deeper a run may go between two measurements.
	checkpointStep = 1024
	// maxNested bounds the tasks, callbacks and running streams of one run.
	maxNested = 200_000
	// deferredDepth is how far past the depth limit a deferred call may go.
	deferredDepth = 256
	// maxDeferredOverflows ends a function that recurs from its defer too, which would
	// otherwise climb back to the limit from every level.
	maxDeferredOverflows = 16
)

// stackWatch is the state of the stack guard, which a run gets when it first goes deep. The run's mu guards
// it.
type stackWatch struct {
	checkpoint int // calls to this depth need no measuring
	ceiling    int // the depth at which memory ran out, or 0
	// overflows counts the deferred calls that were too deep.
	overflows int
	// forget lowers the checkpoint again, as the next descent may have larger frames.
	forget *time.Timer
}

// watchStack is called with mu held.
func (r *run) watchStack() *stackWatch {
	if r.stack == nil {
		r.retain()
		r.stack = &stackWatch{checkpoint: r.uncheckedDepth}
	}
	return r.stack
}

// Descend checks a call that may be past the checkpoint. It halts if the call is past the depth limit, or the
// run has no more stack.
func (t Thread) Descend() *Halt {
	h, hopeless := t.checkDepth()
	if hopeless {
		t.run.stop(t.run.graceOf(&t.run.scope), &interruption{CodeLimit, "deferred calls are nested too deeply", nil})
	}
	return h
}

// checkDepth does the checks of Descend under mu. It reports hopeless once deferred calls have overflowed so
// often that they must be cancelled too.
func (t Thread) checkDepth() (h *Halt, hopeless bool) {
	r := t.run
	r.mu.Lock()
	defer r.mu.Unlock()
	w := r.watchStack()
	if t.depth <= w.checkpoint {
		return nil, false
	}
	limit, allowance := r.maxDepth(), 0
	if t.deferred {
		allowance = deferredDepth
	}
	switch {
	case t.TooDeep():
		h = Fatal(CodeLimit, "calls are nested more than %d deep; raise the limit with RILL_MAX_DEPTH", limit-1)
	case t.deferred && t.depth <= w.ceiling+allowance:
		return nil, false
	case r.parked.exhausted():
		if !t.deferred || w.ceiling == 0 {
			w.ceiling = t.depth
		}
		h = Fatal(CodeLimit, "calls are nested %d deep, and there is no memory for more", t.depth-1)
	default:
		r.raiseCheckpoint(min(t.depth+checkpointStep, limit))
		return nil, false
	}
	if t.deferred {
		w.overflows++
	}
	return h, w.overflows > maxDeferredOverflows
}

func (r *run) raiseCheckpoint(depth int) {
	const lifetime = 2 * time.Millisecond
	w := r.stack
	w.checkpoint = depth
	r.setGate(0)
	if w.forget != nil {
		w.forget.Reset(lifetime)
		return
	}
	w.forget = time.AfterFunc(lifetime, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		w.checkpoint = r.uncheckedDepth
		r.setGate(0)
	})
}

// nest counts a task, a callback or a running stream, each of which takes stack that no Thread's depth shows.
// Unless it halts, the caller must call unnest later. Its halt ends the whole run, since other async tasks
// would otherwise go on starting more.
func (r *run) nest() *Halt {
	if r.nested.Add(1) < maxNested && !r.parked.exhausted() {
		return nil
	}
	r.unnest()
	return r.exceedLimit(tooMuchAtOnce)
}

var tooMuchAtOnce = &interruption{CodeLimit, "too many tasks, streams and callbacks are under way at once; " +
	"look for endless recursion, or give fan a concurrency", nil}

func (r *run) unnest() { r.nested.Add(-1) }
