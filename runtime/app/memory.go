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

// noMemoryLimit is what RILL_MAX_MEMORY=0 sets.
const noMemoryLimit = math.MaxInt64 / 2

// memoryGuard halts a run whose live heap passes a limit, before the system ends the process.
// It looks after each collection, and before each large allocation.
type memoryGuard struct {
	// limit is found when it is first needed, which spares a short run the files that tell it.
	limit func() int64
	// collecting has the cores of a fan wait for one collection.
	collecting sync.Mutex
}

// newMemoryGuard takes the limit that the user chose, or 0.
func newMemoryGuard(chosen int64) *memoryGuard {
	g := &memoryGuard{limit: sync.OnceValue(func() int64 {
		limit := chosen
		if limit == 0 {
			limit = int64(min(allowedMemory(), math.MaxUint, noMemoryLimit) / 4 * 3)
		}
		if os.Getenv("GOMEMLIMIT") == "" {
			// Garbage must not take the process where the live heap may not go.
			debug.SetMemoryLimit(limit + max(limit/8, 4*ballastSize))
		}
		return limit
	})}
	if os.Getenv("GOGC") != "" {
		g.limit() // there may be no first collection otherwise
	}
	return g
}

// watch calls review after each collection that leaves too much. That includes what was allocated
// during it, so only one for which the run stands still can tell.
func (g *memoryGuard) watch(review func()) {
	runtime.AddCleanup(new(*byte), func(review func()) {
		g.watch(review)
		if memoryInUse(liveHeap) > g.limit() {
			review()
		}
	}, review)
}

// admit is the guard for core.GuardMemory.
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

// memoryInUse is a measure of the heap, less the ballast and with the stacks.
func memoryInUse(heap string) int64 {
	samples := []metrics.Sample{{Name: heap}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	bytes := int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
	if ballast.Load() != nil {
		bytes -= ballastSize
	}
	return bytes
}
