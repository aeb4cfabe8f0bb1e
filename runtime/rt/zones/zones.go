// Package zones is what generated code calls for time::, and for the methods that read the local zone.
package zones

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/zones"
)

func Format(t core.Thread, datetime, pattern, zone core.Value) (core.Value, *core.Halt) {
	return zones.Format(t, datetime, pattern, zone)
}

func Parse(text, pattern, name core.Value) (core.Value, *core.Halt) {
	return zones.Parse(text, pattern, name)
}

func ISO(datetime, zone core.Value) (core.Value, *core.Halt) { return zones.ISO(datetime, zone) }

func Date(datetime, zone core.Value) (core.Value, *core.Halt) { return zones.Date(datetime, zone) }

func Clock(datetime, zone core.Value) (core.Value, *core.Halt) { return zones.Clock(datetime, zone) }

func Offset(t core.Thread, zone, datetime core.Value) (float64, *core.Halt) {
	return zones.Offset(t, zone, datetime)
}

func Names() core.Value { return zones.Names() }

func Add(datetime, length, zone core.Value) (core.Value, *core.Halt) {
	return zones.Add(datetime, length, zone)
}

func SubtractIn(datetime, length, zone core.Value) (core.Value, *core.Halt) {
	return zones.Subtract(datetime, length, zone)
}

func StartOf(datetime, unit, zone core.Value) (core.Value, *core.Halt) {
	return zones.StartOf(datetime, unit, zone)
}

func DaysBetween(from, to, zone core.Value) (float64, *core.Halt) {
	return zones.DaysBetween(from, to, zone)
}

func LocalOffset(t core.Thread, v core.Value) float64 { return zones.LocalOffset(t, v) }

func LocalISO(t core.Thread, v core.Value) (core.Value, *core.Halt) { return zones.LocalISO(t, v) }

func LocalDate(t core.Thread, v core.Value) (core.Value, *core.Halt) { return zones.LocalDate(t, v) }

func LocalClock(t core.Thread, v core.Value) (core.Value, *core.Halt) { return zones.LocalClock(t, v) }

func PatternDoubt(source string, reading bool) string { return zones.PatternDoubt(source, reading) }

// Deprecated: generated code calls SubtractIn instead.
func Subtract(datetime, length core.Value) (core.Value, *core.Halt) {
	return zones.Subtract(datetime, length, core.Unset())
}
