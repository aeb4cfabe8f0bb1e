package dates

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// NewDuration is `duration`. A unit that is left out is Unset.
func NewDuration(years, months, days, hours, minutes, seconds, ms core.Value) (core.Value, *core.Halt) {
	var amounts [7]float64
	for i, given := range [...]core.Value{years, months, days, hours, minutes, seconds, ms} {
		if given.Is(core.KindNumber) {
			amounts[i] = given.Number()
		}
		if amounts[i] < 0 {
			return core.Value{}, core.Fail(core.CodeInvalidInput, "a duration cannot be negative, but one of its units is %s", given)
		}
	}
	fixed := float64(amounts[2]*core.MsPerDay) + float64(amounts[3]*core.MsPerHour) + float64(amounts[4]*core.MsPerMinute) +
		float64(amounts[5]*core.MsPerSecond) + amounts[6]
	return core.Duration{Months: float64(amounts[0]*core.MonthsPerYear) + amounts[1], Fixed: fixed}.Checked()
}

// Months is `.months`, all the calendar months of a duration, with 12 for each year.
func Months(d core.Value) float64 { return core.AsDuration(d).Months }

// Days is `.days`, the whole days of the fixed part of a duration.
func Days(d core.Value) float64 { return core.AsDuration(d).Days() }

// Hours is `.hours`, the whole hours that are left after the days.
func Hours(d core.Value) float64 { return core.AsDuration(d).Hours() }

// Minutes is `.minutes`, the whole minutes that are left after the hours.
func Minutes(d core.Value) float64 { return core.AsDuration(d).Minutes() }

// Seconds is `.seconds`, the whole seconds that are left after the minutes.
func Seconds(d core.Value) float64 { return core.AsDuration(d).Seconds() }

// Milliseconds is `.ms` of a duration, what is left after the seconds.
func Milliseconds(d core.Value) float64 { return core.AsDuration(d).Milliseconds() }

// TotalMilliseconds is `.total_ms`. It halts for a duration with months, which has no fixed length.
func TotalMilliseconds(d core.Value) (float64, *core.Halt) {
	if Months(d) != 0 {
		return 0, core.Fatal(core.CodeReceiver, "%s has no total_ms, as months vary in length", d)
	}
	return core.AsDuration(d).Fixed, nil
}

// ZeroDuration is `.empty` of a duration.
func ZeroDuration(core.Value) core.Value { return core.Duration{}.Value() }

// AddDurations is `.add` of a duration.
func AddDurations(a, b core.Value) (core.Value, *core.Halt) {
	x, y := core.AsDuration(a), core.AsDuration(b)
	return core.Duration{Months: x.Months + y.Months, Fixed: x.Fixed + y.Fixed}.Checked()
}

// SubtractDurations is `.subtract`. It halts if the months or the fixed part would be negative.
func SubtractDurations(a, b core.Value) (core.Value, *core.Halt) {
	x, y := core.AsDuration(a), core.AsDuration(b)
	if x.Months < y.Months || x.Fixed < y.Fixed {
		return core.Value{}, core.Fatal(core.CodeReceiver, "cannot subtract %s from %s: a duration cannot be negative", b, a)
	}
	return core.Duration{Months: x.Months - y.Months, Fixed: x.Fixed - y.Fixed}.Value(), nil
}

// MultiplyDuration is `.multiply`.
func MultiplyDuration(v core.Value, factor float64) (core.Value, *core.Halt) {
	if factor < 0 {
		return core.Value{}, core.Fatal(core.CodeReceiver, "cannot multiply by %s: a duration cannot be negative", core.Number(factor))
	}
	d := core.AsDuration(v)
	return core.Duration{Months: d.Months * factor, Fixed: d.Fixed * factor}.Checked()
}
