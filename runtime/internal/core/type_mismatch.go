package core

import (
	"strconv"
	"sync/atomic"
)

// bareMismatches holds the halt for each bare type and each kind that is not of it.
var bareMismatches [formUnion][kindCount]atomic.Pointer[Halt]

// Mismatch is the halt of a failed `:type` or return type.
func Mismatch(v, typ Value) *Halt {
	const message = "Type assertion failed: expected %s, got %s"
	if v.Is(KindInvalid) {
		return Access(v)
	}
	s := typ.typ()
	if !s.isBare() || v.Is(KindHandle) {
		return Fail(CodeTypeMismatch, message, typ, misfit{v, s})
	}
	known := &bareMismatches[s.form][v.Kind()]
	if known.Load() == nil {
		known.CompareAndSwap(nil, Reusable(Fail(CodeTypeMismatch, message, typ, v.Kind())))
	}
	return known.Load()
}

// misfit formats as a description of a value that is not of a type, with the path to the part that is at
// fault. Being a Stringer, it searches for that part only if the message is read.
type misfit struct {
	v    Value
	want *structure
}

func (m misfit) String() string {
	const deepest = 16
	var w Walk
	path, part := "", m
	for range deepest {
		step, next := w.firstMisfit(part)
		if step == "" {
			break
		}
		path, part = path+step, next
	}
	switch kind := m.v.KindName(); {
	case path == "":
		return kind
	case part.v.Is(KindUnset):
		return kind + " without " + path
	default:
		return kind + " with " + part.v.KindName() + " at " + path
	}
}

// firstMisfit gives the access, such as .name or [2], that leads to a part at fault, or "".
func (w *Walk) firstMisfit(m misfit) (string, misfit) {
	v, s := m.v, m.want
	if v.Kind() != s.form || !v.In(AnyKeyed|1<<KindList|1<<KindTuple) {
		return "", m
	}
	var keys []Value
	items := Contents(v)
	if s.elem == nil {
		keys, items = s.shape.keys, make([]Value, len(s.fields))
		for i := range items {
			items[i] = fieldOf(v, s, i)
		}
	} else if v.In(AnyKeyed) {
		keys, _ = v.Entries()
	}
	for i, item := range items {
		want := s.elem
		if want == nil {
			want = s.fields[i].typ
		}
		switch {
		case item.Is(KindUnset) && s.fields[i].optional(), w.matches(item, want):
		case v.In(AnyKeyed):
			return "." + Brief(keys[i]), misfit{item, want}
		default:
			return "[" + strconv.Itoa(i) + "]", misfit{item, want}
		}
	}
	return "", m
}
