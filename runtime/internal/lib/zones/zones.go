// Package zones implements time::, the extension datetime, and the methods such as `.local_iso` that read the
// run's time zone. It embeds the IANA database, so it needs no files on the machine. That is large, which is
// why this package is apart from package dates, and is linked only if a script uses it.
package zones

import (
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
	"github.com/rillc/rillc/runtime/internal/lib/timepattern"
)

// zoneOf returns the zone that a script has named, or UTC for Unset. For an unknown name it halts, and
// suggests a zone if the name is that of its city.
func zoneOf(name core.Value) (*time.Location, *core.Halt) {
	if name.Is(core.KindUnset) {
		return time.UTC, nil
	}
	if zone := find(name.Text()); zone != nil {
		return zone, nil
	}
	hint := `write an IANA name such as "Europe/Oslo"; time::zones() lists them`
	city := "/" + strings.ReplaceAll(strings.TrimSpace(name.Text()), " ", "_")
	for _, file := range carried().File {
		if known := file.Name; len(known) > len(city) && strings.EqualFold(known[len(known)-len(city):], city) {
			hint = `did you mean "` + known + `"?`
			break
		}
	}
	return nil, provider.Datetime.Refuse("unknown_timezone", "there is no time zone %.80q; %s", name.Text(), hint)
}

// within returns a datetime as a time in the named zone.
func within(datetime, name core.Value) (time.Time, *core.Halt) {
	zone, h := zoneOf(name)
	if h != nil {
		return time.Time{}, h
	}
	return core.NativeTime(datetime).In(zone), nil
}

func hoursEast(at time.Time) float64 {
	_, seconds := at.Zone()
	return float64(seconds) / 3600
}

// ISO is `time::iso`. Unlike `.iso`, it has no milliseconds and never a Z.
func ISO(datetime, zone core.Value) (core.Value, *core.Halt) {
	at, h := within(datetime, zone)
	if h != nil {
		return core.Value{}, h
	}
	at = timepattern.WithWholeOffset(at)
	return core.ASCII(string(at.AppendFormat(timepattern.AppendYear(nil, at.Year()), "-01-02T15:04:05-07:00"))), nil
}

// Date is `time::date`.
func Date(datetime, zone core.Value) (core.Value, *core.Halt) {
	at, h := within(datetime, zone)
	return core.ASCII(string(at.AppendFormat(timepattern.AppendYear(nil, at.Year()), "-01-02"))), h
}

// Clock is `time::time`.
func Clock(datetime, zone core.Value) (core.Value, *core.Halt) {
	at, h := within(datetime, zone)
	return core.ASCII(at.Format(time.TimeOnly)), h
}

// Offset is `time::offset`, the hours by which a zone is ahead of UTC at a datetime. That may be Unset, for
// now.
func Offset(t core.Thread, zone, datetime core.Value) (_ float64, h *core.Halt) {
	if datetime.Is(core.KindUnset) {
		if datetime, h = dates.Now(t); h != nil {
			return 0, h
		}
	}
	at, h := within(datetime, zone)
	return hoursEast(at), h
}

// Names is `time::zones`.
func Names() core.Value {
	var list []core.Value
	for _, file := range carried().File {
		list = append(list, core.ASCII(file.Name))
	}
	return core.UniformList(list...)
}

// LocalOffset is `.local_offset`.
func LocalOffset(t core.Thread, v core.Value) float64 {
	return hoursEast(core.NativeTime(v).In(t.Zone()))
}

// LocalISO is `.local_iso`.
func LocalISO(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return dates.ISO(v, core.Number(LocalOffset(t, v)))
}

// LocalDate is `.local_date`.
func LocalDate(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return dates.DateText(v, core.Number(LocalOffset(t, v)))
}

// LocalClock is `.local_time`.
func LocalClock(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return dates.ClockText(v, core.Number(LocalOffset(t, v)))
}
