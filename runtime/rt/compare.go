package rt

import (
	"cmp"
	"slices"
	"strings"
)

// Vacant tells whether v is empty, invalid or missing.
func Vacant(v Value) bool {
	switch v.Kind() {
	case KindNumber:
		return v.Number() == 0
	case KindBool:
		return !v.Bool()
	case KindString, KindList, KindTuple, KindDict, KindOrdered:
		return v.size() == 0
	case KindInvalid, KindUnset:
		return true
	default:
		return false
	}
}

// Equal is `==`.
func Equal(t Thread, a, b Value) (bool, *Halt) {
	switch kind := a.Kind(); {
	case a.IsNumber() && b.IsNumber():
		return a.Float() == b.Float(), nil
	case kind == KindString && b.Is(KindString):
		return a.Text() == b.Text(), nil
	case (kind == KindIterator || kind == KindStream) && !b.Is(KindInvalid):
		return false, Fail(CodeType, "a lazy %s cannot be compared; collect its items with seq({ $ })", kind)
	}
	w := walk{t: t}
	same := w.equal(a, b)
	return same, w.halt
}

// NotEqual is `.ne`.
func NotEqual(t Thread, a, b Value) (bool, *Halt) {
	same, h := Equal(t, a, b)
	return !same, h
}

func (w *walk) equal(a, b Value) bool {
	kind := a.Kind()
	switch {
	case kind == KindInvalid:
		return w.stop(Access(a))
	case b.Is(KindInvalid):
		return w.stop(Access(b))
	case kind == KindHandle, b.Is(KindHandle):
		return w.equalHandles(a, b)
	case kind != b.Kind():
		return false
	}
	switch kind {
	case KindNumber:
		return orderNumbers(a, b) == 0
	case KindString, KindAtom:
		w.steps += min(a.size(), b.size()) / 64
		return a.Text() == b.Text()
	case KindList, KindTuple:
		return w.allEqual(a.Items(), b.Items())
	case KindDict, KindOrdered:
		return a.EntryCount() == b.EntryCount() && w.equalEntries(a, b)
	case KindClosure:
		return w.equalClosures(a.Closure(), b.Closure())
	case KindDuration:
		return a.duration() == b.duration()
	case KindVector:
		w.steps += len(a.vector().data) / 4
		return a.vector().model == b.vector().model && slices.Equal(a.vector().data, b.vector().data)
	case KindType:
		return w.sameType(a.typ(), b.typ())
	default:
		return a == b
	}
}

func (w *walk) allEqual(a, b []Value) bool {
	if len(a) != len(b) || !w.enter() {
		return false
	}
	i := 0
	for i < len(a) && w.step() && w.equal(a[i], b[i]) {
		i++
	}
	w.leave()
	return i == len(a)
}

func (w *walk) equalEntries(a, b Value) bool {
	keysA, valuesA := a.Entries()
	keysB, valuesB := b.Entries()
	sharedShape := len(keysA) == 0 || &keysA[0] == &keysB[0]
	return (sharedShape || w.allEqual(keysA, keysB)) && w.allEqual(valuesA, valuesB)
}

func (w *walk) equalClosures(a, b *Closure) bool {
	alike := a.code == b.code || a.code.Fingerprint == b.code.Fingerprint && a.code.Fingerprint != 0
	return alike && a.env == b.env && w.equal(a.signature, b.signature) && w.equal(a.annotations, b.annotations)
}

// orderable is the kinds that have an order.
const orderable = 1<<KindNumber | 1<<KindString | 1<<KindTuple | 1<<KindDatetime | 1<<KindDuration

// Compare orders two values for < > <= and >=. The result is negative if a comes first.
func Compare(t Thread, a, b Value) (float64, *Halt) {
	if a.Is(KindString) && b.Is(KindString) {
		return float64(strings.Compare(a.Text(), b.Text())), nil
	}
	w := walk{t: t}
	order := w.order(a, b, CodeType)
	return float64(order), w.halt
}

// order gives -1, 0 or 1. Values that have no order stop the walk with the given atom.
func (w *walk) order(a, b Value, code string) int {
	kind := a.Kind()
	if kind != b.Kind() {
		kind = KindUnset
	}
	switch kind {
	case KindNumber:
		return orderNumbers(a, b)
	case KindString:
		w.steps += min(a.size(), b.size()) / 64
		return strings.Compare(a.Text(), b.Text())
	case KindDatetime:
		return cmp.Compare(a.unixMilli(), b.unixMilli())
	case KindTuple:
		return w.orderTuples(a.Items(), b.Items())
	case KindDuration:
		if x, y := a.duration(), b.duration(); x.months == y.months {
			return cmp.Compare(x.ms, y.ms)
		}
		w.stop(Fail(CodeType, "%s and %s have no order, as months vary in length", a, b))
	default:
		w.stop(unordered(a, b, code))
	}
	return 0
}

func unordered(a, b Value, code string) *Halt {
	switch {
	case a.Is(KindInvalid):
		return Access(a)
	case b.Is(KindInvalid):
		return Access(b)
	}
	return Fail(code, "cannot order %s and %s: both must be numbers, strings, tuples, datetimes or durations", a.KindName(), b.KindName())
}

func (w *walk) orderTuples(a, b []Value) (order int) {
	if len(a) != len(b) {
		w.stop(Fail(CodeTypeMismatch, "cannot order tuples of %d and %d elements", len(a), len(b)))
		return 0
	}
	if w.enter() {
		for i := 0; i < len(a) && order == 0 && w.step(); i++ {
			order = w.order(a[i], b[i], CodeTypeMismatch)
		}
		w.leave()
	}
	return order
}

// compareLoosely is the order of .lt and its kin, which compare as text what has no other order.
func compareLoosely(t Thread, a, b Value) (float64, *Halt) {
	if a.Kind() != b.Kind() || !a.In(orderable) {
		var h *Halt
		if a, h = Format(t, a); h != nil {
			return 0, h
		}
		if b, h = Format(t, b); h != nil {
			return 0, h
		}
	}
	return Compare(t, a, b)
}

// Less is `.lt`.
func Less(t Thread, a, b Value) (bool, *Halt) {
	order, h := compareLoosely(t, a, b)
	return order < 0, h
}

// Greater is `.gt`.
func Greater(t Thread, a, b Value) (bool, *Halt) { return Less(t, b, a) }

// AtMost is `.le`.
func AtMost(t Thread, a, b Value) (bool, *Halt) { return AtLeast(t, b, a) }

// AtLeast is `.ge`.
func AtLeast(t Thread, a, b Value) (bool, *Halt) {
	less, h := Less(t, a, b)
	return !less, h
}
