package core

import (
	"math"
	"strconv"
)

// Three limits bound the memory of a run. Options.MaxSize bounds each string and collection, and
// Options.MaxAllocation is a budget for the bytes of all of them together, freed or not. The memory guard is
// a function that a binary installs with GuardMemory, and that may refuse a large allocation.
//
// Code reports an allocation by calling one of the Charge functions, normally before it allocates. Going over
// the budget, or being refused by the guard, ends the whole run at its next poll. So a caller that has no way
// to return a halt may drop that of ChargeBytes.

const (
	// largeAllocation is the size in bytes from which the memory guard is asked before an allocation.
	largeAllocation = 1 << 20
	// deferredAllocation is how many bytes past the budget deferred calls may go, so that they can tidy up.
	deferredAllocation = 1 << 20
)

// meterFor sets the sizes above which a charge leaves its fast path. A run with no budget and no memory guard
// thus pays one comparison for each charge.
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

// ChargeBytes reports that the caller is about to allocate that many bytes for a string or a collection. It
// halts if the budget or the memory guard refuses them. The run then ends even if the caller drops the halt.
func ChargeBytes(t Thread, bytes int) *Halt {
	if bytes > t.unmetered {
		return t.meter(bytes)
	}
	return nil
}

// ChargeValue charges for a whole string or collection of that many bytes. It also halts if that is larger
// than one value may be.
func ChargeValue(t Thread, bytes int) *Halt {
	if uint(bytes) > uint(t.maxSize) {
		return TooLarge(t)
	}
	return ChargeBytes(t, bytes)
}

// ChargeItem charges for adding one item to a list of the given length. It also halts if the list would
// become too large.
func ChargeItem(t Thread, length int) *Halt {
	if length >= t.maxSize/ValueSize {
		return TooLarge(t)
	}
	return ChargeBytes(t, ValueSize)
}

// meter is the slow path of a charge. It counts the bytes against the budget, and asks the memory guard about
// a large allocation.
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

// MemoryReviewer returns a function that any goroutine may call when memory is short. The run then stops at
// its next poll and asks the memory guard for 0 bytes, which lets the guard end it.
func MemoryReviewer(t Thread) (review func()) {
	r := t.run
	r.retain()
	return func() {
		if !r.memoryCheckDue.Swap(true) {
			r.alert(1)
		}
	}
}

// recheckMemory answers the request of a MemoryReviewer. It leaves the gate down until the guard has
// answered, so that the other workers of a pure fan stop at their polls too.
func (r *run) recheckMemory() {
	if r.exceeded.Load() == nil {
		r.askMemoryGuard(0)
	}
	if r.memoryCheckDue.Swap(false) {
		r.alert(-1)
	}
}

// exceedLimit ends the whole run because of a limit: every later poll halts, except in deferred calls.
func (r *run) exceedLimit(why *interruption) *Halt {
	r.retain()
	if r.exceeded.CompareAndSwap(nil, why) {
		r.alert(1)
	}
	return why.halt()
}

// MaxSizeOf returns the most bytes that one string or collection may have.
func MaxSizeOf(t Thread) int { return t.maxSize }

// IsMetered tells whether a collection of that many items needs a call of ChargeItem, so that a tight loop
// can skip the call. It is false for the zero Thread, which has no run to charge.
func IsMetered(t Thread, items int) bool { return t.threadState != nil && items > t.unmeteredItems }

// UnmeteredItems is the most items of a list that need no charge, which is 0 if the run has a budget.
func UnmeteredItems(t Thread) Int { return Int(t.unmeteredItems) }

// Allocate charges for that many more bytes of a value, whose size will then be total. It also halts if the
// total is larger than one value may be.
func (t Thread) Allocate(bytes, total int) *Halt {
	if h := t.CheckSize(total); h != nil {
		return h
	}
	return ChargeBytes(t, bytes)
}

// ChargeItems charges for a whole collection of that many values. It also halts if that would be too large.
func ChargeItems(t Thread, count int) *Halt {
	if count > t.maxSize/ValueSize {
		return TooLarge(t)
	}
	return ChargeBytes(t, count*ValueSize)
}
