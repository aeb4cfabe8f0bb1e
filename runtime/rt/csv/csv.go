// Package csv is what generated code calls for csv::parse, csv::rows and csv::format.
package csv

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/csv"
)

func Format(t core.Thread, source, given core.Value) (core.Value, *core.Halt) {
	return csv.Format(t, source, given)
}

func Parse(t core.Thread, text, given core.Value) (core.Value, *core.Halt) {
	return csv.Parse(t, text, given)
}

func Rows(lines, given core.Value) (core.Value, *core.Halt) { return csv.Rows(lines, given) }
