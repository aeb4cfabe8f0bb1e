package core

import (
	"math"
	"time"
)

// The sizes of the units of time.
const (
	MsPerSecond   = 1000
	MsPerMinute   = 60 * MsPerSecond
	MsPerHour     = 60 * MsPerMinute
	MsPerDay      = 24 * MsPerHour
	MonthsPerYear = 12
)

// Duration is a rill duration: a number of calendar months, and a fixed number of milliseconds. Months vary
// in length, so the two are kept apart. Neither is negative.
type Duration struct{ Months, Fixed float64 }

// Value boxes the duration. One that is only a whole number of milliseconds fits the Value itself, and needs
// no allocation.
func (d Duration) Value() Value {
	if d.Months == 0 && d.Fixed <= lengthMask && d.Fixed == math.Trunc(d.Fixed) {
		return immediate(KindDuration, uint64(d.Fixed))
	}
	return pointingAt(KindDuration, new(d), 0)
}

// AsDuration unboxes a duration.
func AsDuration(v Value) Duration {
	if v.isImmediate() {
		return Duration{Fixed: float64(v.n & lengthMask)}
	}
	return *(*Duration)(v.p)
}

// Checked boxes the result of arithmetic on durations, and halts if it has overflowed.
func (d Duration) Checked() (Value, *Halt) {
	if !Finite(d.Months) || !Finite(d.Fixed) {
		return Value{}, Overflow
	}
	return d.Value(), nil
}

// WaitTime converts a duration to a time to wait. A month counts as 30 days, and a time that is too long for
// a time.Duration becomes the longest that is not.
func WaitTime(v Value) time.Duration {
	d := AsDuration(v)
	length := (float64(d.Months*30*MsPerDay) + d.Fixed) * float64(time.Millisecond)
	if length >= math.MaxInt64 {
		return math.MaxInt64
	}
	return time.Duration(length)
}

// Display is `.display`, which writes a duration as in 1d2h30m.
func Display(d Value) Value {
	units := [...]string{"y", "mo", "d", "h", "m", "s", "ms"}
	text := make([]byte, 0, 32)
	for i, amount := range AsDuration(d).units() {
		if amount > 0 {
			text = append(appendNumber(text, amount), units[i]...)
		}
	}
	if len(text) == 0 {
		return ASCII("0ms")
	}
	return ASCII(string(text))
}

// Days counts the whole days of the fixed part.
func (d Duration) Days() float64 { return math.Floor(d.Fixed / MsPerDay) }

// Hours returns the whole hours of the fixed part that are left after its days, from 0 to 23.
func (d Duration) Hours() float64 { return math.Floor(Mod(d.Fixed, MsPerDay) / MsPerHour) }

// Minutes returns the whole minutes of the fixed part that are left after its hours, from 0 to 59.
func (d Duration) Minutes() float64 { return math.Floor(Mod(d.Fixed, MsPerHour) / MsPerMinute) }

// Seconds returns the whole seconds of the fixed part that are left after its minutes, from 0 to 59.
func (d Duration) Seconds() float64 { return math.Floor(Mod(d.Fixed, MsPerMinute) / MsPerSecond) }

// Milliseconds returns what is left of the fixed part after its seconds, which may have a fraction.
func (d Duration) Milliseconds() float64 { return Mod(d.Fixed, MsPerSecond) }

// units gives the years, months, days, hours, minutes, seconds and milliseconds.
func (d Duration) units() [7]float64 {
	return [...]float64{math.Floor(d.Months / MonthsPerYear), Mod(d.Months, MonthsPerYear), d.Days(), d.Hours(), d.Minutes(), d.Seconds(), d.Milliseconds()}
}
