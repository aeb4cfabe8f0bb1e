package core

import "slices"

// Settled turns the result of a run into one that can outlive it. A stream or an iterator becomes the list of
// its items, and an invalid value becomes a halt.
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

// CheckPlain halts unless v can be copied out as plain Go data. It must hold no invalid value but nil. It
// must also be within the bounds of a Walk, since a copy repeats every part that v shares.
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
