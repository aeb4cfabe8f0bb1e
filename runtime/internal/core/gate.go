package core

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Running code has to notice a cancellation, the depth limit, and tasks that are waiting for their turn.
// Testing each at every call and loop step would be slow, so there is one test: a poll compares its thread's
// depth with the run's gate, and calls PollSlow only if the depth is greater.
//
// Normally the gate is up, at the depth to which calls need no check (stack.go). Whatever wants attention
// adds an alert, which lowers the gate to 0 and so sends every poll the slow way. Alerts are counted, and the
// gate rises when the last is taken back.
//
// A run starts with its gate down, and its polls ask the context directly. Registering with the context would
// cost a short run more than that, so the run does so only after some polls, or when it becomes concurrent.

// gate holds the greatest depth at which a poll has nothing to do.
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

// unwatchedPolls is how many polls ask the context directly before the run calls watch. Together they cost
// about as much as that call does.
const unwatchedPolls = 64

// watch raises the gate, and arranges for the end of the run's context to lower it.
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

// alert adds an alert, with a change of 1, or takes one back, with -1. Any goroutine may call it.
func (r *run) alert(change int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.setGate(change)
}

// setGate adds change to the count of alerts, and sets the gate to match. The caller holds mu.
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
