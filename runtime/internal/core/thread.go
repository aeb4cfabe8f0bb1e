package core

import (
	"context"
	"slices"
)

// Thread is the dynamic context of running code. It is passed by value, so nothing has to be
// undone when a call or a block ends.
type Thread struct {
	*threadState
	depth int // 1 at top level
}

// threadState is the part of a Thread that changes rarely. A construct that changes it makes a copy.
type threadState struct {
	gate                                       *gate
	maxIterations, maxItems, maxSize, maxDepth int
	// A charge of up to unmetered bytes, or for a list of fewer than unmeteredItems, has nothing to do.
	unmetered, unmeteredItems int

	run      *run
	scope    *scope
	group    *group      // owns the async work started here
	idle     *Timeout    // the nearest idle timeout
	fan      *waitingFan // the nearest fan that a halt here would end
	handlers *handler    // the nearest construct that may take a signal
	worker   *pureWorker // set in a pure fan that has gone parallel
	path     *taskPath   // set in a Sequence
	deferred bool        // a deferred call, which may go a little past the depth limit
}

// withStateCopy copies t's state to the given memory, and returns a thread that uses the copy, for the caller
// to change.
func (t Thread) withStateCopy(state *threadState) Thread {
	*state = *t.threadState
	return Thread{state, t.depth}
}

// Enter returns the thread for a callee, which is one call deeper. It checks nothing, so generated code then
// asks Due or TooDeep.
func (t Thread) Enter() Thread { return Thread{t.threadState, t.depth + 1} }

// Poll gives the halt of a call that is too deep or of work that was cancelled, or nil.
// Other tasks of the run may take a turn meanwhile.
func (t Thread) Poll() *Halt {
	if t.Due() {
		return t.PollSlow()
	}
	return nil
}

// Due tells whether a poll has anything to do, in which case the caller calls PollSlow. Generated code calls
// the two itself and not Poll, which spares the usual path a test of the halt.
func (t Thread) Due() bool { return int64(t.depth) > t.gate.load() }

// TooDeep tells whether the thread is past the depth limit. A call that the compiler has inlined checks only
// this, since it takes no stack and its caller polls.
func (t Thread) TooDeep() bool { return t.depth > t.maxDepth }

// PollSlow does all that the gate may have been lowered for. It starts the helpers of a pure fan, gives way
// to other tasks, and asks the memory guard. It then halts if the run has ended or passed a limit, if the
// thread's scope was cancelled, or if the call is too deep.
func (t Thread) PollSlow() *Halt {
	yieldIfDue()
	r := t.run
	if !r.watching {
		r.polls++
		if r.polls > unwatchedPolls {
			r.watch()
		}
	}
	if r.parallelDue.Load() {
		r.answerParallelTimer()
	}
	if r.lock.overdue.Load() && r.pure == nil {
		r.release()
		r.acquire()
	}
	if r.sequence != nil {
		r.sequence.poll(t)
	}
	if r.ended {
		return ownerEnded.halt()
	}
	if r.memoryCheckDue.Load() {
		r.recheckMemory()
	}
	if why := r.exceeded.Load(); why != nil && !t.deferred {
		return why.halt()
	}
	if h := t.Cancelled(); h != nil {
		return h
	}
	if t.depth > r.uncheckedDepth {
		return t.Descend()
	}
	return nil
}

// Cancelled gives the uncatchable halt of work that was cancelled, or nil.
func (t Thread) Cancelled() *Halt {
	if t.worker != nil && t.worker.superseded() {
		return siblingHalted.halt()
	}
	if ctx := t.scope.ctx; ctx.Err() != nil {
		return Interrupted(ctx)
	}
	return nil
}

// Context is the run's context, with the deadlines of enclosing timeouts.
func (t Thread) Context() context.Context { return t.scope.ctx }

// CheckSize halts if a string or collection of that many bytes would be too large.
func (t Thread) CheckSize(bytes int) *Halt {
	if uint(bytes) > uint(t.maxSize) {
		return TooLarge(t)
	}
	return nil
}

// TooLarge returns the halt for a string or a collection that would pass the size limit. It is kept out of
// line so that the checks which call it are small enough to inline.
//
//go:noinline
func TooLarge(t Thread) *Halt {
	return Fatal(CodeTooLarge, "a value would be larger than %d bytes; raise the limit with RILL_MAX_SIZE", t.maxSize)
}

// Host gives the i-th of Options.Hosts.
func (t Thread) Host(i int) any { return t.run.options.Hosts[i] }

// ContextValue gives a field of Options.Context, or Unset.
func ContextValue(t Thread, key string) Value {
	if values := t.run.options.Context; values.Is(KindDict) {
		return values.Lookup(key)
	}
	return Unset()
}

func (t Thread) knownAtom(name string) bool {
	return IsBuiltinAtom(name) || slices.Contains(t.run.options.Atoms, name)
}
