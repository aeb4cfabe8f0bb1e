package core

import (
	"fmt"
)

// The value nil is an invalid value with the atom #NIL, so using it halts. A nil that was read from JSON or
// from Go also knows where it stood, so that the halt can name the field or the element.
//
// A nil that was an element holds its position, counted from 1, in the length bits of its Value, so a long
// list of nulls allocates nothing. One that was a field has flagFieldNil, and points at a fieldNil. One from
// a list in a field has both.

// fieldNil is a nil that knows its field. It starts with a Halt, so a pointer to it can be read as a *Halt.
type fieldNil struct {
	halt  Halt
	field string
}

// FromField returns v, unless it is a nil that does not know where it stood. Then it returns a nil that knows
// that it was the named field.
func FromField(v Value, name string) Value {
	if v != Nil() {
		return v
	}
	return NilOfField(name)
}

// FromElement returns v, unless it is a nil that does not know where it stood. Then it returns a nil that
// knows that it was the element at index.
func FromElement(v Value, index int) Value {
	if v != Nil() {
		return v
	}
	return NilAtElement(v, index)
}

// NilAtElement adds the index of an element to a nil that has none yet.
func NilAtElement(null Value, index int) Value { return Value{null.p, null.n + uint64(index) + 1} }

// NilOfField returns a nil that knows that it was the named field.
func NilOfField(name string) Value {
	named := &fieldNil{Halt{status: nilHalt.status, frame: nilHalt.frame}, name}
	return pointingAt(KindInvalid, named, flagFieldNil)
}

// statusWithOrigin returns the halt of a nil that knows where it stood, with that place in its message. It is
// kept out of line so that Value.Status is small enough to inline.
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

// IsNull tells whether v is nil itself, which JSON writes as null. The caught halt of using a nil has the
// same atom, but is a failure and not a null.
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

// IsNil tells whether v is an invalid value with the atom #NIL. That is nil itself, or the caught halt of
// using it.
func IsNil(v Value) bool { return v.Is(KindInvalid) && (*Halt)(v.p).Code() == CodeNil }
