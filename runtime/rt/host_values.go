package rt

import (
	"math"
	"slices"
	"time"
)

// ForeignTime boxes a time, rounded down to a millisecond.
func ForeignTime(t time.Time) (Value, *Halt) {
	return datetimeAt(float64(float64(t.Unix())*msPerSecond) + float64(t.Nanosecond()/int(time.Millisecond)))
}

// NativeTime unboxes a datetime.
func NativeTime(v Value) time.Time { return v.utc() }

// ForeignDuration boxes a duration.
func ForeignDuration(d time.Duration) (Value, *Halt) {
	if d < 0 {
		return Value{}, Fail(CodeInvalidInput, "a duration cannot be negative, but this one is %s", d)
	}
	return duration{ms: float64(d/time.Millisecond) + float64(d%time.Millisecond)/float64(time.Millisecond)}.value(), nil
}

// NativeDuration unboxes a duration, if Go has one of that length.
func NativeDuration(v Value) (time.Duration, *Halt) {
	d := v.duration()
	whole, fraction := math.Modf(d.ms)
	switch {
	case d.months != 0:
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
	return (&vector{ForeignString(model).Text(), slices.Clone(data)}).value(), nil
}

// NativeVector unboxes a copy of a vector.
func NativeVector(v Value) (model string, data []float32) {
	return v.vector().model, slices.Clone(v.vector().data)
}

// IsNil tells whether v is nil.
func IsNil(v Value) bool { return v.Is(KindInvalid) && (*Halt)(v.p).Code() == CodeNil }

// CheckPlain halts unless v can be copied out as plain Go: it holds no invalid value but nil, and
// is not a huge tree of shared parts.
func CheckPlain(v Value) *Halt {
	var w walk
	w.plain(v)
	return w.halt
}

func (w *walk) plain(v Value) bool {
	switch v.Kind() {
	case KindInvalid:
		return IsNil(v) || w.stop(Access(v))
	case KindList, KindTuple, KindDict, KindOrdered:
		if !w.enter() {
			return false
		}
		defer w.leave()
		return !slices.ContainsFunc(contents(v), func(item Value) bool { return !w.step() || !w.plain(item) })
	default:
		return true
	}
}
