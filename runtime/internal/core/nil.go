package core

import (
	"fmt"
)

// A nil that was read from JSON or from Go knows where it stood, so that the halt of using it can
// say so. Its Value has the place of its element, counted from 1, in place of a length: a long list
// of nulls allocates nothing. With flagFieldNil it points at a fieldNil.

// fieldNil starts with a Halt, so a pointer to it is one to that too.
type fieldNil struct {
	halt  Halt
	field string
}

// FromField gives v, which knows from then on that it was that field, if it is a nil from nowhere.
func FromField(v Value, name string) Value {
	if v != Nil() {
		return v
	}
	return NilOfField(name)
}

// FromElement is FromField for an element of a list.
func FromElement(v Value, index int) Value {
	if v != Nil() {
		return v
	}
	return NilAtElement(v, index)
}

// NilAtElement gives a nil that knows no element yet the index of one.
func NilAtElement(null Value, index int) Value { return Value{null.p, null.n + uint64(index) + 1} }

func NilOfField(name string) Value {
	named := &fieldNil{Halt{status: nilHalt.status, frame: nilHalt.frame}, name}
	return pointingAt(KindInvalid, named, flagFieldNil)
}

// statusWithOrigin is out of line, so that Status is not.
//
//go:noinline
func statusWithOrigin(v Value) *Halt {
	var origin string
	switch {
	case v.n&flagFieldNil == 0:
		origin = fmt.Sprintf("element %d", SizeOf(v)-1)
	case SizeOf(v) == 0:
		origin = fmt.Sprintf("field `%s`", String((*fieldNil)(v.p).field))
	default:
		origin = fmt.Sprintf("element %d of field `%s`", SizeOf(v)-1, String((*fieldNil)(v.p).field))
	}
	return nilHalt.restated(func(s *status) { s.format += " from " + origin })
}

// IsNull tells nil from the caught halt of using one, which has the same atom but is a failure.
func IsNull(v Value) bool {
	if !IsNil(v) {
		return false
	}
	h := (*Halt)(v.p)
	for h != nil && h.frame != frameAccess {
		h = h.previous
	}
	return h == nil
}

var nilHalt = Reusable(Failure(CodeNil, "expected value, got nil", "runtime", Value{}, nil))

// Nil is `nil`.
func Nil() Value { return nilHalt.Value() }

// IsNil tells whether v is nil.
func IsNil(v Value) bool { return v.Is(KindInvalid) && (*Halt)(v.p).Code() == CodeNil }
