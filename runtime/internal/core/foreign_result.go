package core

import "slices"

// Settled is a result that can outlive its run: a stream or an iterator becomes the list of its
// items, and an invalid value a halt.
func Settled(t Thread, v Value) (Value, *Halt) {
	switch v.Kind() {
	case KindInvalid:
		return Value{}, v.Status()
	case KindStream, KindIterator:
		items, h := Collect(t, v)
		return List(items), h
	default:
		return v, nil
	}
}

// CheckPlain halts unless v can be copied out as plain Go: it holds no invalid value but nil, and
// is not a huge tree of shared parts.
func CheckPlain(v Value) *Halt {
	var w Walk
	w.plain(v)
	return w.Halt
}

func (w *Walk) plain(v Value) bool {
	switch v.Kind() {
	case KindInvalid:
		return IsNil(v) || w.Stop(Access(v))
	case KindList, KindTuple, KindDict, KindOrdered:
		if !w.Enter() {
			return false
		}
		defer w.Leave()
		return !slices.ContainsFunc(Contents(v), func(item Value) bool { return !w.Step() || !w.plain(item) })
	default:
		return true
	}
}
