package dates

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/bytescan"
	"github.com/rillc/rillc/runtime/internal/core"
)

// ParseDatetime reads a date, then optionally a time and an offset, as ISO 8601 and RFC 3339 spell them.
func ParseDatetime(text core.Value) (core.Value, *core.Halt) {
	r := isoReader{rest: text.Text()}
	var n [7]int
	n[0], n[1], n[2] = r.date()
	offset := 0
	if r.rest != "" {
		r.failed = r.failed || !r.take("Tt ")
		n[3], n[4], n[5], n[6] = r.clock()
		offset = r.offset()
	}
	if r.failed || r.rest != "" {
		return core.Value{}, core.Fail(core.CodeInvalidInput, `%s is not an ISO 8601 date such as "2024-01-15" or "2024-01-15T10:30:00Z"`, core.Quoted(text))
	}
	if month := time.Month(n[1]); n[2] > 28 && n[2] > daysIn(n[0], month) {
		return core.Value{}, core.Fail(core.CodeInvalidInput, "%s does not exist: that %s has %d days", core.Quoted(text), month, daysIn(n[0], month))
	}
	return core.DatetimeAt(unixOf(n) - float64(offset*core.MsPerMinute))
}

// isoReader reads the pieces of ISO 8601 text in turn. A piece that is wrong sets failed and the reading goes
// on, so the caller checks once at the end.
type isoReader struct {
	rest   string
	failed bool
}

// take skips a character if it is one of these.
func (r *isoReader) take(characters string) bool {
	if r.rest == "" || !slices.Contains([]byte(characters), r.rest[0]) {
		return false
	}
	r.rest = r.rest[1:]
	return true
}

func (r *isoReader) digits() int { return bytescan.SkipDigits(r.rest, 0) }

// field reads a prefix of at most one byte, and then a number of exactly that many digits, which must be from
// least to most.
func (r *isoReader) field(prefix string, digits, least, most int) int {
	end := len(prefix) + digits
	if len(r.rest) < end || prefix != "" && r.rest[0] != prefix[0] {
		r.failed = true
		return 0
	}
	n := 0
	for _, c := range []byte(r.rest[len(prefix):end]) {
		if c-'0' > 9 {
			r.failed = true
			return 0
		}
		n = 10*n + int(c-'0')
	}
	r.rest, r.failed = r.rest[end:], r.failed || n < least || n > most
	return n
}

func (r *isoReader) sign() (sign int, written bool) {
	if r.take("-") {
		return -1, true
	}
	return 1, r.take("+")
}

// date reads YYYY-MM-DD or YYYYMMDD. In the first, a far year has a sign and up to six digits.
func (r *isoReader) date() (year, month, day int) {
	sign, signed := r.sign()
	digits := r.digits()
	width, separator := min(max(digits, 4), 6), "-"
	if digits == len("YYYYMMDD") && !signed {
		width, separator = 4, ""
	}
	return sign * r.field("", width, 0, maxYear), r.field(separator, 2, 1, 12), r.field(separator, 2, 1, 31)
}

// clock reads HH:MM, then optionally :SS and a fraction, or the same without colons. It allows 24:00 and a
// leap second, which stand for the start of the next day and of the next minute.
func (r *isoReader) clock() (hour, minute, second, ms int) {
	separator := ":"
	if r.digits() > 2 {
		separator = ""
	}
	hour, minute = r.field("", 2, 0, 24), r.field(separator, 2, 0, 59)
	if separator == "" && r.digits() > 0 || separator != "" && strings.HasPrefix(r.rest, separator) {
		second, ms = r.field(separator, 2, 0, 60), r.fraction()
	}
	r.failed = r.failed || hour == 24 && minute+second+ms > 0 || second == 60 && minute != 59
	return hour, minute, second, ms
}

// fraction gives the whole milliseconds of a fraction of a second.
func (r *isoReader) fraction() (ms int) {
	if !r.take(".,") {
		return 0
	}
	count := r.digits()
	ms, _ = strconv.Atoi((r.rest[:min(count, 3)] + "000")[:3])
	r.rest, r.failed = r.rest[count:], r.failed || count == 0
	return ms
}

// offset reads Z, ±HH:MM, ±HHMM or ±HH, which a space may precede, as minutes east of UTC.
func (r *isoReader) offset() int {
	if r.rest == "" {
		return 0
	}
	r.take(" ")
	if r.take("Zz") {
		return 0
	}
	sign, signed := r.sign()
	r.failed = r.failed || !signed
	minutes := 60 * r.field("", 2, 0, 23)
	if r.take(":") || r.rest != "" {
		minutes += r.field("", 2, 0, 59)
	}
	return sign * minutes
}
