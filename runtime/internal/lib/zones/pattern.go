package zones

import (
	"fmt"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// The parts of a time, in the order of tokens.
const (
	year = iota
	month
	day
	hour
	minute
	second
	millisecond
	literal
)

// tokens has the token of a pattern for each part. Each is as long as the digits that it stands for.
var tokens = [literal]string{"YYYY", "MM", "DD", "HH", "mm", "ss", "SSS"}

type parts [literal]int

func partsOf(at time.Time) parts {
	y, m, d := at.Date()
	h, mins, s := at.Clock()
	return parts{y, int(m), d, h, mins, s, at.Nanosecond() / int(time.Millisecond)}
}

func isLetter(c rune) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// nextToken returns the token that a pattern starts with and its part, or literal for one byte that stands
// for itself. A letter that is in no token halts, except for the T of ISO 8601, and for its Z if the zone is
// UTC.
func nextToken(pattern string, zone *time.Location) (part int, text string, h *core.Halt) {
	for part, token := range tokens {
		if strings.HasPrefix(pattern, token) {
			return part, token, nil
		}
	}
	c := pattern[0]
	if !isLetter(rune(c)) || c == 'T' || c == 'Z' && zone == time.UTC {
		return literal, pattern[:1], nil
	}
	unknown := pattern[:len(pattern)-len(strings.TrimLeft(pattern, pattern[:1]))]
	return 0, "", provider.Datetime.Refuse("unknown_format_token", "%.20q is no token of a pattern; the tokens are %s", unknown, strings.Join(tokens[:], ", "))
}

// appendYear appends a year of four digits. One outside 0 to 9999 is written as ISO 8601 has it, with a sign
// and six digits.
func appendYear(text []byte, year int) []byte {
	if year < 0 || year > 9999 {
		return fmt.Appendf(text, "%+07d", year)
	}
	return appendDigits(text, year, 4)
}

func appendDigits(text []byte, n, width int) []byte {
	text = append(text, "0000"[:width]...)
	for i := len(text) - 1; n > 0; i, n = i-1, n/10 {
		text[i] += byte(n % 10)
	}
	return text
}

// Format is `time::format`. The zone may be Unset.
func Format(t core.Thread, datetime, pattern, zone core.Value) (core.Value, *core.Halt) {
	at, h := within(datetime, zone)
	if h != nil {
		return core.Value{}, h
	}
	values, text := partsOf(at), make([]byte, 0, 32)
	for rest := pattern.Text(); rest != ""; {
		part, token, h := nextToken(rest, at.Location())
		switch {
		case h != nil:
			return core.Value{}, h
		case part == literal:
			text = append(text, token...)
		case part == year:
			text = appendYear(text, values[year])
		default:
			text = appendDigits(text, values[part], len(token))
		}
		rest = rest[len(token):]
	}
	return provider.Result(t, string(text))
}

// Parse is `time::parse`. The zone may be Unset.
func Parse(text, pattern, name core.Value) (core.Value, *core.Halt) {
	zone, h := zoneOf(name)
	if h != nil {
		return core.Value{}, h
	}
	values, fits, h := read(text.Text(), pattern.Text(), zone)
	if h != nil {
		return core.Value{}, h
	}
	if !fits {
		return core.Value{}, provider.Datetime.Refuse("parse_mismatch", "%.80q does not fit the pattern %.80q", text.Text(), pattern.Text())
	}
	wall := time.Date(values[year], time.Month(values[month]), values[day], values[hour], values[minute], values[second],
		values[millisecond]*int(time.Millisecond), time.UTC)
	if partsOf(wall) != values {
		return core.Value{}, provider.Datetime.Refuse("parse_mismatch", "%.80q is a day or a time that does not exist", text.Text())
	}
	at, exists := firstShowing(wall, zone)
	// Where clocks skip midnight, a day starts at the time that they are put forward to.
	if !exists && strings.Contains(pattern.Text(), tokens[hour]) {
		return core.Value{}, provider.Datetime.Refuse("nonexistent_time", "%.80q does not exist in %s, where the clocks were put forward", text.Text(), zone)
	}
	return core.ForeignTime(at)
}

// read reads the parts of a time from text, and tells whether the text fits the pattern. It goes through the
// whole pattern even after a mismatch, so that a fault in the pattern is reported whatever the text is.
func read(text, pattern string, zone *time.Location) (values parts, fits bool, h *core.Halt) {
	values, fits = parts{year: 1970, month: 1, day: 1}, true
	var seen [literal]bool
	for pattern != "" {
		part, token, h := nextToken(pattern, zone)
		if h != nil {
			return values, false, h
		}
		piece := text[:min(len(token), len(text))]
		text, pattern = text[len(piece):], pattern[len(token):]
		if part == literal {
			fits = fits && piece == token
			continue
		}
		n := 0
		for _, digit := range []byte(piece) {
			n, fits = 10*n+int(digit-'0'), fits && digit-'0' <= 9
		}
		fits = fits && len(piece) == len(token) && (!seen[part] || values[part] == n)
		values[part], seen[part] = n, true
	}
	return values, fits && text == "", nil
}

// firstShowing returns the first moment at which a zone's clocks show the date and time that wall has in UTC.
// If the clocks skip that time, exists is false, and the moment is the one at which they would have shown it
// had they not been changed.
func firstShowing(wall time.Time, zone *time.Location) (at time.Time, exists bool) {
	offsetAt := func(moment time.Time) time.Duration {
		_, seconds := moment.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(wall.Add(-24*time.Hour)), offsetAt(wall.Add(24*time.Hour))
	for _, offset := range []time.Duration{before, offsetAt(wall), after} {
		at = wall.Add(-offset)
		if offsetAt(at) == offset {
			return at, true
		}
	}
	return wall.Add(-before), false
}
