package core

import (
	"sync/atomic"
	"unsafe"
)

// growth is the eight bytes before a growable string or list.
type growthHeader struct{ capacity, used uint32 }

// loadMark is set in the used of what a script makes while it is loaded. No later call can claim that
// room, as the script's variables would then keep what the call put there.
const loadMark = 1 << 31

// BeginLoad notes that the values which the run makes will outlive it, and be shared by other runs.
// No other run may be using its Options yet.
func (t Thread) BeginLoad() {
	t.run.loading = loadMark
	t.run.options.loadedLocals, _ = HostLocals(t)
}

func headerOf(first unsafe.Pointer) *growthHeader { return (*growthHeader)(unsafe.Add(first, -8)) }

func (g *growthHeader) isFreeAt(at uint32) bool { return g.used == at && at < g.capacity }

// growthHeader gives those bytes. If they cannot hold the room it claims none, and growing copies.
func (t Thread) packHeader(capacity, used int) (header uint64) {
	if mark := t.run.loading; uint64(capacity) < 1<<32 && uint32(capacity)&mark == 0 {
		*(*growthHeader)(unsafe.Pointer(&header)) = growthHeader{uint32(capacity), uint32(used) | mark}
	}
	return header
}

// claim takes the room after the first have elements, if nothing else has.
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

// growText gives size bytes that start with the text, in place if it can claim them. Only a
// string that is appended to a second time gets spare room.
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
