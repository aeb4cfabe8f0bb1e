package core

import (
	"math"
	"slices"
	"time"
)

// ForeignTime boxes a time, rounded down to a millisecond.
func ForeignTime(t time.Time) (Value, *Halt) {
	return DatetimeAt(float64(float64(t.Unix())*MsPerSecond) + float64(t.Nanosecond()/int(time.Millisecond)))
}

// NativeTime unboxes a datetime.
func NativeTime(v Value) time.Time { return time.UnixMilli(UnixMilli(v)).UTC() }

// ForeignDuration boxes a duration.
func ForeignDuration(d time.Duration) (Value, *Halt) {
	if d < 0 {
		return Value{}, Fail(CodeInvalidInput, "a duration cannot be negative, but this one is %s", d)
	}
	return Duration{Fixed: float64(d/time.Millisecond) + float64(d%time.Millisecond)/float64(time.Millisecond)}.Value(), nil
}

// NativeDuration unboxes a duration, if Go has one of that length.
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

// ForeignVector boxes a copy of an embedding that names no model.
func ForeignVector(data []float32) (Value, *Halt) { return ModelVector("", data) }

// ModelVector boxes a copy of an embedding.
func ModelVector(model string, data []float32) (Value, *Halt) {
	for _, x := range data {
		if _, h := ForeignFloat(x); h != nil {
			return Value{}, h
		}
	}
	return (&Vector{ForeignString(model).Text(), slices.Clone(data)}).Value(), nil
}

// NativeVector unboxes a copy of a vector.
func NativeVector(v Value) (model string, data []float32) {
	return AsVector(v).Model, slices.Clone(AsVector(v).Data)
}

// IsNil tells whether v is nil.
func IsNil(v Value) bool { return v.Is(KindInvalid) && (*Halt)(v.p).Code() == CodeNil }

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
