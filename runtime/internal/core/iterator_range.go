package core

import (
	"math"
)

// Span is the numbers of `range`: Start, then Step added again and again, short of End.
type Span struct{ Start, End, Step float64 }

// Range checks the arguments of `range`, and returns them as a Span. The step is a number, or Unset for 1.
func Range(start, end float64, step Value) (Span, *Halt) {
	switch {
	case !step.Is(KindNumber):
		return Span{start, end, 1}, nil
	case step.Number() == 0:
		return Span{}, zeroStep
	}
	return Span{start, end, step.Number()}, nil
}

// NewRange is `range`, and returns an iterator. The step is a number, or Unset for 1. A step of 0 halts.
func NewRange(start, end float64, step Value) (Value, *Halt) {
	span, h := Range(start, end, step)
	return span.Value(), h
}

// RangeOf returns the iterator of a range whose step is known not to be 0.
func RangeOf(start, end, step float64) Value { return Span{start, end, step}.Value() }

var zeroStep = Fatal(CodeArgumentType, "the step of a range cannot be zero")

// ZeroStep is the halt of a range that would never move.
func ZeroStep() *Halt { return zeroStep }

// Reaches tells whether a number that was reached by stepping from Start is still short of End.
func (s Span) Reaches(at float64) bool {
	if s.Step > 0 {
		return at < s.End
	}
	return at > s.End
}

// MaxHint bounds a capacity that is reserved from an estimate, since the items may never come.
const MaxHint = 1 << 16

// Count estimates how many numbers the span has, up to MaxHint, for use as a capacity.
func (s Span) Count() int { return int(max(0, min(math.Ceil((s.End-s.Start)/s.Step), MaxHint))) }

// Value returns an iterator at the start of the span.
func (s Span) Value() Value {
	it := &iterator{advance: advanceSpan, source: Number(s.Start), end: s.End, step: s.Step}
	it.moveTo(s.Start)
	return it.value()
}

// Span gives back the numbers of a range that has not been advanced.
func (v Value) Span() Span {
	it := v.iterator()
	return Span{it.source.Float(), it.end, it.step}
}

func (it *iterator) moveTo(x float64) {
	if it.step > 0 && x < it.end || it.step < 0 && x > it.end {
		it.item = Number(x)
	} else {
		it.item = Unset()
	}
}

func advanceSpan(_ Thread, it *iterator) *Halt {
	it.moveTo(it.item.Float() + it.step)
	return nil
}
