package core

import (
	"fmt"
	"strings"
	"time"
)

// FormatTime writes a year outside 0 to 9999 as ISO 8601 does, with a sign and six digits.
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

// Timestamp is a datetime as it interpolates, always with milliseconds.
func Timestamp(v Value) string {
	return FormatTime(NativeTime(v), time.DateOnly+"T"+time.TimeOnly+".000Z")
}
