package core

import (
	"cmp"
	"slices"
	"strings"
)

// Vacant tells whether v is 0, false, an empty string or collection, an invalid value or Unset.
func Vacant(v Value) bool {
	switch v.Kind() {
	case KindNumber:
		return v.Number() == 0
	case KindBool:
		return !v.Bool()
	case KindString, KindList, KindTuple, KindDict, KindOrdered:
		return SizeOf(v) == 0
	case KindInvalid, KindUnset:
		return true
	default:
		return false
	}
}

// Equal is `==`. It compares collections item by item, and halts if it meets an invalid value.
func Equal(t Thread, a, b Value) (bool, *Halt) {
	switch kind := a.Kind(); {
	case a.IsNumber() && b.IsNumber():
		return a.Float() == b.Float(), nil
	case kind == KindString && b.Is(KindString):
		return a.Text() == b.Text(), nil
	case (kind == KindIterator || kind == KindStream) && !b.Is(KindInvalid):
		return false, Fail(CodeType, "a lazy %s cannot be compared; collect its items with seq({ $ })", kind)
	}
	w := Walk{Thread: t}
	same := w.Equal(a, b)
	return same, w.Halt
}

// NotEqual is `.ne`.
func NotEqual(t Thread, a, b Value) (bool, *Halt) {
	same, h := Equal(t, a, b)
	return !same, h
}

// Equal tells whether two values are equal by `==`. If the walk stops, the result is false and w.Halt says
// why.
func (w *Walk) Equal(a, b Value) bool {
	kind := a.Kind()
	switch {
	case kind == KindInvalid:
		return w.Stop(Access(a))
	case b.Is(KindInvalid):
		return w.Stop(Access(b))
	case kind == KindHandle, b.Is(KindHandle):
		return w.equalHandles(a, b)
	case kind != b.Kind():
		return false
	}
	switch kind {
	case KindNumber:
		return orderNumbers(a, b) == 0
	case KindString, KindAtom:
		w.Steps += min(SizeOf(a), SizeOf(b)) / 64
		return a.Text() == b.Text()
	case KindList, KindTuple:
		return w.allEqual(a.Items(), b.Items())
	case KindDict, KindOrdered:
		return a.EntryCount() == b.EntryCount() && w.equalEntries(a, b)
	case KindClosure:
		return w.equalClosures(a.Closure(), b.Closure())
	case KindDuration:
		return AsDuration(a) == AsDuration(b)
	case KindVector:
		w.Steps += len(AsVector(a).Data) / 4
		return AsVector(a).Model == AsVector(b).Model && slices.Equal(AsVector(a).Data, AsVector(b).Data)
	case KindType:
		return w.sameType(a.typ(), b.typ())
	default:
		return a == b
	}
}

// allEqual compares two slices of values item by item.
func (w *Walk) allEqual(a, b []Value) bool {
	if len(a) != len(b) || !w.Enter() {
		return false
	}
	i := 0
	for i < len(a) && w.Step() && w.Equal(a[i], b[i]) {
		i++
	}
	w.Leave()
	return i == len(a)
}

func (w *Walk) equalEntries(a, b Value) bool {
	keysA, valuesA := a.Entries()
	keysB, valuesB := b.Entries()
	sharedShape := len(keysA) == 0 || &keysA[0] == &keysB[0]
	return (sharedShape || w.allEqual(keysA, keysB)) && w.allEqual(valuesA, valuesB)
}

// equalClosures tells whether two closures have the same code, or code that is written alike, over the same
// variables and with equal types and annotations.
func (w *Walk) equalClosures(a, b *Closure) bool {
	alike := a.code == b.code || a.code.Fingerprint == b.code.Fingerprint && a.code.Fingerprint != 0
	return alike && a.env == b.env && w.Equal(a.signature, b.signature) && w.Equal(a.annotations, b.annotations)
}

// orderable is the kinds that have an order.
const orderable = 1<<KindNumber | 1<<KindString | 1<<KindTuple | 1<<KindDatetime | 1<<KindDuration

// Compare orders two values for <, >, <= and >=. The result is negative if a comes first, 0 if they are
// equal, and positive otherwise. It halts for values that have no order.
func Compare(t Thread, a, b Value) (float64, *Halt) {
	if a.Is(KindString) && b.Is(KindString) {
		return float64(strings.Compare(a.Text(), b.Text())), nil
	}
	w := Walk{Thread: t}
	order := w.Order(a, b, CodeType)
	return float64(order), w.Halt
}

// Order returns -1, 0 or 1, as a comes before b, equals it or comes after it. Values of kinds that have no
// order stop the walk with a halt of the given code.
func (w *Walk) Order(a, b Value, code string) int {
	kind := a.Kind()
	if kind != b.Kind() {
		kind = KindUnset
	}
	switch kind {
	case KindNumber:
		return orderNumbers(a, b)
	case KindString:
		w.Steps += min(SizeOf(a), SizeOf(b)) / 64
		return strings.Compare(a.Text(), b.Text())
	case KindDatetime:
		return cmp.Compare(UnixMilli(a), UnixMilli(b))
	case KindTuple:
		return w.orderTuples(a.Items(), b.Items())
	case KindDuration:
		if x, y := AsDuration(a), AsDuration(b); x.Months == y.Months {
			return cmp.Compare(x.Fixed, y.Fixed)
		}
		w.Stop(Fail(CodeType, "%s and %s have no order, as months vary in length", a, b))
	default:
		w.Stop(unordered(a, b, code))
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

func (w *Walk) orderTuples(a, b []Value) (order int) {
	if len(a) != len(b) {
		w.Stop(Fail(CodeTypeMismatch, "cannot order tuples of %d and %d elements", len(a), len(b)))
		return 0
	}
	if w.Enter() {
		for i := 0; i < len(a) && order == 0 && w.Step(); i++ {
			order = w.Order(a[i], b[i], CodeTypeMismatch)
		}
		w.Leave()
	}
	return order
}

// compareLoosely is the order of `.lt`, `.gt`, `.le` and `.ge`. Unlike the operators, they compare the texts
// of values that differ in kind or have no order.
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

// Has tells whether one of the items equals wanted by `==`.
func (w *Walk) Has(items []Value, wanted Value) bool {
	for _, item := range items {
		var same bool
		switch {
		case !w.Step():
			return false
		case item.IsNumber() && wanted.IsNumber():
			same = item.Float() == wanted.Float()
		case item.Is(KindString) && wanted.Is(KindString) && SizeOf(item) < 64:
			same = item.Text() == wanted.Text()
		default:
			same = w.Equal(item, wanted)
		}
		if same {
			return true
		}
	}
	return false
}

// SameKey tells whether a and b are the same string, atom, number or bool.
func SameKey(a, b Value) bool {
	switch kind := a.Kind(); {
	case kind != b.Kind():
		return false
	case kind == KindString || kind == KindAtom:
		return SameText(a, b)
	case kind == KindNumber:
		return sameNumber(a, b)
	default:
		return kind == KindBool && a.n == b.n
	}
}

// VacantNumber tells whether a value that is known to be a number or invalid is vacant, that is, 0 or
// invalid.
func VacantNumber(v Value) bool {
	if v.IsNumber() {
		return v.Float() == 0
	}
	return !v.IsBig()
}
