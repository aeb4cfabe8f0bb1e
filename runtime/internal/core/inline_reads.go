package core

import (
	"slices"
)

// What generated code reads from values whose kinds it knows.

// Len is the length of a list, a tuple, a dict or an ordered, or the bytes of a string.
func (v Value) Len() Int { return Int(v.n & lengthMask) }

// CharCount is `.len` of a string. It is a method because Go would not inline it through a forward in package rt.
func (v Value) CharCount() Int {
	if v.n&flagASCII != 0 {
		return Int(v.n & lengthMask)
	}
	return Int(RuneCount(v))
}

// Substring is `slice<from:to>` of a string, for whole bounds.
func Substring(s Value, from, to Int) Value {
	if !KnownASCII(s) {
		return SliceText(s, Number(float64(from)), Number(float64(to)))
	}
	start, end := wholeBounds(from, to, SizeOf(s))
	return PartOfText(s, s.Text()[start:end])
}

// InOrder gives a dict or an ordered in the form that KeyAt and ValueAt read. No later update changes it.
func InOrder(v Value) Value {
	v = v.shaped()
	if v.IsOwned() {
		return Dict(slices.Clone(BlockOf(v))...)
	}
	return v
}

// KeyAt gives a key of what InOrder gave.
func (v Value) KeyAt(i Int) Value { return ShapeOf(v).keys[i] }

// ValueAt gives a value of what InOrder gave.
func (v Value) ValueAt(i Int) Value { return v.Slot(int(i)) }

// NewRange is `range`. The step is a number or Unset.
func NewRange(start, end float64, step Value) (Value, *Halt) {
	span, h := Range(start, end, step)
	return span.Value(), h
}

// RangeOf is NewRange for a step that is not 0.
func RangeOf(start, end, step float64) Value { return Span{start, end, step}.Value() }

// Span gives back the numbers of a range that has not been advanced.
func (v Value) Span() Span {
	it := v.iterator()
	return Span{it.source.Float(), it.end, it.step}
}

// RangeCapacity is Capacity for a range.
func RangeCapacity(t Thread, start, end, step float64) int {
	return SpanCapacity(t, Span{start, end, step})
}

// CheckCount is ListBuilder.CheckGrowth for a list of that length that is never made.
func CheckCount(t Thread, length Int) *Halt {
	if length >= Int(uint(t.maxSize)/uint(ValueSize)) {
		return TooLarge(t)
	}
	return nil
}

// ZeroStep is the halt of a range that would never move.
func ZeroStep() *Halt { return zeroStep }
