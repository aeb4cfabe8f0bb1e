package rt

import (
	"github.com/rillc/rillc/runtime/internal/lib/dates"
)

// The library's functions and methods on datetimes and durations.

func Now(t Thread) (Value, *Halt) { return dates.Now(t) }

func NewDatetime(input, year, month, day, hour, minute, second, ms, unix Value) (Value, *Halt) {
	return dates.NewDatetime(input, year, month, day, hour, minute, second, ms, unix)
}

func Year(v Value) float64 { return dates.Year(v) }

func Month(v Value) float64 { return dates.Month(v) }

func Day(v Value) float64 { return dates.Day(v) }

func Hour(v Value) float64 { return dates.Hour(v) }

func Minute(v Value) float64 { return dates.Minute(v) }

func Second(v Value) float64 { return dates.Second(v) }

func Millisecond(v Value) float64 { return dates.Millisecond(v) }

func Unix(v Value) float64 { return dates.Unix(v) }

func Weekday(v Value) float64 { return dates.Weekday(v) }

func Epoch(v Value) Value { return dates.Epoch(v) }

func AddToDatetime(v, length Value) (Value, *Halt) { return dates.AddToDatetime(v, length) }

func Diff(a, b Value) Value { return dates.Diff(a, b) }

func NewDuration(years, months, days, hours, minutes, seconds, ms Value) (Value, *Halt) {
	return dates.NewDuration(years, months, days, hours, minutes, seconds, ms)
}

func Months(d Value) float64 { return dates.Months(d) }

func Days(d Value) float64 { return dates.Days(d) }

func Hours(d Value) float64 { return dates.Hours(d) }

func Minutes(d Value) float64 { return dates.Minutes(d) }

func Seconds(d Value) float64 { return dates.Seconds(d) }

func Milliseconds(d Value) float64 { return dates.Milliseconds(d) }

func TotalMilliseconds(d Value) (float64, *Halt) { return dates.TotalMilliseconds(d) }

func ZeroDuration(v Value) Value { return dates.ZeroDuration(v) }

func AddDurations(a, b Value) (Value, *Halt) { return dates.AddDurations(a, b) }

func SubtractDurations(a, b Value) (Value, *Halt) { return dates.SubtractDurations(a, b) }

func MultiplyDuration(v Value, factor float64) (Value, *Halt) {
	return dates.MultiplyDuration(v, factor)
}

func ISO(v, offset Value) (Value, *Halt) { return dates.ISO(v, offset) }

func DateText(v, offset Value) (Value, *Halt) { return dates.DateText(v, offset) }

func ClockText(v, offset Value) (Value, *Halt) { return dates.ClockText(v, offset) }
