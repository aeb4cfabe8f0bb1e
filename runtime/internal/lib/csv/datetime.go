package csv

import (
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
)

// These are the spellings of a date that spreadsheets use beside ISO 8601, as layouts of package time. Those
// of plainDates have only one meaning. The others need the option `dates`, except that a date with points has
// its day first by default.
var (
	plainDates = []string{"2006/1/2", "2006-1-2", "2 Jan 2006", "2-Jan-2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"}
	dayFirst   = []string{"2.1.2006", "2/1/2006", "2-1-2006"}
	monthFirst = []string{"1/2/2006", "1-2-2006", "1.2.2006"}
	clocks     = []string{"", " 15:04", " 15:04:05", " 3:04 PM", " 3:04:05 PM"}
)

// dateReader reads the datetimes of one column. Most cells have the layout of the one above, and many the
// same text, so it tries those first.
type dateReader struct {
	// layout is the last that fitted, or "" for ISO 8601.
	layout string
	text   string
	value  core.Value
}

// read converts a cell that is not empty, or says why it is no date.
func (d *dateReader) read(o *options, text string) (v core.Value, problem string) {
	if text == d.text {
		return d.value, ""
	}
	v, ok := readAs(d.layout, text)
	if !ok {
		d.layout, ok = layoutOfDate(o, text)
		if !ok {
			return v, whyNoDate(o, text)
		}
		v, _ = readAs(d.layout, text)
	}
	d.text, d.value = text, v
	return v, ""
}

func readAs(layout, text string) (v core.Value, ok bool) {
	if layout == "" {
		v, h := dates.ParseDatetime(core.String(text))
		return v, h == nil
	}
	at, err := time.Parse(layout, text)
	v, h := core.ForeignTime(at)
	return v, err == nil && h == nil
}

func layoutOfDate(o *options, text string) (layout string, ok bool) {
	if _, ok := readAs("", text); ok {
		return "", true
	}
	switch o.dates {
	case "dmy":
		return firstFitting(text, dayFirst, plainDates)
	case "mdy":
		return firstFitting(text, monthFirst, plainDates)
	}
	return firstFitting(text, dayFirst[:1], plainDates)
}

func whyNoDate(o *options, text string) string {
	if _, ok := firstFitting(text, dayFirst, monthFirst); ok && o.dates == "" {
		return `needs the option dates: "dmy" or dates: "mdy", to say whether the day or the month comes first`
	}
	return `is not a date that exists, written like 2024-01-31 or 2024-01-31 17:30, with all four digits of its year`
}

func firstFitting(text string, one, other []string) (layout string, ok bool) {
	for _, date := range slices.Concat(one, other) {
		for _, clock := range clocks {
			if _, ok := readAs(date+clock, text); ok {
				return date + clock, true
			}
		}
	}
	return "", false
}
