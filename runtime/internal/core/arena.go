package core

import (
	"runtime"
	"sync/atomic"
	"unsafe"
)

// Immutable values make many short lists and strings, and to ask Go's allocator for each takes longer than to fill
// it. So a run carves those that hold no pointer out of larger chunks. Nothing is freed or reused here: the garbage
// collector frees a chunk once nothing points into it.
//
// One value that lives on keeps its whole chunk. To bound that waste, the process has a limit on the chunks that have
// not been freed, past which all storage comes from Go again. A run also makes its first few values without a chunk, so
// that the results of short calls keep none.
//
// Only the holder of the run lock uses the arena. The workers of a pure fan go without.

const (
	chunkBytes    = 4 << 10
	mostChunks    = 12 << 20 / chunkBytes
	firstRequests = 256

	mostCarvedItems = 32
	mostCarvedBytes = 64
)

// liveChunks estimates the chunks that have not been freed. To follow a chunk costs as much as it saves, so one in
// chunksPerSample is followed, and counts for all of those.
var liveChunks atomic.Int32

const chunksPerSample = 16

type arena struct {
	ints   slab[Int]
	floats slab[float64]
	// text is filled from both ends, and is free from low to high. So the last string at the low end can be appended to
	// in place, and the last at the high end prepended to.
	text      *[chunkBytes]byte
	low, high int
	// requests counts the times that a chunk was wanted.
	requests uint32
}

type slab[T any] struct {
	cells []T
	used  int
}

// newChunk returns a chunk, or nil if the caller has to do without.
func newChunk[C any](a *arena) *C {
	a.requests++
	if a.requests < firstRequests || liveChunks.Load() >= mostChunks {
		return nil
	}
	chunk := new(C)
	// The hash keeps the sample from falling in step with a loop of the script.
	if HashOfCode(uint64(a.requests))%chunksPerSample == 0 {
		liveChunks.Add(chunksPerSample)
		runtime.AddCleanup(chunk, forgetSample, struct{}{})
	}
	return chunk
}

func forgetSample(struct{}) { liveChunks.Add(-chunksPerSample) }

// MakeSlice is make([]T, length, capacity).
func MakeSlice[T any](t Thread, length, capacity int) []T {
	var item T
	if unsafe.Sizeof(item) != 8 || capacity > mostCarvedItems || t.worker != nil {
		return make([]T, length, capacity)
	}
	a := &t.run.arena
	s, ok := any(&a.ints).(*slab[T])
	if !ok {
		s, ok = any(&a.floats).(*slab[T])
	}
	if !ok || s.used+capacity > len(s.cells) && !s.refill(a) {
		return make([]T, length, capacity)
	}
	from := s.used
	s.used += capacity
	return s.cells[from : from+length : from+capacity]
}

func (s *slab[T]) refill(a *arena) bool {
	chunk := newChunk[[chunkBytes / 8]T](a)
	if chunk != nil {
		s.cells, s.used = chunk[:], 0
	}
	return chunk != nil
}

// MakeText is make([]byte, size), for the bytes of a string.
func MakeText(t Thread, size int) []byte {
	if size == 0 {
		return []byte{}
	}
	return t.makeText(size, false)
}

// makeText returns the storage for a string, which is not empty. With atFront, a later join may prepend to it in place,
// and otherwise append.
func (t Thread) makeText(size int, atFront bool) []byte {
	a := &t.run.arena
	if size > mostCarvedBytes || t.worker != nil || size > a.high-a.low && !a.refillText() {
		return make([]byte, size)
	}
	if atFront {
		a.high -= size
		return a.text[a.high : a.high+size : a.high+size]
	}
	a.low += size
	return a.text[a.low-size : a.low : a.low]
}

func (a *arena) refillText() bool {
	chunk := newChunk[[chunkBytes]byte](a)
	if chunk != nil {
		a.text, a.low, a.high = chunk, 0, chunkBytes
	}
	return chunk != nil
}

// isLowest and isHighest tell whether a string ends where the free bytes start, or starts where they end. To write
// those bytes changes no string.
func (a *arena) isLowest(text Value) bool {
	return uint(SizeOf(text)-1) < uint(a.low) && uintptr(text.p)+uintptr(SizeOf(text)) == uintptr(unsafe.Pointer(a.text))+uintptr(a.low)
}

func (a *arena) isHighest(text Value) bool {
	return a.high < chunkBytes && uintptr(text.p) == uintptr(unsafe.Pointer(a.text))+uintptr(a.high)
}

// JoinTwo is Interpolate for two strings. It adds one byte to a string in place without any call.
func JoinTwo(t Thread, front, back Value) (Value, *Halt) {
	a, size := &t.run.arena, SizeOf(front)+SizeOf(back)
	if t.worker == nil && size <= t.unmetered && size <= t.maxSize && a.low < a.high {
		bits := uint64(KindString)<<kindShift | flagASCII&front.n&back.n | uint64(size)
		if SizeOf(back) == 1 && a.isLowest(front) {
			a.text[a.low] = *(*byte)(back.p)
			a.low++
			return Value{front.p, bits}, nil
		}
		if SizeOf(front) == 1 && a.isHighest(back) {
			a.high--
			first := &a.text[a.high]
			*first = *(*byte)(front.p)
			return Value{unsafe.Pointer(first), bits}, nil
		}
	}
	return joinAnyTwo(t, front, back)
}

func joinAnyTwo(t Thread, front, back Value) (Value, *Halt) {
	before, after := SizeOf(front), SizeOf(back)
	if before+after == 0 || before+after > min(t.unmetered, t.maxSize) || before >= growableFrom || t.worker != nil {
		return interpolate(t, []Value{front, back})
	}
	var first *byte
	switch a := &t.run.arena; {
	case after <= a.high-a.low && a.isLowest(front):
		a.low += copyText(a.text[a.low:], back.Text())
		first = (*byte)(front.p)
	case before > 0 && before <= a.high-a.low && a.isHighest(back):
		a.high -= before
		copyText(a.text[a.high:], front.Text())
		first = &a.text[a.high]
	default:
		// A string that has grown at one end is likely to grow there again.
		out := t.makeText(before+after, before < after || after == 0)
		copyText(out[copyText(out, front.Text()):], back.Text())
		first = &out[0]
	}
	return pointingAt(KindString, first, flagASCII&front.n&back.n|uint64(before+after)), nil
}
