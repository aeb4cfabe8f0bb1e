package dates

import (
	"math"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// maxYear is the year of the last instant that a datetime can hold.
const maxYear = 275_760

// Now is `now`.
func Now(t core.Thread) (core.Value, *core.Halt) {
	return core.DatetimeAt(float64(core.ClockOf(t).UnixMilli()))
}

// NewDatetime is `datetime`, from text, components or a timestamp. What is left out is Unset.
func NewDatetime(input, year, month, day, hour, minute, second, ms, unix core.Value) (core.Value, *core.Halt) {
	parts := [...]core.Value{year, month, day, hour, minute, second, ms}
	hasParts := false
	for _, part := range parts {
		hasParts = hasParts || part.Is(core.KindNumber)
	}
	switch hasText := input.Is(core.KindString); {
	case hasText && !hasParts && !unix.Is(core.KindNumber):
		return ParseDatetime(input)
	case !hasText && hasParts && !unix.Is(core.KindNumber):
		return datetimeFrom(parts)
	case !hasText && !hasParts && unix.Is(core.KindNumber):
		return core.DatetimeAt(unix.Number())
	}
	return core.Value{}, core.Fail(core.CodeInvalidInput, "datetime takes one of: ISO 8601 text, "+
		"...dict[year: 2024, month: 1, day: 15], or ...dict[unix: milliseconds]")
}

// datetimeFrom makes a datetime of its seven parts, from the year to the millisecond, and halts for one that
// is out of range. Those after the day may be Unset.
func datetimeFrom(parts [7]core.Value) (core.Value, *core.Halt) {
	const dayAt = 2
	names := [...]string{"year", "month", "day", "hour", "minute", "second", "ms"}
	least, most := [7]int{-maxYear, 1, 1}, [7]int{maxYear, 12, 0, 23, 59, 59, 999}
	var n [7]int
	for i, part := range parts {
		if i == dayAt {
			most[i] = daysIn(n[0], time.Month(n[1]))
		} else if i > dayAt && part.Is(core.KindUnset) {
			continue
		}
		if part.Is(core.KindNumber) {
			n[i] = core.ClampInt(part.Number())
		}
		if !part.Is(core.KindNumber) || float64(n[i]) != part.Number() || n[i] < least[i] || n[i] > most[i] {
			return core.Value{}, core.Fail(core.CodeInvalidInput, "the %s of this datetime must be a whole number from %d to %d", names[i], least[i], most[i])
		}
	}
	return core.DatetimeAt(unixOf(n))
}

// unixOf returns the milliseconds since 1970 of seven parts, from the year to the millisecond, in UTC.
func unixOf(n [7]int) float64 {
	return float64(time.Date(n[0], time.Month(n[1]), n[2], n[3], n[4], n[5], 0, time.UTC).UnixMilli() + int64(n[6]))
}

func daysIn(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
}

// Year is `.year`.
func Year(v core.Value) float64 { return float64(core.NativeTime(v).Year()) }

// Month is `.month`.
func Month(v core.Value) float64 { return float64(core.NativeTime(v).Month()) }

// Day is `.day`.
func Day(v core.Value) float64 { return float64(core.NativeTime(v).Day()) }

// Hour is `.hour`.
func Hour(v core.Value) float64 { return float64(core.NativeTime(v).Hour()) }

// Minute is `.minute`.
func Minute(v core.Value) float64 { return float64(core.NativeTime(v).Minute()) }

// Second is `.second`.
func Second(v core.Value) float64 { return float64(core.NativeTime(v).Second()) }

// Millisecond is `.ms` of a datetime.
func Millisecond(v core.Value) float64 {
	return float64(core.NativeTime(v).Nanosecond() / int(time.Millisecond))
}

// Unix is `.unix`, the milliseconds since the start of 1970.
func Unix(v core.Value) float64 { return float64(core.UnixMilli(v)) }

// Weekday is `.weekday`, from 1 for Monday.
func Weekday(v core.Value) float64 { return float64((core.NativeTime(v).Weekday()+6)%7 + 1) }

// Epoch is `.empty` of a datetime, which is the start of 1970.
func Epoch(core.Value) core.Value { return core.UnixEpoch() }

// AddToDatetime is `.add` of a datetime. It adds the months first, and then the fixed part. If the new month
// is too short for the day, its last day is taken.
func AddToDatetime(v, length core.Value) (core.Value, *core.Halt) {
	d, ms := core.AsDuration(length), Unix(v)
	if d.Months > 2*maxYear*core.MonthsPerYear {
		return core.Value{}, core.OutsideCalendar()
	}
	if d.Months >= 1 {
		from := core.NativeTime(v)
		year, month, day := from.Date()
		overshoot := max(day-daysIn(year, month+time.Month(d.Months)), 0)
		ms = float64(from.AddDate(0, int(d.Months), -overshoot).UnixMilli())
	}
	return core.DatetimeAt(ms + d.Fixed)
}

// Diff is `.diff`, the time between two datetimes, whichever comes first.
func Diff(a, b core.Value) core.Value {
	return core.Duration{Fixed: math.Abs(Unix(a) - Unix(b))}.Value()
}
