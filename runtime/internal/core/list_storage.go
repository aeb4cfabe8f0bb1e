package core

import (
	"unsafe"
)

// This file has the pointer arithmetic on the cells of lists and tuples. A cell is the memory of one item.

// listOrTuple boxes items without copying them. An empty result points at no storage.
func listOrTuple(kind Kind, items []Value, flags uint64) Value {
	if len(items) == 0 {
		return immediate(kind, flagUniform)
	}
	return tagged(kind, unsafe.Pointer(unsafe.SliceData(items)), flags|uint64(len(items)))
}

// Items gives the elements of a list or tuple. They are not to be changed.
func (v Value) Items() []Value { return unsafe.Slice((*Value)(v.p), v.n&lengthMask) }

// Item gives an element that is known to exist.
func (v Value) Item(i int) Value {
	if Checking {
		require(v.In(AnyList|AnyTuple) && uint(i) < uint(SizeOf(v)), "an item is read from outside a list")
	}
	return *(*Value)(unsafe.Add(v.p, i*ValueSize))
}

// cellAt points at the cell for an index, which may be a spare one past the end.
func (v Value) cellAt(i int) *Value { return (*Value)(unsafe.Add(v.p, i*ValueSize)) }

// withoutFirst is a list without its first items, and with the same flags.
func (v Value) withoutFirst(count int) Value {
	return Value{unsafe.Add(v.p, count*ValueSize), v.n - uint64(count)}
}

func valueCells(first unsafe.Pointer, count int) []Value { return unsafe.Slice((*Value)(first), count) }

// cell points at the cell for an index that counts from the end if it is negative.
func (v Value) cell(i int64) *Value {
	return (*Value)(unsafe.Add(v.p, int(v.fromEitherEnd(i))*ValueSize))
}

// numberCell has the layout of a Value that is a plain number, but Go sees no pointer in it. Storage made of
// these needs no write barrier, and the garbage collector never scans it. So it must never be given a
// pointer, and a growable list that lies in it has flagPointerFree.
type numberCell struct {
	_ uintptr
	n uint64
}

func numberCells(first unsafe.Pointer, count int) []numberCell {
	return unsafe.Slice((*numberCell)(first), count)
}

func builtNumbers(cells []numberCell) Value {
	cells = trimmed(cells)
	return UniformList(unsafe.Slice((*Value)(unsafe.Pointer(unsafe.SliceData(cells))), len(cells))...)
}

// regrow copies the items of a list to new growable storage, as made by newBlock.
func (t Thread) regrow(list Value, capacity, used int, pointerFree bool) (first unsafe.Pointer, flags uint64) {
	first, flags = t.newBlock(capacity, used, pointerFree)
	storeCells(first, 0, list.Items(), flags)
	return first, flags
}

// newBlock allocates growable storage for capacity items, of which its header counts some as used. It returns
// the address of the first cell, and the flags for a list that lies there. The header is the second word of
// an extra cell before the first.
func (t Thread) newBlock(capacity, used int, pointerFree bool) (first unsafe.Pointer, flags uint64) {
	ChargeBytes(t, capacity*ValueSize)
	flags = flagGrowable
	if pointerFree {
		first, flags = unsafe.Pointer(&make([]numberCell, 1+capacity)[1]), flags|flagPointerFree
	} else {
		first = unsafe.Pointer(&make([]Value, 1+capacity)[1])
	}
	*(*uint64)(unsafe.Add(first, -8)) = t.packHeader(capacity, used)
	return first, flags
}

// storeCells copies items to the cells from position at on, in storage with the given flags.
func storeCells(first unsafe.Pointer, at int, items []Value, flags uint64) {
	if flags&flagPointerFree != 0 {
		copy(numberCells(first, at+len(items))[at:], numberCells(unsafe.Pointer(unsafe.SliceData(items)), len(items)))
	} else {
		copy(unsafe.Slice((*Value)(first), at+len(items))[at:], items)
	}
}
