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

// run is the state of one call from Go. Only the holder of its lock changes the plain fields,
// but for those under mu, which timers change too.
type run struct {
	gate    gate
	options *Options
	root    threadState
	scope   scope
	group   group

	polls          int
	uncheckedDepth int         // the depth to which no call is checked
	watching       bool        // the context's end lowers the gate
	unwatch        func() bool // nil for a context that never ends
	// kept is set once a timer, a goroutine or a host may hold the run, so it cannot be reused.
	retained  bool
	unflushed bool
	ended     bool

	lock        runLock
	sequence    sequencer                    // takes the place of the lock in a Sequence
	tasks       int                          // goroutines of the run, started or queued, and callbacks under way
	nested      atomic.Int32                 // those, and the streams that are running
	exceeded    atomic.Pointer[interruption] // the limit that ends the whole run
	pure        *pureFan                     // the pure fan under way
	reusedFan   *pureFan                     // the memory that pure fans reuse
	parallelDue atomic.Bool
	parked      parkedStacks

	allocated      atomic.Int64 // counted only against a budget
	memoryCheckDue atomic.Bool
	loading        uint32 // loadMark, or 0
	hostLocals     atomic.Pointer[sync.Map]

	warning sync.Mutex // keeps the cores of a pure fan from calling Warn or Log at once

	mu      sync.Mutex
	alerts  int // reasons to keep the gate down
	stack   *stackWatch
	closers *list.List // of func(), for the streams that are open
}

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

func (r *run) maxDepth() int {
	return min(cmp.Or(r.options.MaxDepth, DefaultMaxDepth), math.MaxInt32/2) + 1
}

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
	}
	idleRuns.Put(r)
	return h
}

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

// awaitWork waits for async work: after a halt, only for as long as defers may take.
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

// keep marks the run as held by others. It writes only once, since a pure fan's cores call it too.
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

// closeStreams goes from oldest to newest, so a stream closes those it reads from by unwinding.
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

// report passes on a halt that has nowhere to go, unless it only says that work was cancelled.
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
