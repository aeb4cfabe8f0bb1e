package core

import (
	"math"
)

// Span is the numbers of `range`: Start, then Step added again and again, short of End.
type Span struct{ Start, End, Step float64 }

// Range is `range`. The step is a number or Unset.
func Range(start, end float64, step Value) (Span, *Halt) {
	switch {
	case !step.Is(KindNumber):
		return Span{start, end, 1}, nil
	case step.Number() == 0:
		return Span{}, zeroStep
	}
	return Span{start, end, step.Number()}, nil
}

// NewRange is `range`. The step is a number or Unset.
func NewRange(start, end float64, step Value) (Value, *Halt) {
	span, h := Range(start, end, step)
	return span.Value(), h
}

// RangeOf is NewRange for a step that is not 0.
func RangeOf(start, end, step float64) Value { return Span{start, end, step}.Value() }

var zeroStep = Fatal(CodeArgumentType, "the step of a range cannot be zero")

// ZeroStep is the halt of a range that would never move.
func ZeroStep() *Halt { return zeroStep }

// Reaches tells whether a range includes the position at, which is a number of steps from its start.
func (s Span) Reaches(at float64) bool {
	if s.Step > 0 {
		return at < s.End
	}
	return at > s.End
}

// maxHint bounds the room that is reserved for items which may never come.
const maxHint = 1 << 16

// Count is about how many numbers there are, as a capacity.
func (s Span) Count() int { return int(max(0, min(math.Ceil((s.End-s.Start)/s.Step), maxHint))) }

// Value is the span as an iterator.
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
