package core

import (
	"cmp"
	"container/list"
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// run is the state of one call from Go into script code. Only the holder of the run lock changes the plain
// fields, except for those after mu, which that mutex guards.
type run struct {
	gate    gate
	options *Options
	root    threadState
	scope   scope
	group   group

	polls int
	// uncheckedDepth is the depth up to which calls need no check of the stack or the depth limit.
	uncheckedDepth int
	watching       bool        // the context's end lowers the gate
	unwatch        func() bool // nil for a context that never ends
	// retained is set once a timer, a goroutine or a host may hold a pointer to the run. Its end then takes
	// the full way through wrapUp, and its memory is not reused.
	retained bool
	// unflushed is set if a line was logged since Options.Flush was last called.
	unflushed bool
	ended     bool

	lock        runLock
	sequence    sequencer                    // takes the place of the lock in a Sequence
	tasks       int                          // goroutines of the run, started or queued, and callbacks under way
	nested      atomic.Int32                 // the tasks, and the streams that are running; see nest
	exceeded    atomic.Pointer[interruption] // the limit that was passed, which ends the whole run
	pure        *pureFan                     // the pure fan under way
	reusedFan   *pureFan                     // the memory that pure fans reuse
	parallelDue atomic.Bool
	parked      parkedStacks

	allocated      atomic.Int64 // counted only against a budget
	memoryCheckDue atomic.Bool
	loading        uint32 // loadMark, or 0
	hostLocals     atomic.Pointer[sync.Map]
	cached         atomic.Value // a *runCaches, whose type a binary that needs none does not link

	arena arena

	warning sync.Mutex // keeps the workers of a pure fan from giving two warnings at once

	mu      sync.Mutex
	alerts  int // reasons to keep the gate down
	stack   *stackWatch
	closers *list.List // of func(), for the streams that are open
}

// idleRuns holds runs for reuse, so that a short call from Go need not allocate one.
var idleRuns = sync.Pool{New: func() any { return new(run) }}

// Run runs body under ctx, whose cancellation halts it with #DISPOSED and whose deadline with
// #TIMEOUT. It then waits for async work and closes the streams that are still open. A panic
// becomes a halt. The result is the zero T if there is a halt.
func Run[T any](ctx context.Context, options *Options, body func(Thread) (T, *Halt)) (result T, h *Halt) {
	if ctx.Err() != nil {
		return result, Interrupted(ctx)
	}
	r := idleRuns.Get().(*run)
	defer func() {
		if p := recover(); p != nil {
			h = panicked(p)
		}
		if h = r.finish(h); h != nil {
			var zero T
			result = zero
		}
	}()
	return body(r.begin(ctx, options))
}

// begin prepares the run for a call, and returns its top-level thread.
func (r *run) begin(ctx context.Context, options *Options) Thread {
	r.options, r.scope.ctx = options, ctx
	r.root.gate, r.root.run, r.root.scope, r.root.group = &r.gate, r, &r.scope, &r.group
	r.root.maxIterations, r.root.maxItems = stepLimits(options.MaxIterations)
	r.root.maxSize = min(cmp.Or(options.MaxSize, DefaultMaxSize), largestSize)
	r.root.maxDepth = r.maxDepth()
	r.meterFor(options)
	r.uncheckedDepth = min(r.root.maxDepth, checkpointStep)
	return r.top()
}

func (r *run) top() Thread { return Thread{&r.root, 1} }

// maxDepth returns the greatest depth that a Thread may have. It is one more than the limit on calls, since
// the top level has depth 1.
func (r *run) maxDepth() int {
	return min(cmp.Or(r.options.MaxDepth, DefaultMaxDepth), math.MaxInt32/2) + 1
}

// finish ends the run, given the halt of its body or nil, and returns the halt of the whole. If nothing else
// can point at the run, it goes back to the pool.
func (r *run) finish(h *Halt) *Halt {
	if r.retained {
		h = r.wrapUp(h)
	}
	if r.unwatch != nil && !r.unwatch() || r.retained {
		return h
	}
	if r.watching {
		*r = run{}
	} else {
		r.options, r.scope.ctx, r.polls, r.unflushed, r.loading = nil, nil, 0, false, 0
		if r.arena.requests > 0 {
			r.arena = arena{}
		}
	}
	idleRuns.Put(r)
	return h
}

// wrapUp waits for async tasks, closes open streams and stops the timers. It leaves the gate down and the
// lock free, so that a late callback finds the run ended.
func (r *run) wrapUp(h *Halt) *Halt {
	// Closing a stream runs its defers, which may start more work.
	for closed := true; closed; {
		h = cmp.Or(h, r.awaitWork(h != nil))
		closed = r.closeStreams()
	}
	if why := r.exceeded.Load(); why != nil && h == nil {
		h = why.halt()
	}
	r.ended = true
	r.endGrace(&r.scope)
	r.stopTimers()
	if r.lock.enabled {
		r.alert(1)
		r.release()
	}
	return h
}

// awaitWork waits for the run's async tasks. If the run has halted, they get a grace period, and are then
// cancelled.
func (r *run) awaitWork(halted bool) *Halt {
	if len(r.group.tasks) == 0 {
		return nil
	}
	ctx := r.scope.ctx
	if halted && r.sequence != nil {
		r.sequence.joinBriefly(&r.group)
	} else if halted {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, gracePeriod)
		defer cancel()
	}
	r.join(ctx, &r.group)
	return r.top().Cancelled()
}

func (r *run) stopTimers() {
	r.mu.Lock()
	defer r.mu.Unlock()
	stopTimer(r.lock.slice)
	if r.reusedFan != nil {
		stopTimer(r.reusedFan.tick)
	}
	if r.stack != nil {
		stopTimer(r.stack.forget)
	}
}

func stopTimer(timer *time.Timer) {
	if timer != nil {
		timer.Stop()
	}
}

// retain notes that something else may hold a pointer to the run. It writes the field only if that is not yet
// set, since the workers of a pure fan call it too and must not race.
func (r *run) retain() {
	if !r.retained {
		r.retained = true
	}
}

// atEnd has the run call closer when it ends, unless forget is called first.
func (r *run) atEnd(closer func()) (forget func()) {
	r.retain()
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closers == nil {
		r.closers = list.New()
	}
	entry := r.closers.PushBack(closer)
	return func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.closers.Remove(entry)
	}
}

// closeStreams closes the streams that are still open, and tells whether there were any. It goes from the
// oldest to the newest, so that a stream closes those that it reads from as its own body unwinds.
func (r *run) closeStreams() (closed bool) {
	for {
		r.mu.Lock()
		if r.closers == nil || r.closers.Len() == 0 {
			r.mu.Unlock()
			return closed
		}
		closer := r.closers.Remove(r.closers.Front()).(func())
		r.mu.Unlock()
		closer()
		closed = true
	}
}

// report gives Options.Report a halt that no caller can return. A cancellation is not reported, but the halts
// that deferred calls added to it are.
func (r *run) report(h *Halt) {
	switch {
	case h == nil || r.options.Report == nil:
	case isInterruption(h):
		for _, later := range h.Suppressed() {
			r.report(later)
		}
	default:
		r.options.Report(h)
	}
}
