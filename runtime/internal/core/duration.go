package core

import (
	"math"
	"time"
)

const (
	MsPerSecond   = 1000
	MsPerMinute   = 60 * MsPerSecond
	MsPerHour     = 60 * MsPerMinute
	MsPerDay      = 24 * MsPerHour
	MonthsPerYear = 12
)

// Duration is calendar months and fixed milliseconds, which never mix. Neither is negative.
type Duration struct{ Months, Fixed float64 }

// Value holds a whole number of milliseconds in the Value itself.
func (d Duration) Value() Value {
	if d.Months == 0 && d.Fixed <= lengthMask && d.Fixed == math.Trunc(d.Fixed) {
		return immediate(KindDuration, uint64(d.Fixed))
	}
	return pointingAt(KindDuration, new(d), 0)
}

func AsDuration(v Value) Duration {
	if v.isImmediate() {
		return Duration{Fixed: float64(v.n & lengthMask)}
	}
	return *(*Duration)(v.p)
}

func (d Duration) Checked() (Value, *Halt) {
	if !Finite(d.Months) || !Finite(d.Fixed) {
		return Value{}, Overflow
	}
	return d.Value(), nil
}

// WaitTime gives a duration as a time to wait. A month is 30 days, and a longer time than Go has is cut down.
func WaitTime(v Value) time.Duration {
	d := AsDuration(v)
	length := (float64(d.Months*30*MsPerDay) + d.Fixed) * float64(time.Millisecond)
	if length >= math.MaxInt64 {
		return math.MaxInt64
	}
	return time.Duration(length)
}

// Display is `.display`.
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

// Hours counts those that are left over by the larger units of fixed length.
func (d Duration) Hours() float64 { return math.Floor(Mod(d.Fixed, MsPerDay) / MsPerHour) }

// Minutes counts those that are left over by the larger units of fixed length.
func (d Duration) Minutes() float64 { return math.Floor(Mod(d.Fixed, MsPerHour) / MsPerMinute) }

// Seconds counts those that are left over by the larger units of fixed length.
func (d Duration) Seconds() float64 { return math.Floor(Mod(d.Fixed, MsPerMinute) / MsPerSecond) }

// Milliseconds counts those that are left over by the larger units of fixed length.
func (d Duration) Milliseconds() float64 { return Mod(d.Fixed, MsPerSecond) }

// units gives the years, months, days, hours, minutes, seconds and milliseconds.
func (d Duration) units() [7]float64 {
	return [...]float64{math.Floor(d.Months / MonthsPerYear), Mod(d.Months, MonthsPerYear), d.Days(), d.Hours(), d.Minutes(), d.Seconds(), d.Milliseconds()}
}
