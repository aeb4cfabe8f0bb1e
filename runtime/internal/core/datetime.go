package core

import (
	"math"
)

// maxInstant is the most milliseconds before or after 1970, as in JavaScript.
const maxInstant = 100_000_000 * MsPerDay

// DatetimeAt boxes the datetime that is ms milliseconds after the start of 1970, rounded down. It halts if
// that is outside the calendar. The Value holds the count as a signed integer, in all the bits below
// flagOwned.
func DatetimeAt(ms float64) (Value, *Halt) {
	if math.Abs(ms) > maxInstant {
		return Value{}, OutsideCalendar()
	}
	return immediate(KindDatetime, uint64(int64(math.Floor(ms)))&(flagOwned-1)), nil
}

// OutsideCalendar returns the halt for a time that no datetime can hold.
func OutsideCalendar() *Halt {
	return Fail(CodeInvalidInput, "a datetime must be within 100,000,000 days of 1970")
}

// UnixMilli unboxes a datetime as milliseconds since the start of 1970.
func UnixMilli(v Value) int64 { return int64(v.n<<(64-ownedShift)) >> (64 - ownedShift) }

// UnixEpoch returns the datetime of the start of 1970.
func UnixEpoch() Value { return immediate(KindDatetime, 0) }
