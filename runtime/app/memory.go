package app

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// Go ends a process that runs out of memory, with no halt and no deferred calls. The memory guard halts the run
// before that happens, at three quarters of what the system allows unless RILL_MAX_MEMORY sets a limit. It
// checks at two points. The runtime asks it before each large allocation, and after each garbage collection it
// measures the live heap. That measure can only raise a suspicion, so the run is then asked to stop at its next
// poll and have the guard collect and measure again.

// noMemoryLimit is what RILL_MAX_MEMORY=0 sets.
const noMemoryLimit = math.MaxInt64 / 2

// memoryGuard halts a run whose live heap passes a limit.
type memoryGuard struct {
	// limit is computed at first use, so that a short run does not read the system's files for it.
	limit func() int64
	// collecting makes the goroutines of a parallel fan check one at a time, so that one collection serves them
	// all.
	collecting sync.Mutex
}

// newMemoryGuard takes the limit that the user chose, or 0 to derive one from the system's.
func newMemoryGuard(chosen int64) *memoryGuard {
	g := &memoryGuard{limit: sync.OnceValue(func() int64 {
		limit := chosen
		if limit == 0 {
			limit = int64(min(allowedMemory(), math.MaxUint, noMemoryLimit) / 4 * 3)
		}
		if os.Getenv("GOMEMLIMIT") == "" {
			// Have Go collect harder just above the limit, so that garbage alone cannot exhaust the memory.
			debug.SetMemoryLimit(limit + max(limit/8, 4*ballastSize))
		}
		return limit
	})}
	if os.Getenv("GOGC") != "" {
		g.limit() // there may be no first collection otherwise
	}
	return g
}

// watch calls review after each collection that leaves more than the limit. That figure includes whatever was
// allocated during the collection, so review must confirm it while the run stands still.
func (g *memoryGuard) watch(review func()) {
	runtime.AddCleanup(new(*byte), func(review func()) {
		g.watch(review)
		if memoryInUse(liveHeap) > g.limit() {
			review()
		}
	}, review)
}

// admit returns an error if the heap cannot grow by this many bytes within the limit, even after a collection.
// It is the guard that core.GuardMemory installs.
func (g *memoryGuard) admit(bytes int) error {
	g.collecting.Lock()
	defer g.collecting.Unlock()
	spare := g.limit() - int64(bytes)
	if memoryInUse(wholeHeap) <= spare {
		return nil
	}
	runtime.GC()
	if memoryInUse(liveHeap) <= spare {
		return nil
	}
	return fmt.Errorf("the script needs more than %d bytes of memory; keep less at once, or raise the limit with RILL_MAX_MEMORY", g.limit())
}

const (
	liveHeap  = "/gc/heap/live:bytes"
	wholeHeap = "/memory/classes/heap/objects:bytes"
)

// memoryInUse reads one of the heap's metrics, adds the goroutines' stacks, and subtracts the ballast.
func memoryInUse(heap string) int64 {
	samples := []metrics.Sample{{Name: heap}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	bytes := int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
	if ballast.Load() != nil {
		bytes -= ballastSize
	}
	return bytes
}
