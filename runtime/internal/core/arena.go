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

// makeText returns the storage for a string, which is not empty. With atFront, a later join may prepend to it in place,
// and otherwise append.
func (t Thread) makeText(size int, atFront bool) []byte {
	a := &t.run.arena
	if size > mostCarvedBytes || t.worker != nil || size > a.high-a.low && !a.refillText() {
		return make([]byte, size)
	}
	if atFront {
		a.high -= size
		return a.text[a.high : a.high+size]
	}
	a.low += size
	return a.text[a.low-size : a.low]
}

func (a *arena) refillText() bool {
	chunk := newChunk[[chunkBytes]byte](a)
	if chunk != nil {
		a.text, a.low, a.high = chunk, 0, chunkBytes
	}
	return chunk != nil
}

// canAppend tells whether a string is the last at the low end, and has that many free bytes after it. To write those
// changes no string.
func (a *arena) canAppend(text Value, more int) bool {
	size := SizeOf(text)
	return 0 < size && size <= a.low && more <= a.high-a.low && text.p == unsafe.Pointer(&a.text[a.low-size])
}

// canPrepend is the same for the high end, and the bytes before it.
func (a *arena) canPrepend(text Value, more int) bool {
	return 0 < more && more <= a.high-a.low && a.high < chunkBytes && SizeOf(text) > 0 && text.p == unsafe.Pointer(&a.text[a.high])
}
