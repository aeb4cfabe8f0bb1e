// Package library is what the packages behind time:: and text:: share.
package provider

import (
	"fmt"
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Provider is the name of an extension, whose failures are a host's where it is mounted.
type Name string

// The providers.
const (
	Datetime Name = "datetime"
	Text     Name = "text"
)

// Refuse makes an #INVALID_INPUT with a kind in its payload.
func (p Name) Refuse(kind, format string, args ...any) *core.Halt {
	payload := core.DictOf([]core.Value{core.ASCII("kind")}, []core.Value{core.ASCII(kind)})
	return core.Failure(core.CodeInvalidInput, fmt.Sprintf(format, args...), string(p), payload, nil)
}

// Count checks that an argument of a text function is a whole number of 1 or more.
func Count(n float64, name, kind string) (int, *core.Halt) {
	if n < 1 || n != math.Trunc(n) {
		return 0, Text.Refuse(kind, "%s must be a whole number, 1 or more, but is %s", name, core.Number(n))
	}
	return int(min(n, math.MaxInt32)), nil
}

// Flag gives an optional bool.
func BoolOr(v core.Value, fallback bool) bool {
	if v.Is(core.KindBool) {
		return v.Bool()
	}
	return fallback
}

// NumberOr gives an optional number.
func NumberOr(v core.Value, fallback float64) float64 {
	if v.Is(core.KindNumber) {
		return v.Number()
	}
	return fallback
}

// String boxes a text that a function has made, within the run's limits.
func Result(t core.Thread, text string) (core.Value, *core.Halt) {
	if h := t.Allocate(len(text), len(text)); h != nil {
		return core.Value{}, h
	}
	return core.ForeignString(text), nil
}
