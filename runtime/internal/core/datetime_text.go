package core

import (
	"fmt"
	"strings"
	"time"
)

// FormatTime formats a time by a layout of package time. If the layout starts with the year, a year outside 0
// to 9999 is written as ISO 8601 has it, with a sign and six digits.
func FormatTime(at time.Time, layout string) string {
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

// Timestamp returns the text that a datetime interpolates as: ISO 8601 in UTC, always with milliseconds.
func Timestamp(v Value) string {
	return FormatTime(NativeTime(v), time.DateOnly+"T"+time.TimeOnly+".000Z")
}
