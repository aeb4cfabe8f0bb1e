package rt

import (
	"math"
	"time"
)

const (
	msPerSecond   = 1000
	msPerMinute   = 60 * msPerSecond
	msPerHour     = 60 * msPerMinute
	msPerDay      = 24 * msPerHour
	monthsPerYear = 12
)

// duration is calendar months and fixed milliseconds, which never mix. Neither is negative.
type duration struct{ months, ms float64 }

// value holds a whole number of milliseconds in the Value itself.
func (d duration) value() Value {
	if d.months == 0 && d.ms <= lengthMask && d.ms == math.Trunc(d.ms) {
		return immediate(KindDuration, uint64(d.ms))
	}
	return pointingAt(KindDuration, new(d), 0)
}

func (v Value) duration() duration {
	if v.isImmediate() {
		return duration{ms: float64(v.n & lengthMask)}
	}
	return *(*duration)(v.p)
}

func (d duration) checked() (Value, *Halt) {
	if !Finite(d.months) || !Finite(d.ms) {
		return Value{}, Overflow
	}
	return d.value(), nil
}

// lengthOf gives a duration as a time to wait. A month is 30 days, and a longer time than Go has is cut down.
func lengthOf(v Value) time.Duration {
	d := v.duration()
	length := (float64(d.months*30*msPerDay) + d.ms) * float64(time.Millisecond)
	if length >= math.MaxInt64 {
		return math.MaxInt64
	}
	return time.Duration(length)
}

// NewDuration is `duration`. A unit that is left out is Unset.
func NewDuration(years, months, days, hours, minutes, seconds, ms Value) (Value, *Halt) {
	var amounts [7]float64
	for i, given := range [...]Value{years, months, days, hours, minutes, seconds, ms} {
		if given.Is(KindNumber) {
			amounts[i] = given.Number()
		}
		if amounts[i] < 0 {
			return Value{}, Fail(CodeInvalidInput, "a duration cannot be negative, but one of its units is %s", given)
		}
	}
	fixed := float64(amounts[2]*msPerDay) + float64(amounts[3]*msPerHour) + float64(amounts[4]*msPerMinute) +
		float64(amounts[5]*msPerSecond) + amounts[6]
	return duration{float64(amounts[0]*monthsPerYear) + amounts[1], fixed}.checked()
}

// Months is `.months`.
func Months(d Value) float64 { return d.duration().months }

// Days is `.days`.
func Days(d Value) float64 { return d.duration().days() }

// Hours is `.hours`.
func Hours(d Value) float64 { return d.duration().hours() }

// Minutes is `.minutes`.
func Minutes(d Value) float64 { return d.duration().minutes() }

// Seconds is `.seconds`.
func Seconds(d Value) float64 { return d.duration().seconds() }

// Milliseconds is `.ms` of a duration.
func Milliseconds(d Value) float64 { return d.duration().milliseconds() }

// TotalMilliseconds is `.total_ms`.
func TotalMilliseconds(d Value) (float64, *Halt) {
	if Months(d) != 0 {
		return 0, Fatal(CodeReceiver, "%s has no total_ms, as months vary in length", d)
	}
	return d.duration().ms, nil
}

// Display is `.display`.
func Display(d Value) Value {
	units := [...]string{"y", "mo", "d", "h", "m", "s", "ms"}
	text := make([]byte, 0, 32)
	for i, amount := range d.duration().units() {
		if amount > 0 {
			text = append(appendNumber(text, amount), units[i]...)
		}
	}
	if len(text) == 0 {
		return ASCII("0ms")
	}
	return ASCII(string(text))
}

// ZeroDuration is `.empty` of a duration.
func ZeroDuration(Value) Value { return duration{}.value() }

// AddDurations is `.add` of a duration.
func AddDurations(a, b Value) (Value, *Halt) {
	x, y := a.duration(), b.duration()
	return duration{x.months + y.months, x.ms + y.ms}.checked()
}

// SubtractDurations is `.subtract`.
func SubtractDurations(a, b Value) (Value, *Halt) {
	x, y := a.duration(), b.duration()
	if x.months < y.months || x.ms < y.ms {
		return Value{}, Fatal(CodeReceiver, "cannot subtract %s from %s: a duration cannot be negative", b, a)
	}
	return duration{x.months - y.months, x.ms - y.ms}.value(), nil
}

// MultiplyDuration is `.multiply`.
func MultiplyDuration(v Value, factor float64) (Value, *Halt) {
	if factor < 0 {
		return Value{}, Fatal(CodeReceiver, "cannot multiply by %s: a duration cannot be negative", Number(factor))
	}
	d := v.duration()
	return duration{d.months * factor, d.ms * factor}.checked()
}

// days counts the whole days of the fixed part.
func (d duration) days() float64 { return math.Floor(d.ms / msPerDay) }

// hours counts those that are left over by the larger units of fixed length.
func (d duration) hours() float64 { return math.Floor(Mod(d.ms, msPerDay) / msPerHour) }

// minutes counts those that are left over by the larger units of fixed length.
func (d duration) minutes() float64 { return math.Floor(Mod(d.ms, msPerHour) / msPerMinute) }

// seconds counts those that are left over by the larger units of fixed length.
func (d duration) seconds() float64 { return math.Floor(Mod(d.ms, msPerMinute) / msPerSecond) }

// milliseconds counts those that are left over by the larger units of fixed length.
func (d duration) milliseconds() float64 { return Mod(d.ms, msPerSecond) }

// units gives the years, months, days, hours, minutes, seconds and milliseconds.
func (d duration) units() [7]float64 {
	return [...]float64{math.Floor(d.months / monthsPerYear), Mod(d.months, monthsPerYear), d.days(), d.hours(), d.minutes(), d.seconds(), d.milliseconds()}
}
