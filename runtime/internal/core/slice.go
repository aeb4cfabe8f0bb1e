package core

import (
	"math"
	"unicode/utf8"
)

// Slice is `slice<start:stop:step>`. A bound that is left out is Unset.
func Slice(t Thread, v, start, stop, step Value) (Value, *Halt) {
	if !v.In(1<<KindList | 1<<KindString) {
		return Value{}, WrongKind(CodeType, "what is sliced must be a list or a string", v)
	}
	for _, bound := range [...]Value{start, stop, step} {
		if !bound.Is(KindNumber) && !bound.Is(KindUnset) {
			return Value{}, WrongKind(CodeType, "a bound of a slice must be a number", bound)
		}
	}
	if step.Is(KindNumber) && step.Number() != 1 {
		return stridedSlice(t, v, start, stop, step.Number())
	}
	if v.Is(KindList) {
		return SliceList(v, start, stop), nil
	}
	return SliceText(v, start, stop), nil
}

// SliceList is `slice<start:stop>` of a list. Each bound is a number or Unset. The result shares the list's
// storage.
func SliceList(list, start, stop Value) Value {
	from, to := forwardBounds(start, stop, SizeOf(list))
	return PartOfList(list, from, to)
}

// SliceText is `slice<start:stop>` of a string, in code points. Each bound is a number or Unset. The result
// shares the string's bytes.
func SliceText(v, start, stop Value) Value {
	if KnownASCII(v) {
		from, to := forwardBounds(start, stop, SizeOf(v))
		return PartOfText(v, v.Text()[from:to])
	}
	// Only a bound that counts from the end needs the length.
	length := SizeOf(v)
	if start.Is(KindNumber) && start.Number() < 0 || stop.Is(KindNumber) && stop.Number() < 0 {
		length = RuneCount(v)
	}
	from, to := forwardBounds(start, stop, length)
	return PartOfText(v, v.Text()[RuneOffset(v, from):RuneOffset(v, to)])
}

func forwardBounds(start, stop Value, length int) (from, to int) {
	from = ForwardBound(start, 0, length)
	return from, max(from, ForwardBound(stop, length, length))
}

// ForwardBound is the first index at or after a bound.
func ForwardBound(bound Value, absent, length int) int {
	if !bound.Is(KindNumber) {
		return absent
	}
	x, end := bound.Number(), float64(length)
	if x < 0 {
		x += end
	}
	switch {
	case x <= 0:
		return 0
	case x >= end:
		return length
	case float64(int(x)) < x:
		return int(x) + 1
	}
	return int(x)
}

// backwardBound is the last index at or before a bound, or -1.
func backwardBound(bound Value, absent, length int) int {
	if !bound.Is(KindNumber) {
		return absent
	}
	x := bound.Number()
	if x < 0 {
		x += float64(length)
	}
	return max(-1, min(ClampInt(math.Floor(x)), length-1))
}

func stridedSlice(t Thread, v, start, stop Value, by float64) (Value, *Halt) {
	if by == 0 || by != math.Trunc(by) {
		return Value{}, Fail(CodeType, "the step of a slice must be a whole number other than 0, got %s", Number(by))
	}
	length := SizeOf(v)
	if v.Is(KindString) {
		length = RuneCount(v)
	}
	step := max(-length-1, min(ClampInt(by), length+1))
	var from, count int
	if step > 0 {
		first, to := forwardBounds(start, stop, length)
		from, count = first, (to-first+step-1)/step
	} else {
		from = backwardBound(start, length-1, length)
		count = (max(from-backwardBound(stop, -1, length), 0) - step - 1) / -step
	}
	if v.Is(KindList) {
		return StrideList(t, v, from, count, step)
	}
	return strideText(t, v, from, count, step)
}

// StrideList returns a new list of count items of a list, starting at the index from and moving by step,
// which may be negative. All those indexes must exist.
func StrideList(t Thread, list Value, from, count, step int) (Value, *Halt) {
	if h := ChargeBytes(t, count*ValueSize); h != nil {
		return Value{}, h
	}
	items := make([]Value, count)
	for i := range items {
		if h := PollAt(t, i); h != nil {
			return Value{}, h
		}
		items[i] = list.Item(from + i*step)
	}
	return ListFrom(list, items), nil
}

func strideText(t Thread, s Value, from, count, step int) (Value, *Halt) {
	if h := ChargeBytes(t, count); h != nil {
		return Value{}, h
	}
	text, out := s.Text(), make([]byte, 0, count)
	at := RuneOffset(s, max(from, 0))
	for i := range count {
		if h := PollAt(t, i); h != nil {
			return Value{}, h
		}
		char, _ := CharAt(s, at)
		out = AppendText(out, char.Text())
		switch {
		case KnownASCII(s):
			at += step
		case step > 0:
			at = skipRunes(text, at, step)
		default:
			for back := step; back < 0 && at > 0; back++ {
				_, width := utf8.DecodeLastRuneInString(text[:at])
				at -= width
			}
		}
	}
	return PartOfText(s, Frozen(out)), nil
}

// Substring is `slice<from:to>` of a string, for whole bounds.
func Substring(s Value, from, to Int) Value {
	if !KnownASCII(s) {
		return SliceText(s, Number(float64(from)), Number(float64(to)))
	}
	start, end := wholeBounds(from, to, SizeOf(s))
	return PartOfText(s, s.Text()[start:end])
}
