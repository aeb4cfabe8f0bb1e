package core

import (
	"math"
	"time"
)

// ForeignTime boxes a time, rounded down to a millisecond.
func ForeignTime(t time.Time) (Value, *Halt) {
	return DatetimeAt(float64(float64(t.Unix())*MsPerSecond) + float64(t.Nanosecond()/int(time.Millisecond)))
}

// NativeTime unboxes a datetime.
func NativeTime(v Value) time.Time { return time.UnixMilli(UnixMilli(v)).UTC() }

// ForeignDuration boxes a duration from Go, and halts if it is negative.
func ForeignDuration(d time.Duration) (Value, *Halt) {
	if d < 0 {
		return Value{}, Fail(CodeInvalidInput, "a duration cannot be negative, but this one is %s", d)
	}
	return Duration{Fixed: float64(d/time.Millisecond) + float64(d%time.Millisecond)/float64(time.Millisecond)}.Value(), nil
}

// NativeDuration converts a duration for Go. It halts for one that has months, or is too long for a
// time.Duration.
func NativeDuration(v Value) (time.Duration, *Halt) {
	d := AsDuration(v)
	whole, fraction := math.Modf(d.Fixed)
	switch {
	case d.Months != 0:
		return 0, Fail(CodeArgumentType, "a duration with months or years has no fixed length")
	case whole >= float64(math.MaxInt64/time.Millisecond):
		return 0, Fail(CodeArgumentType, "a duration of more than 292 years is too long for Go")
	}
	return time.Duration(whole)*time.Millisecond + time.Duration(math.Round(fraction*float64(time.Millisecond))), nil
}
