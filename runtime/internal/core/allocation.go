package core

import (
	"math"
	"strconv"
)

const (
	// largeAllocation is the size from which the guard of GuardMemory is asked first.
	largeAllocation = 1 << 20
	// deferredAllocation is how far past the budget deferred calls may go.
	deferredAllocation = 1 << 20
)

// meterFor sets from what size allocations take the slow way, so that a run with no budget pays one comparison.
func (r *run) meterFor(options *Options) {
	r.root.unmetered, r.root.unmeteredItems = math.MaxInt, r.root.maxSize/ValueSize
	switch {
	case options.MaxAllocation > 0:
		r.root.unmetered, r.root.unmeteredItems = 0, 0
		r.allocated.Store(0)
	case options.activeMemoryGuard() != nil:
		r.root.unmetered = largeAllocation - 1
	}
}

// ChargeBytes is called before the bytes of a string or a collection are. Its halt ends the run even
// if the caller cannot pass it on.
func ChargeBytes(t Thread, bytes int) *Halt {
	if bytes > t.unmetered {
		return t.meter(bytes)
	}
	return nil
}

// ChargeValue is allocate for a whole value, whose size has a limit too.
func ChargeValue(t Thread, bytes int) *Halt {
	if uint(bytes) > uint(t.maxSize) {
		return TooLarge(t)
	}
	return ChargeBytes(t, bytes)
}

// ChargeItem is allocate for one more item of a list of that length.
func ChargeItem(t Thread, length int) *Halt {
	if length >= t.maxSize/ValueSize {
		return TooLarge(t)
	}
	return ChargeBytes(t, ValueSize)
}

func (t Thread) meter(bytes int) *Halt {
	r := t.run
	if budget := r.options.MaxAllocation; budget > 0 {
		if over := r.allocated.Add(int64(bytes)) - int64(budget); over > deferredAllocation || over > 0 && !t.deferred {
			return r.exceedLimit(&interruption{CodeTooLarge, "the run has allocated more than " + strconv.Itoa(budget) +
				" bytes; raise the budget with rill.WithMaxAllocation", nil})
		}
	}
	if r.options.activeMemoryGuard() != nil && bytes >= largeAllocation {
		return r.askMemoryGuard(bytes)
	}
	return nil
}

func (r *run) askMemoryGuard(bytes int) *Halt {
	if err := r.options.activeMemoryGuard()(bytes); err != nil {
		return r.exceedLimit(&interruption{CodeTooLarge, err.Error(), nil})
	}
	return nil
}

// MemoryReviewer gives a function, for any goroutine, that has the run stand still at its next poll
// and ask the guard of GuardMemory for 0 bytes.
func MemoryReviewer(t Thread) (review func()) {
	r := t.run
	r.retain()
	return func() {
		if !r.memoryCheckDue.Swap(true) {
			r.alert(1)
		}
	}
}

// reviewMemory leaves the gate down until it has an answer, so that the other cores of a pure fan wait too.
func (r *run) recheckMemory() {
	if r.exceeded.Load() == nil {
		r.askMemoryGuard(0)
	}
	if r.memoryCheckDue.Swap(false) {
		r.alert(-1)
	}
}

// overrunBy ends the whole run for a limit. Only deferred calls go on.
func (r *run) exceedLimit(why *interruption) *Halt {
	r.retain()
	if r.exceeded.CompareAndSwap(nil, why) {
		r.alert(1)
	}
	return why.halt()
}

// MaxSizeOf is the most bytes that one string or collection may have.
func MaxSizeOf(t Thread) int { return t.maxSize }

// IsMetered tells whether a collection of that many items is to be reported to ChargeItem. Nothing is outside a run.
func IsMetered(t Thread, items int) bool { return t.threadState != nil && items > t.unmeteredItems }

// Allocate is called before that many bytes are, for a value whose size is then total.
func (t Thread) Allocate(bytes, total int) *Halt {
	if h := t.CheckSize(total); h != nil {
		return h
	}
	return ChargeBytes(t, bytes)
}

// ChargeItems is allocateValue for a collection of that many values.
func ChargeItems(t Thread, count int) *Halt {
	if count > t.maxSize/ValueSize {
		return TooLarge(t)
	}
	return ChargeBytes(t, count*ValueSize)
}
