package rt

import (
	"math"
	"time"
)

const (
	// maxInstant is the most milliseconds before or after 1970, as in JavaScript.
	maxInstant = 100_000_000 * msPerDay
	maxYear    = 275_760
)

// datetimeAt holds the milliseconds since 1970 in all the bits below flagOwned.
func datetimeAt(ms float64) (Value, *Halt) {
	if math.Abs(ms) > maxInstant {
		return Value{}, outsideCalendar()
	}
	return immediate(KindDatetime, uint64(int64(math.Floor(ms)))&(flagOwned-1)), nil
}

func outsideCalendar() *Halt {
	return Fail(CodeInvalidInput, "a datetime must be within 100,000,000 days of 1970")
}

func (v Value) unixMilli() int64 { return int64(v.n<<(64-ownedShift)) >> (64 - ownedShift) }
func (v Value) utc() time.Time   { return time.UnixMilli(v.unixMilli()).UTC() }

// Now is `now`.
func Now(t Thread) (Value, *Halt) { return datetimeAt(float64(t.now().UnixMilli())) }

// NewDatetime is `datetime`, from text, components or a timestamp. What is left out is Unset.
func NewDatetime(input, year, month, day, hour, minute, second, ms, unix Value) (Value, *Halt) {
	parts := [...]Value{year, month, day, hour, minute, second, ms}
	hasParts := false
	for _, part := range parts {
		hasParts = hasParts || part.Is(KindNumber)
	}
	switch hasText := input.Is(KindString); {
	case hasText && !hasParts && !unix.Is(KindNumber):
		return ParseDatetime(input)
	case !hasText && hasParts && !unix.Is(KindNumber):
		return datetimeFrom(parts)
	case !hasText && !hasParts && unix.Is(KindNumber):
		return datetimeAt(unix.Number())
	}
	return Value{}, Fail(CodeInvalidInput, "datetime takes one of: ISO 8601 text, "+
		"...dict[year: 2024, month: 1, day: 15], or ...dict[unix: milliseconds]")
}

func datetimeFrom(parts [7]Value) (Value, *Halt) {
	const dayAt = 2
	names := [...]string{"year", "month", "day", "hour", "minute", "second", "ms"}
	least, most := [7]int{-maxYear, 1, 1}, [7]int{maxYear, 12, 0, 23, 59, 59, 999}
	var n [7]int
	for i, part := range parts {
		if i == dayAt {
			most[i] = daysIn(n[0], time.Month(n[1]))
		} else if i > dayAt && part.Is(KindUnset) {
			continue
		}
		if part.Is(KindNumber) {
			n[i] = clampInt(part.Number())
		}
		if !part.Is(KindNumber) || float64(n[i]) != part.Number() || n[i] < least[i] || n[i] > most[i] {
			return Value{}, Fail(CodeInvalidInput, "the %s of this datetime must be a whole number from %d to %d", names[i], least[i], most[i])
		}
	}
	return datetimeAt(unixOf(n))
}

func unixOf(n [7]int) float64 {
	return float64(time.Date(n[0], time.Month(n[1]), n[2], n[3], n[4], n[5], 0, time.UTC).UnixMilli() + int64(n[6]))
}

func daysIn(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
}

// Year is `.year`.
func Year(v Value) float64 { return float64(v.utc().Year()) }

// Month is `.month`.
func Month(v Value) float64 { return float64(v.utc().Month()) }

// Day is `.day`.
func Day(v Value) float64 { return float64(v.utc().Day()) }

// Hour is `.hour`.
func Hour(v Value) float64 { return float64(v.utc().Hour()) }

// Minute is `.minute`.
func Minute(v Value) float64 { return float64(v.utc().Minute()) }

// Second is `.second`.
func Second(v Value) float64 { return float64(v.utc().Second()) }

// Millisecond is `.ms` of a datetime.
func Millisecond(v Value) float64 { return float64(v.utc().Nanosecond() / int(time.Millisecond)) }

// Unix is `.unix`.
func Unix(v Value) float64 { return float64(v.unixMilli()) }

// Weekday is `.weekday`, from 1 for Monday.
func Weekday(v Value) float64 { return float64((v.utc().Weekday()+6)%7 + 1) }

// Epoch is `.empty` of a datetime.
func Epoch(Value) Value { return epoch() }

// epoch is the start of 1970.
func epoch() Value { return immediate(KindDatetime, 0) }

// AddToDatetime is `.add` of a datetime. Months come first, and end at the month's last day.
func AddToDatetime(v, length Value) (Value, *Halt) {
	d, ms := length.duration(), Unix(v)
	if d.months > 2*maxYear*monthsPerYear {
		return Value{}, outsideCalendar()
	}
	if d.months >= 1 {
		from := v.utc()
		year, month, day := from.Date()
		overshoot := max(day-daysIn(year, month+time.Month(d.months)), 0)
		ms = float64(from.AddDate(0, int(d.months), -overshoot).UnixMilli())
	}
	return datetimeAt(ms + d.ms)
}

// Diff is `.diff`.
func Diff(a, b Value) Value { return duration{ms: math.Abs(Unix(a) - Unix(b))}.value() }
