package core

import (
	"context"
	"runtime"
	"sync/atomic"
)

// gate holds the deepest call that needs no attention. Every poll compares its own depth with it, and
// whatever wants attention lowers it to 0. So one comparison serves the depth limit, cancellation and
// the turns of tasks.
type gate struct{ depth atomic.Int64 }

// cooperative is set where Go cannot preempt a goroutine, so that no timer fires while a script computes.
// There the gate is down at every so many polls, and the poll gives way to Go's scheduler. That also
// empties the WebAssembly engine's own stack, which is far too small for the depth limit.
const cooperative = runtime.GOARCH == "wasm"

const pollsBetweenYields = 128

// pollsUntilYield is used only where cooperative is set, and a process has one thread.
var pollsUntilYield int

func (g *gate) load() int64 {
	if cooperative {
		pollsUntilYield--
		if pollsUntilYield < 0 {
			return 0
		}
	}
	return g.depth.Load()
}

// yieldSoon makes the next poll give way. It is for code that has gone a long time without polling.
func yieldSoon() {
	if cooperative {
		pollsUntilYield = 0
	}
}

func yieldIfDue() {
	if cooperative && pollsUntilYield < 0 {
		pollsUntilYield = pollsBetweenYields
		runtime.Gosched()
	}
}

// unwatchedPolls is how many polls ask the context itself. They cost about as much as watching it
// would, so a short call never pays for that.
const unwatchedPolls = 64

// watch raises the gate, and has the context's end lower it.
func (r *run) watch() {
	if r.watching {
		return
	}
	if ctx := r.scope.ctx; ctx.Done() != nil {
		r.unwatch = context.AfterFunc(ctx, func() { r.alert(1) })
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.watching = true
	r.setGate(0)
}

// alert adds or takes away a reason for every poll to go the slow way.
func (r *run) alert(change int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.setGate(change)
}

// setGate is alert for a caller that holds mu.
func (r *run) setGate(change int) {
	r.alerts += change
	switch {
	case r.alerts > 0 || !r.watching:
		r.gate.depth.Store(0)
	case r.stack != nil:
		r.gate.depth.Store(int64(r.stack.checkpoint))
	default:
		r.gate.depth.Store(int64(r.uncheckedDepth))
	}
}
