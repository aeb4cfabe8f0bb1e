package rt

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// parseDatetime reads YYYY-MM-DD, then optionally THH:MM, :SS, a fraction and an offset.
func parseDatetime(text Value) (Value, *Halt) {
	r := isoReader{rest: text.Text()}
	var n [7]int
	n[0], n[1], n[2] = r.field("", 4, 0, 9999), r.field("-", 2, 1, 12), r.field("-", 2, 1, 31)
	offset := 0
	if r.rest != "" {
		n[3], n[4] = r.field("T", 2, 0, 24), r.field(":", 2, 0, 59)
		if strings.HasPrefix(r.rest, ":") {
			n[5], n[6] = r.field(":", 2, 0, 59), r.fraction()
		}
		offset = r.offset()
	}
	if r.failed || r.rest != "" || n[3] == 24 && n[4]+n[5]+n[6] > 0 {
		return Value{}, Fail(CodeInvalidInput, `%s is not an ISO 8601 date such as "2024-01-15" or "2024-01-15T10:30:00Z"`, quoted(text))
	}
	return datetimeAt(unixOf(n) - float64(offset*msPerMinute))
}

type isoReader struct {
	rest   string
	failed bool
}

func (r *isoReader) field(prefix string, digits, least, most int) int {
	rest, found := strings.CutPrefix(r.rest, prefix)
	if !found || skipDigits(rest, 0) != digits {
		r.failed = true
		return 0
	}
	n, _ := strconv.Atoi(rest[:digits])
	r.rest, r.failed = rest[digits:], r.failed || n < least || n > most
	return n
}

// fraction gives the whole milliseconds of a fraction of a second.
func (r *isoReader) fraction() (ms int) {
	end := skipDigits(r.rest, 1)
	if !strings.HasPrefix(r.rest, ".") || end == 1 {
		return 0
	}
	for i := 1; i <= 3; i++ {
		if ms *= 10; i < end {
			ms += int(r.rest[i] - '0')
		}
	}
	r.rest = r.rest[end:]
	return ms
}

// offset gives the minutes east of UTC.
func (r *isoReader) offset() int {
	if r.rest == "" || r.rest == "Z" {
		r.rest = ""
		return 0
	}
	prefix, sign := "+", 1
	if r.rest[0] == '-' {
		prefix, sign = "-", -1
	}
	return sign * (r.field(prefix, 2, 0, 23)*60 + r.field(":", 2, 0, 59))
}

// timestamp is a datetime as it interpolates, always with milliseconds.
func timestamp(v Value) string { return v.utc().Format(time.DateOnly + "T" + time.TimeOnly + ".000Z") }

// formatAt writes a datetime as it reads at an offset in hours, which may be Unset.
func formatAt(v, offset Value, layout string) (Value, *Halt) {
	at := v.utc()
	if offset.Is(KindNumber) && offset.Number() != 0 {
		if math.Abs(offset.Number()) > 24 {
			return Value{}, Fail(CodeInvalidInput, "an offset is in hours, from -24 to 24, but this is %s", offset)
		}
		at = at.In(time.FixedZone("", 60*int(math.Round(offset.Number()*60))))
	}
	return ASCII(at.Format(layout)), nil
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

// LocalOffset is `.local_offset`. A run's zone is UTC, so that a script gives the same result anywhere.
func LocalOffset(Value) float64 { return 0 }

// LocalISO is `.local_iso`.
func LocalISO(v Value) (Value, *Halt) { return ISO(v, Number(LocalOffset(v))) }

// LocalDate is `.local_date`.
func LocalDate(v Value) (Value, *Halt) { return DateText(v, Number(LocalOffset(v))) }

// LocalClock is `.local_time`.
func LocalClock(v Value) (Value, *Halt) { return ClockText(v, Number(LocalOffset(v))) }
