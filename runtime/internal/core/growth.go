package core

import (
	"sync/atomic"
	"unsafe"
)

// Appending to an immutable list or string would take quadratic time if each append copied. So the storage
// that an append makes has spare capacity after its elements, and a header in the eight bytes before them. A
// Value that points at such storage has flagGrowable.
//
// Several Values of different lengths may share the storage. The header records how much of it is used, which
// is the length of the longest. An append to a Value of just that length claims the next elements by raising
// the count, and writes them in place. No existing Value reaches that far, so none changes. An append to any
// shorter Value finds the count too high, and copies.
//
// A claim is a compare-and-swap if another goroutine could have the same storage, and a plain store
// otherwise.

// growthHeader lies just before the first element of a growable string or list. It counts bytes or items.
type growthHeader struct{ capacity, used uint32 }

// loadMark is a bit that is set in the used count of storage which a script makes while it is loaded. A later
// call expects a count without the bit, so it cannot claim that spare capacity. If it could, the script's
// variables would keep alive whatever the call put there.
const loadMark = 1 << 31

// BeginLoad notes that the values which the run makes will outlive it, and be shared by other runs.
// No other run may be using its Options yet.
func (t Thread) BeginLoad() {
	t.run.loading = loadMark
	t.run.options.loadedLocals, _ = HostLocals(t)
}

func headerOf(first unsafe.Pointer) *growthHeader { return (*growthHeader)(unsafe.Add(first, -8)) }

func (g *growthHeader) isFreeAt(at uint32) bool { return g.used == at && at < g.capacity }

// packHeader returns the header of new storage, as a word. If the capacity is too large for a header, it
// returns one with no capacity, so that every append copies.
func (t Thread) packHeader(capacity, used int) (header uint64) {
	if mark := t.run.loading; uint64(capacity) < 1<<32 && uint32(capacity)&mark == 0 {
		*(*growthHeader)(unsafe.Pointer(&header)) = growthHeader{uint32(capacity), uint32(used) | mark}
	}
	return header
}

// claim tries to extend a growable string or list from have elements to need, within its storage. It fails if
// the capacity is too small, or if another append has already claimed the elements after have.
func (t Thread) claim(first unsafe.Pointer, have, need int) bool {
	g := headerOf(first)
	switch {
	case uint64(need) > uint64(g.capacity):
		return false
	case !t.alone():
		mark := t.run.loading
		return g.capacity&mark == 0 && atomic.CompareAndSwapUint32(&g.used, uint32(have)|mark, uint32(need)|mark)
	case g.used != uint32(have):
		return false
	}
	g.used = uint32(need)
	return true
}

// growText returns size bytes that start with the text, for the caller to fill in the rest. It claims them in
// place if it can, and otherwise copies. Most strings are appended to only once, so a copy gets spare
// capacity only if the text is itself the result of an append.
func growText(t Thread, text Value, size int) []byte {
	capacity := size
	if text.n&flagGrowable != 0 {
		if t.claim(text.p, SizeOf(text), size) {
			return unsafe.Slice((*byte)(text.p), size)
		}
		capacity += size / 2
	}
	ChargeBytes(t, capacity)
	block := make([]uint64, 1+(capacity+7)/8)
	block[0] = t.packHeader(capacity, size)
	out := unsafe.Slice((*byte)(unsafe.Pointer(&block[1])), size)
	copy(out, text.Text())
	return out
}
