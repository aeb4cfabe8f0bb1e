package app

import (
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"
)

const (
	// thriftyPercent starts collections at a heap of 1 MB, where Go waits for 4.
	thriftyPercent = 25
	usualPercent   = 100
	// restful is the least time between collections that keeps their cost near 1%.
	restful = 20 * time.Millisecond
	// ballastSize also bounds the heap that counts as small.
	ballastSize = 4 << 20
)

// ballast is never touched, so it takes no memory. The collector counts it as live all the
// same, which spaces out the collections of a small heap and hardly changes those of a large one.
// Without it, the benchmarks that allocate most take up to 18% longer, as GOGC=100 shows.
var ballast atomic.Pointer[[ballastSize]byte]

// paceCollector keeps the heap of a script small for as long as it allocates little.
func paceCollector() {
	debug.SetGCPercent(thriftyPercent)
	awaitCollection(time.Now())
}

func awaitCollection(since time.Time) { runtime.AddCleanup(new(*byte), reviewPace, since) }

func reviewPace(since time.Time) {
	if time.Since(since) >= restful && heapBytes() < ballastSize {
		awaitCollection(time.Now())
		return
	}
	debug.SetGCPercent(usualPercent)
	ballast.Store(new([ballastSize]byte))
}

func heapBytes() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
