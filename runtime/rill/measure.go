package rill

import (
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

func orInvalid(v core.Value, h *core.Halt) Value {
	if h != nil {
		return Value(h.Value())
	}
	return Value(v)
}

// Time makes a datetime, which is in whole milliseconds. One beyond the year 275,760 is invalid.
func Time(t time.Time) Value { return orInvalid(core.ForeignTime(t)) }

// Duration makes a duration. A negative one, which rill lacks, gives an invalid value.
func Duration(d time.Duration) Value { return orInvalid(core.ForeignDuration(d)) }

// Vector makes a vector from a copy of data. NaN or an infinity in it gives an invalid value.
func Vector(model string, data []float32) Value { return orInvalid(core.ModelVector(model, data)) }

// Time returns the instant of a datetime, in UTC.
func (v Value) Time() time.Time {
	if !v.is(core.KindDatetime) {
		return time.Time{}
	}
	return core.NativeTime(core.Value(v))
}

// Duration returns the length of a duration, or 0 for one that has months or is too long for Go.
func (v Value) Duration() time.Duration {
	if !v.is(core.KindDuration) {
		return 0
	}
	length, _ := core.NativeDuration(core.Value(v))
	return length
}

// Vector gives a vector's model, and a copy of its numbers.
func (v Value) Vector() (model string, data []float32) {
	if !v.is(core.KindVector) {
		return "", nil
	}
	return core.NativeVector(core.Value(v))
}
