package rill

import (
	"time"

	"github.com/rillc/rillc/runtime/rt"
)

func orInvalid(v rt.Value, h *rt.Halt) Value {
	if h != nil {
		return Value(h.Value())
	}
	return Value(v)
}

// Time makes a datetime, which is in whole milliseconds. One beyond the year 275,760 is invalid.
func Time(t time.Time) Value { return orInvalid(rt.ForeignTime(t)) }

// Duration makes a duration. A negative one, which rill lacks, gives an invalid value.
func Duration(d time.Duration) Value { return orInvalid(rt.ForeignDuration(d)) }

// Vector makes a vector from a copy of data. NaN or an infinity in it gives an invalid value.
func Vector(model string, data []float32) Value { return orInvalid(rt.ModelVector(model, data)) }

// Time gives a datetime, in UTC.
func (v Value) Time() time.Time {
	if !v.is(rt.KindDatetime) {
		return time.Time{}
	}
	return rt.NativeTime(rt.Value(v))
}

// Duration gives a duration, or 0 for one that has months or is too long for Go.
func (v Value) Duration() time.Duration {
	if !v.is(rt.KindDuration) {
		return 0
	}
	length, _ := rt.NativeDuration(rt.Value(v))
	return length
}

// Vector gives a vector's model, and a copy of its numbers.
func (v Value) Vector() (model string, data []float32) {
	if !v.is(rt.KindVector) {
		return "", nil
	}
	return rt.NativeVector(rt.Value(v))
}
