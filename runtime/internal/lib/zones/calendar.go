package zones

import (
	"math"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// A wall time is what a zone's clocks show, held as the time in UTC that shows the same. Every day of UTC has
// 24 hours, so the calendar's arithmetic is done there, and firstShowing then finds the moment in the zone.

func wallOf(at time.Time) time.Time {
	_, seconds := at.Zone()
	return at.UTC().Add(time.Duration(seconds) * time.Second)
}

// firstShowing returns the first moment at which a zone's clocks show a wall time. If they skip that time,
// exists is false, and the moment is the one at which they would have shown it had they not been changed.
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

// Add is `time::add`. The zone may be Unset.
func Add(datetime, length, zone core.Value) (core.Value, *core.Halt) {
	return shift(datetime, core.AsDuration(length), zone, 1)
}

// Subtract is `time::subtract`. The zone may be Unset.
func Subtract(datetime, length, zone core.Value) (core.Value, *core.Halt) {
	return shift(datetime, core.AsDuration(length), zone, -1)
}

// shift moves a datetime in a direction, which is 1 or -1. As `.add` does, it applies the months first, and
// takes the last day of a month that is too short for the day.
func shift(datetime core.Value, length core.Duration, zone core.Value, direction int) (core.Value, *core.Halt) {
	// These are further than the calendar reaches, and fit an int of 32 bits.
	const tooManyMonths, tooManyDays = 1 << 23, 1 << 28
	at, h := within(datetime, zone)
	if h != nil {
		return core.Value{}, h
	}
	months, days := direction*int(min(length.Months, tooManyMonths)), direction*int(min(length.Days(), tooManyDays))
	// Without this test, the second of two moments that show one time would become the first.
	if months != 0 || days != 0 {
		wall := wallOf(at)
		lastDay := time.Date(wall.Year(), wall.Month()+time.Month(months)+1, 0, 0, 0, 0, 0, time.UTC).Day()
		at, _ = firstShowing(wall.AddDate(0, months, days-max(wall.Day()-lastDay, 0)), at.Location())
	}
	return core.DatetimeAt(float64(at.UnixMilli()) + math.Copysign(core.Mod(length.Fixed, core.MsPerDay), float64(direction)))
}

// StartOf is `time::start_of`. The zone may be Unset.
func StartOf(datetime, unit, zone core.Value) (core.Value, *core.Halt) {
	at, h := within(datetime, zone)
	if h != nil {
		return core.Value{}, h
	}
	year, month, day := at.Date()
	switch unit.Text() {
	case "day":
	case "week":
		day -= (int(at.Weekday()) + 6) % 7
	case "month":
		day = 1
	case "year":
		month, day = time.January, 1
	default:
		return core.Value{}, provider.Datetime.Refuse("unknown_unit", `the unit must be "day", "week", "month" or "year", not %.80q`, unit.Text())
	}
	start, exists := firstShowing(time.Date(year, month, day, 0, 0, 0, 0, time.UTC), at.Location())
	if !exists {
		// The clocks skip midnight, so the day starts when they are changed.
		start, _ = start.In(at.Location()).ZoneBounds()
	}
	return core.ForeignTime(start)
}

// DaysBetween is `time::days_between`. The zone may be Unset.
func DaysBetween(from, to, name core.Value) (float64, *core.Halt) {
	zone, h := zoneOf(name)
	if h != nil {
		return 0, h
	}
	dayNumber := func(datetime core.Value) int64 {
		year, month, day := core.NativeTime(datetime).In(zone).Date()
		return time.Date(year, month, day, 0, 0, 0, 0, time.UTC).UnixMilli() / core.MsPerDay
	}
	return float64(dayNumber(to) - dayNumber(from)), nil
}
