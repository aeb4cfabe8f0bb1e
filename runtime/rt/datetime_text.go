package rt

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// formatTime writes a year outside 0 to 9999 as ISO 8601 does, with a sign and six digits.
func formatTime(at time.Time, layout string) string {
	rest, hasYear := strings.CutPrefix(layout, "2006")
	year, month, day := at.Date()
	if hasYear && (year < 0 || year > 9999) {
		return fmt.Sprintf("%+07d", year) + at.Format(rest)
	}
	if layout == time.DateOnly {
		// Reports ask for this of every row, and Format would read the layout each time.
		digit := func(n int) byte { return '0' + byte(n%10) }
		return string([]byte{digit(year / 1000), digit(year / 100), digit(year / 10), digit(year), '-',
			digit(int(month) / 10), digit(int(month)), '-', digit(day / 10), digit(day)})
	}
	return at.Format(layout)
}

// timestamp is a datetime as it interpolates, always with milliseconds.
func timestamp(v Value) string { return formatTime(v.utc(), time.DateOnly+"T"+time.TimeOnly+".000Z") }

// formatAt writes a datetime as it reads at an offset in hours, which may be Unset.
func formatAt(v, offset Value, layout string) (Value, *Halt) {
	at := v.utc()
	if offset.Is(KindNumber) && offset.Number() != 0 {
		if math.Abs(offset.Number()) > 24 {
			return Value{}, Fail(CodeInvalidInput, "an offset is in hours, from -24 to 24, but this is %s", offset)
		}
		at = at.In(time.FixedZone("", 60*int(math.Round(offset.Number()*60))))
	}
	return ASCII(formatTime(at, layout)), nil
}

// ISO is `.iso`.
func ISO(v, offset Value) (Value, *Halt) {
	if Millisecond(v) == 0 {
		return formatAt(v, offset, time.RFC3339)
	}
	return formatAt(v, offset, time.DateOnly+"T"+time.TimeOnly+".000Z07:00")
}

// DateText is `.date`.
func DateText(v, offset Value) (Value, *Halt) { return formatAt(v, offset, time.DateOnly) }

// ClockText is `.time`.
func ClockText(v, offset Value) (Value, *Halt) { return formatAt(v, offset, time.TimeOnly) }

// LocalOffset is `.local_offset` in older generated code, which knows no zone but UTC. Newer code calls package zones.
func LocalOffset(Value) float64 { return 0 }

// LocalISO is `.local_iso`.
func LocalISO(v Value) (Value, *Halt) { return ISO(v, Number(LocalOffset(v))) }

// LocalDate is `.local_date`.
func LocalDate(v Value) (Value, *Halt) { return DateText(v, Number(LocalOffset(v))) }

// LocalClock is `.local_time`.
func LocalClock(v Value) (Value, *Halt) { return ClockText(v, Number(LocalOffset(v))) }
