package timepattern

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// ErrMismatch is the error for text that does not have the form of the pattern. Like the other errors of Read,
// it goes on from the text, in a sentence that starts with that.
var ErrMismatch = errors.New("does not fit the pattern")

// HasOffset tells whether the text of a time gives its offset from UTC.
func (p *Pattern) HasOffset() bool { return p.has[offset] }

// HasHour tells whether the text of a time gives its hour.
func (p *Pattern) HasHour() bool { return p.has[hour] || p.has[hour12] }

// Read returns the time that a text shows: at its offset if it has one, and otherwise as if it were in UTC.
func (p *Pattern) Read(text string) (time.Time, error) {
	var values fields
	var seen [fieldCount]bool
	r := reader{rest: text}
	for i, piece := range p.pieces {
		n := 0
		switch {
		case piece.field == literal:
			r.require(r.take(piece.text))
		case piece.names != nil:
			n = r.name(piece.names)
		case piece.field == offset:
			n = r.offset()
		case piece.digits == 1:
			reserved, _ := p.digitsAfter(i)
			n = r.unpadded(reserved)
		case piece.digits == yearDigits:
			n = r.year()
		default:
			n = r.number(piece.digits)
		}
		if r.failed || seen[piece.field] && values[piece.field] != n {
			return time.Time{}, ErrMismatch
		}
		values[piece.field], seen[piece.field] = n, true
	}
	if r.rest != "" {
		return time.Time{}, ErrMismatch
	}
	at := p.timeOf(values)
	return at, p.contradiction(values, fieldsOf(at))
}

// digitsAfter counts the digits that directly follow a piece. It stops at a token of one or two digits, and
// returns that too.
func (p *Pattern) digitsAfter(i int) (count int, unpadded string) {
	for _, next := range p.pieces[i+1:] {
		switch leading := bytescan.SkipDigits(next.text, 0); {
		case next.digits == 1:
			return count, next.text
		case next.digits > 0:
			count += next.digits
		case leading < len(next.text):
			return count + leading, ""
		default:
			count += leading
		}
	}
	return count, ""
}

// firstOf1900s is the least year of two digits that is in the 20th century, as in POSIX.
const firstOf1900s = 69

// timeOf makes a time of the fields that were read. One that is out of range carries over, which
// contradiction then finds.
func (p *Pattern) timeOf(values fields) time.Time {
	valueOr := func(f field, fallback int) int {
		if p.has[f] {
			return values[f]
		}
		return fallback
	}
	y := valueOr(isoYear, 1970)
	if p.has[shortYear] {
		y = 1900 + firstOf1900s + (values[shortYear]+100-firstOf1900s)%100
	}
	y = valueOr(year, y)
	m, d := valueOr(month, 1), valueOr(day, 1)
	weekdayOf := func(day int) int { return fieldsOf(time.Date(y, time.Month(m), day, 0, 0, 0, 0, time.UTC))[weekday] }
	switch {
	case p.has[isoWeek] && (!p.has[month] || !p.has[day]), p.has[isoYear] && !p.has[month] && !p.has[day]:
		// The 4th of January is always in the first week.
		y, m = valueOr(isoYear, y), 1
		d = 4 - weekdayOf(4) + 7*(valueOr(isoWeek, 1)-1) + valueOr(weekday, 1)
	case p.has[weekday] && !p.has[day]:
		d += (values[weekday] + 7 - weekdayOf(1)) % 7
	}
	h := values[hour12]
	if p.has[meridiem] {
		h = h%12 + 12*(values[meridiem]-1)
	}
	zone := time.UTC
	if values[offset] != 0 {
		zone = time.FixedZone("", 60*values[offset])
	}
	return time.Date(y, time.Month(m), d, valueOr(hour, h), values[minute], values[second], values[millisecond]*int(time.Millisecond), zone)
}

// contradiction holds what was read to the fields of the time that was made of it.
func (p *Pattern) contradiction(read, made fields) error {
	for f := literal + 1; f < fieldCount; f++ {
		if p.has[f] && f != weekday && read[f] != made[f] {
			return errors.New("is a day or a time that does not exist")
		}
	}
	// Without its year and month, a day can fall on any weekday.
	if p.has[weekday] && read[weekday] != made[weekday] && p.has[month] && (p.hasYear() || p.has[isoYear]) {
		return fmt.Errorf("has the wrong weekday: that day is a %s", time.Weekday(made[weekday]%7))
	}
	return nil
}

// reader takes the pieces of a text in turn. One that is not there sets failed.
type reader struct {
	rest   string
	failed bool
}

func (r *reader) require(holds bool) { r.failed = r.failed || !holds }

func (r *reader) take(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

func (r *reader) digits() int { return bytescan.SkipDigits(r.rest[:min(len(r.rest), mostDigits)], 0) }

// mostDigits bounds how far a run of digits is followed, which is further than any real time's.
const mostDigits = 64

func (r *reader) number(digits int) (n int) {
	if digits < 1 || r.digits() < digits {
		r.failed = true
		return 0
	}
	for _, digit := range []byte(r.rest[:digits]) {
		n = 10*n + int(digit-'0')
	}
	r.rest = r.rest[digits:]
	return n
}

// unpadded reads one or two digits, and leaves those that are reserved for the next pieces. One digit may be
// padded with a space, as in a syslog's "Mar  5".
func (r *reader) unpadded(reserved int) int {
	if r.take(" ") {
		return r.number(1)
	}
	return r.number(min(r.digits()-reserved, 2))
}

// sign reads a plus or a minus as 1 or -1, and gives 0 if there is neither.
func (r *reader) sign() int {
	switch {
	case r.take("+"):
		return 1
	case r.take("-"):
		return -1
	}
	return 0
}

func (r *reader) year() int {
	if sign := r.sign(); sign != 0 {
		return sign * r.number(expandedYearDigits)
	}
	return r.number(yearDigits)
}

// name reads one of some names in any case, and gives its place, from 1.
func (r *reader) name(names []string) int {
	for i, name := range names {
		if len(r.rest) >= len(name) && strings.EqualFold(r.rest[:len(name)], name) {
			r.rest = r.rest[len(name):]
			return i + 1
		}
	}
	r.failed = true
	return 0
}

// offset reads +0100, +01:00, +01 or a name of UTC, as minutes.
func (r *reader) offset() int {
	if r.take("Z") || r.take("UTC") || r.take("GMT") {
		return 0
	}
	sign, hours, minutes := r.sign(), r.number(2), 0
	if r.take(":") || r.digits() > 0 {
		minutes = r.number(2)
	}
	r.require(sign != 0 && hours < 24 && minutes < 60)
	return sign * (60*hours + minutes)
}
