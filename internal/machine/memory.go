package machine

import (
	"reflect"
	"unsafe"

	"github.com/rillc/rillc/runtime/rt"
)

// This file has all of the package's use of unsafe.
//
// A cell is a pointer and a word, and the garbage collector sees it so. An rt.Value and an rt.Thread have that same
// layout, and fill it. A number or a bool lies in the word, and any other Go value in the pointer: as itself if it is
// a pointer or a func, and otherwise as a pointer to it. So a cell can be copied without knowing what it holds.
type cell struct {
	pointer pointer
	word    uint64
}

// pointer is a Go value of the runtime whose type only the adapters know.
type pointer = unsafe.Pointer

// cells is the first of a row of cells, which are the registers of a call or the variables of a frame.
type cells = *cell

// offset is a distance in bytes from the start of a row.
type offset = uintptr

const (
	cellSize   = unsafe.Sizeof(cell{})
	wordOffset = unsafe.Offsetof(cell{}.word)
)

func at[T any](row cells, place offset) *T { return (*T)(unsafe.Add(pointer(row), place)) }

func newCells(count int) cells { return &make([]cell, count)[0] }

// onStack hides a row of registers from escape analysis, which would move it to the heap because closures are given
// it. That is sound as long as nothing on the heap points at the row: a step keeps its registers only in its
// arguments, and a function whose steps cannot do so has function.onHeap set.
//
//go:nosplit
//go:nocheckptr
func onStack[Row any](row *Row) cells {
	address := uintptr(pointer(row))
	return *(*cells)(pointer(&address))
}

func valueCell(v rt.Value) cell { return *(*cell)(pointer(&v)) }
func threadCell(t rt.Thread) (c cell) {
	*(*rt.Thread)(pointer(&c)) = t
	return c
}

// isPointer tells whether a T lies in a cell as itself.
func isPointer[T any]() bool {
	kind := reflect.TypeFor[T]().Kind()
	return kind == reflect.Pointer || kind == reflect.Func
}

// erase gives the form in which a Go value lies in a cell.
func erase[T any](x T) pointer {
	if isPointer[T]() {
		return *(*pointer)(pointer(&x))
	}
	return pointer(new(x))
}

// eraseOperand is erase for an operand.
//
//go:noinline
func eraseOperand[T any](compute func(cells) T) operand[pointer] {
	if isPointer[T]() {
		return computed(*(*func(cells) pointer)(pointer(&compute)))
	}
	return computed(func(r cells) pointer { return pointer(new(compute(r))) })
}

// restore undoes eraseOperand.
//
//go:noinline
func restore[T any](o operand[pointer]) operand[T] {
	if isPointer[T]() {
		return *(*operand[T])(pointer(&o))
	}
	return computed(func(r cells) T { return *(*T)(o.get(r)) })
}

// within is at, in a form that is cheap enough for Go to inline operand.get.
func within(row cells, place offset) pointer { return unsafe.Add(pointer(row), place) }
