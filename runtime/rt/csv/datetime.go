package csv

import (
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/rt"
)

// The spellings of a date that spreadsheets use beside ISO 8601. Those of the first list have one meaning.
var (
	plainDates = []string{"2006/1/2", "2006-1-2", "2.1.2006", "2 Jan 2006", "2-Jan-2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"}
	dayFirst   = []string{"2/1/2006", "2-1-2006"}
	monthFirst = []string{"1/2/2006", "1-2-2006", "1.2.2006"}
	clocks     = []string{"", " 15:04", " 15:04:05", " 3:04 PM", " 3:04:05 PM"}
)

func readDatetime(o *options, text string) (v rt.Value, problem string) {
	v, h := rt.ParseDatetime(rt.String(text))
	if h == nil {
		return v, ""
	}
	var chosen []string
	switch o.dates {
	case "dmy":
		chosen = dayFirst
	case "mdy":
		chosen = monthFirst
	}
	if v, ok := readAny(text, chosen, plainDates); ok {
		return v, ""
	}
	if _, ok := readAny(text, dayFirst, monthFirst); ok && o.dates == "" {
		return v, `needs the option dates: "dmy" or dates: "mdy", to say whether the day or the month comes first`
	}
	return v, `is not a date that exists, written like 2024-01-31 or 2024-01-31 17:30, with all four digits of its year`
}

func readAny(text string, lists ...[]string) (v rt.Value, ok bool) {
	candidates := clocks[:1]
	if strings.Contains(text, ":") {
		candidates = clocks[1:]
	}
	for _, dates := range lists {
		for _, date := range dates {
			for _, clock := range candidates {
				if at, err := time.Parse(date+clock, text); err == nil {
					v, h := rt.ForeignTime(at)
					return v, h == nil
				}
			}
		}
	}
	return v, false
}
