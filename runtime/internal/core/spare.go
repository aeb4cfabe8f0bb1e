package core

import (
	"maps"
	"math"
	"runtime"
	"sync"
	"unsafe"
	"weak"
)

// A shared slice has no header in which an append could claim its spare capacity, as it does for a boxed list
// (growth.go). And no list has a header for the cells before its first item. So each run keeps a ledger of the
// spare cells around the long lists that it has copied, by the address at which a list ends or starts. The first
// append to a list finds the entry and moves it on. Any other finds none, and copies.
//
// A claim costs about as much as copying LongList items, so shorter lists are left out of the ledger.

// LongList is the length from which a shared list is lengthened in place.
const LongList = 32

// spareCells is an entry of the ledger. It holds the storage weakly: once that has been freed, another list may
// have the same address.
type spareCells struct {
	storage weak.Pointer[byte]
	bytes   uintptr
}

type ledger struct {
	// mu is for the workers of a pure fan.
	mu            sync.Mutex
	after, before map[uintptr]spareCells
	// kept is the number of entries that the last sweep left.
	kept int
}

// record has enter add the entries for some storage.
func (l *ledger) record(storage unsafe.Pointer, enter func(*ledger, weak.Pointer[byte])) {
	held := weak.Make((*byte)(storage))
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.after == nil {
		l.after, l.before = map[uintptr]spareCells{}, map[uintptr]spareCells{}
	}
	l.sweep()
	enter(l, held)
}

// sweep drops the entries of freed storage, each time that the ledger has doubled.
func (l *ledger) sweep() {
	const few = 64
	if len(l.after)+len(l.before) > 2*l.kept+few {
		isFreed := func(_ uintptr, spare spareCells) bool { return spare.storage.Value() == nil }
		maps.DeleteFunc(l.after, isFreed)
		maps.DeleteFunc(l.before, isFreed)
		l.kept = len(l.after) + len(l.before)
	}
}

// claim takes bytes after an address, or before it if bytes is negative. Known tells whether the address has an
// entry, even if that is too small.
func (l *ledger) claim(at uintptr, bytes int) (claimed, known bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	side, size := l.after, uintptr(bytes)
	if bytes < 0 {
		side, size = l.before, uintptr(-bytes)
	}
	spare, known := side[at]
	if !known || spare.storage.Value() == nil {
		return false, false
	}
	if spare.bytes < size {
		return false, true
	}
	delete(side, at)
	side[at+uintptr(bytes)] = spareCells{spare.storage, spare.bytes - size}
	return true, true
}

// LeaveSpare returns storage[from:to] without spare capacity, and enters the cells on either side in the ledger.
func LeaveSpare[T any](t Thread, storage []T, from, to int) []T {
	if to-from < len(storage) {
		first, size := unsafe.Pointer(&storage[0]), unsafe.Sizeof(storage[0])
		t.run.caches().spare.record(first, func(l *ledger, held weak.Pointer[byte]) {
			l.after[uintptr(first)+uintptr(to)*size] = spareCells{held, uintptr(len(storage)-to) * size}
			if from > 0 {
				l.before[uintptr(first)+uintptr(from)*size] = spareCells{held, uintptr(from) * size}
			}
		})
	}
	return storage[from:to:to]
}

// ClaimAfter returns a long list with more cells at its end, for the caller to fill, or nil if the ledger does not
// have them.
func ClaimAfter[T any](t Thread, items []T, more int) []T {
	size := int(unsafe.Sizeof(items[0]))
	if claimed, _ := t.run.caches().spare.claim(uintptr(unsafe.Pointer(&items[len(items)-1]))+uintptr(size), more*size); !claimed {
		return nil
	}
	return unsafe.Slice(&items[0], len(items)+more)
}

// NoteOwned records that a list is an owner's copy of a shared one, by an entry with no cells before it.
func NoteOwned[T any](t Thread, items []T) {
	first := unsafe.Pointer(&items[0])
	t.run.caches().spare.record(first, func(l *ledger, held weak.Pointer[byte]) { l.before[uintptr(first)] = spareCells{held, 0} })
}

// WasOwned tells whether a long list starts where one did that NoteOwned was given.
func WasOwned[T any](t Thread, items []T) bool {
	_, known := t.run.caches().spare.claim(uintptr(unsafe.Pointer(&items[0])), math.MinInt+1)
	return known
}

// IsPrepend tells whether two lists are best joined by Prepend.
func IsPrepend(front, back int) bool { return back >= LongList && 0 < front && front <= back/4 }

// Prepend joins a short list to a long one that never changes, in amortised constant time for each item of the
// short one. The result has no spare capacity. The caller has checked its size.
func Prepend[T any](t Thread, front, back []T) []T {
	size, need := int(unsafe.Sizeof(back[0])), len(front)+len(back)
	first := unsafe.Pointer(&back[0])
	if claimed, _ := t.run.caches().spare.claim(uintptr(first), -len(front)*size); claimed {
		joined := unsafe.Slice((*T)(unsafe.Add(first, -len(front)*size)), need)
		copy(joined, front)
		return joined
	}
	// A list that grows at its front may grow at its end too, so the copy has spare cells at both.
	before, after := need/2, need/4
	ChargeBytes(t, (before+need+after)*ValueSize)
	storage := make([]T, before+need+after)
	copy(storage[before+copy(storage[before:], front):], back)
	return LeaveSpare(t, storage, before, before+need)
}

// BriefList is the most items of a list that generated code may put in a buffer, which it overwrites once the list is
// dead. So nothing may be remembered of such a list by its address.
const BriefList = 16

// NotInBuffer returns a list that may be on the stack only if it has at most that many items, as one that is on the
// heap. Go cannot see that the result is ever the argument, and so leaves the short ones on the stack.
func NotInBuffer[T any](items []T, most int) []T {
	if len(items) <= most {
		return append(make([]T, 0, len(items)), items...)
	}
	first := uintptr(unsafe.Pointer(&items[0]))
	hidden := unsafe.Slice(*(**T)(unsafe.Pointer(&first)), len(items))
	runtime.KeepAlive(items)
	return hidden
}

// LiesIn tells whether a list, or its spare capacity, is in an array.
func LiesIn[T any](list, array []T) bool {
	offset := uintptr(unsafe.Pointer(unsafe.SliceData(list))) - uintptr(unsafe.Pointer(unsafe.SliceData(array)))
	return cap(list) > 0 && offset < uintptr(cap(array))*unsafe.Sizeof(array[0])
}
