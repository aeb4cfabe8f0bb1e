package csv

import (
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
)

// These are the spellings of a date that spreadsheets use beside ISO 8601, as layouts of package time. Those
// of plainDates have only one meaning. The others need the option `dates`, except that a date with points and a
// whole year has its day first by default. Package time takes 69 for the first year of the 1900s.
var (
	plainDates = []string{
		"2006/1/2", "2006-1-2", "2006.1.2", "2006.1.2.", "2 Jan 2006", "2-Jan-2006", "2/Jan/2006", "2 January 2006",
		"Jan 2, 2006", "Jan 2 2006", "January 2, 2006", "January 2 2006",
	}
	dayFirst   = []string{"2.1.2006", "2/1/2006", "2-1-2006", "2.1.06", "2/1/06", "2-1-06"}
	monthFirst = []string{"1/2/2006", "1-2-2006", "1.2.2006", "1/2/06", "1-2-06", "1.2.06"}
	yearFirst  = []string{"06/1/2", "06-1-2", "06.1.2", "06-Jan-2"}
	namedMonth = []string{"2 Jan 06", "2-Jan-06", "2/Jan/06", "2 January 06", "Jan 2, 06", "January 2, 06"}

	clocks = []string{
		"15:04", "15:04:05", "3:04PM", "3:04:05PM", "3PM",
		"15:04Z07:00", "15:04:05Z07:00", "3:04PMZ07:00", "3:04:05PMZ07:00", "15:04Z0700", "15:04:05Z0700", "3:04PMZ0700", "3:04:05PMZ0700",
	}
)

// layoutsOfDates returns the spellings that are read under a value of the option `dates`, in groups.
func layoutsOfDates(order string) [3][]string {
	switch order {
	case "dmy":
		return [3][]string{dayFirst, plainDates, namedMonth}
	case "mdy":
		return [3][]string{monthFirst, plainDates, namedMonth}
	case "ymd":
		return [3][]string{yearFirst, plainDates}
	}
	return [3][]string{dayFirst[:1], plainDates}
}

// dateReader reads the datetimes of one column. Most cells have the layout of the one above, and many the
// same text, so it tries those first.
type dateReader struct {
	// layout is the last that fitted a date, or "" for ISO 8601, and clock the last that fitted a time of day.
	layout, clock string
	text          string
	value         core.Value
}

// read converts a cell that is not empty, or says why it is no date.
func (d *dateReader) read(o *options, text string) (v core.Value, problem string) {
	if text == d.text {
		return d.value, ""
	}
	v, ok := d.parse(o.dates, text)
	switch {
	case ok:
		d.text, d.value = text, v
		return v, ""
	case o.dates == "" && isDate(text):
		return v, `needs the option dates: "dmy" or dates: "mdy", or else "ymd", to say whether the day, the month or the year comes first`
	}
	return v, `is not a date that exists, written like 2024-01-31 or 2024-01-31 17:30`
}

// isDate tells whether a cell is a date under any value of the option `dates`.
func isDate(cell string) bool {
	return len(cell) >= len("1/1/30") && len(cell) <= longestLabel && hasDigit(cell) && slices.ContainsFunc([]string{"dmy", "mdy", "ymd"}, func(order string) bool {
		_, ok := new(dateReader).parse(order, cell)
		return ok
	})
}

func (d *dateReader) parse(order, text string) (v core.Value, ok bool) {
	if d.layout != "" {
		v, ok = d.parseSpelled(text, [3][]string{{d.layout}})
		if ok {
			return v, true
		}
	}
	if v, h := dates.ParseDatetime(core.String(text)); h == nil {
		d.layout = ""
		return v, true
	}
	return d.parseSpelled(text, layoutsOfDates(order))
}

// parseSpelled reads a date in one of some layouts, and the time of day that may follow it.
func (d *dateReader) parseSpelled(text string, layouts [3][]string) (v core.Value, ok bool) {
	date, clock := cutClock(text)
	for _, group := range layouts {
		for _, layout := range group {
			day, err := time.Parse(layout, date)
			if err != nil {
				continue
			}
			sinceMidnight, ok := d.parseClock(clock)
			v, h := core.ForeignTime(day.Add(sinceMidnight))
			d.layout = layout
			return v, ok && h == nil
		}
	}
	return v, false
}

// parseClock returns how long after midnight in UTC a time of day is.
func (d *dateReader) parseClock(clock string) (sinceMidnight time.Duration, ok bool) {
	if clock == "" {
		return 0, true
	}
	at, err := time.ParseInLocation(d.clock, clock, time.UTC)
	for i := 0; err != nil && i < len(clocks); i++ {
		d.clock = clocks[i]
		at, err = time.ParseInLocation(d.clock, clock, time.UTC)
	}
	return at.Sub(time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)), err == nil
}

// cutClock splits a text before its time of day, and spells that as the layouts of clocks do: in capitals, with
// no spaces, and with no name for UTC.
func cutClock(text string) (date, clock string) {
	text = strings.TrimSuffix(strings.TrimSuffix(text, " UTC"), " GMT")
	hourEnd := strings.IndexByte(text, ':')
	if hourEnd < 0 {
		hourEnd = len(strings.TrimRight(text, "aApPmM. "))
		if !strings.ContainsAny(text[hourEnd:], "mM") {
			return text, ""
		}
	}
	start := len(strings.TrimRight(text[:hourEnd], "0123456789"))
	date, clock = strings.TrimRight(text[:start], " ,T"), text[start:]
	if clock[len(clock)-1] > '9' || strings.Contains(clock, " ") {
		clock = strings.Join(strings.Fields(strings.ToUpper(clock)), "")
		for _, form := range [...][2]string{{".M.", "M"}, {"UTC+", "+"}, {"UTC-", "-"}, {"GMT+", "+"}, {"GMT-", "-"}} {
			clock = strings.Replace(clock, form[0], form[1], 1)
		}
	}
	return date, clock
}
