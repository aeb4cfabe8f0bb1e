package core

import (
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
