package rt

import (
	"math"
	"strconv"
)

const (
	// largeAllocation is the size from which Options.Room is asked first.
	largeAllocation = 1 << 20
	// deferredAllocation is how far past the budget deferred calls may go.
	deferredAllocation = 1 << 20
)

// meterFor sets from what size allocations take the slow way, so that a run with no budget pays one comparison.
func (r *run) meterFor(options *Options) {
	r.root.unmetered, r.root.unmeteredItems = math.MaxInt, r.root.maxSize/valueSize
	switch {
	case options.MaxAllocation > 0:
		r.root.unmetered, r.root.unmeteredItems = 0, 0
		r.allocated.Store(0)
	case options.Room != nil:
		r.root.unmetered = largeAllocation - 1
	}
}

// allocate is called before the bytes of a string or a collection are. Its halt ends the run even
// if the caller cannot pass it on.
func (t Thread) allocate(bytes int) *Halt {
	if bytes > t.unmetered {
		return t.meter(bytes)
	}
	return nil
}

// allocateValue is allocate for a whole value, whose size has a limit too.
func (t Thread) allocateValue(bytes int) *Halt {
	if uint(bytes) > uint(t.maxSize) {
		return t.tooLarge()
	}
	return t.allocate(bytes)
}

// allocateItem is allocate for one more item of a list of that length.
func (t Thread) allocateItem(length int) *Halt {
	if length >= t.maxSize/valueSize {
		return t.tooLarge()
	}
	return t.allocate(valueSize)
}

func (t Thread) meter(bytes int) *Halt {
	r := t.run
	if budget := r.options.MaxAllocation; budget > 0 {
		if over := r.allocated.Add(int64(bytes)) - int64(budget); over > deferredAllocation || over > 0 && !t.deferred {
			return r.overrunBy(&interruption{CodeTooLarge, "the run has allocated more than " + strconv.Itoa(budget) +
				" bytes; raise the budget with rill.WithMaxAllocation", nil})
		}
	}
	if r.options.Room != nil && bytes >= largeAllocation {
		return r.askRoom(bytes)
	}
	return nil
}

func (r *run) askRoom(bytes int) *Halt {
	if err := r.options.Room(bytes); err != nil {
		return r.overrunBy(&interruption{CodeTooLarge, err.Error(), nil})
	}
	return nil
}

// RoomReviewer gives a function, for any goroutine, that has the run stand still at its next poll
// and ask Options.Room for 0 bytes.
func (t Thread) RoomReviewer() (review func()) {
	r := t.run
	r.keep()
	return func() {
		if !r.reviewDue.Swap(true) {
			r.alert(1)
		}
	}
}

// reviewRoom leaves the gate down until it has an answer, so that the other cores of a pure fan wait too.
func (r *run) reviewRoom() {
	if r.overrun.Load() == nil {
		r.askRoom(0)
	}
	if r.reviewDue.Swap(false) {
		r.alert(-1)
	}
}

// overrunBy ends the whole run for a limit. Only deferred calls go on.
func (r *run) overrunBy(why *interruption) *Halt {
	r.keep()
	if r.overrun.CompareAndSwap(nil, why) {
		r.alert(1)
	}
	return why.halt()
}

// maxSizeOf is the most bytes that one string or collection may have.
func maxSizeOf(t Thread) int { return t.maxSize }

// isMetered tells whether a collection of that many items is to be reported to allocateItem.
func isMetered(t Thread, items int) bool { return items > t.unmeteredItems }
