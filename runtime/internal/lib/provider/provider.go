// Package provider has what the functions of time:: and text:: share. They can also be mounted as the
// extensions datetime and text, so they fail as the host functions of those would: with the extension's name
// as the provider, and a kind in the payload. The package makes those failures, and checks arguments and
// results.
package provider

import (
	"fmt"
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Name is the name of an extension, as `.!provider` of its failures gives it.
type Name string

// The providers.
const (
	Datetime Name = "datetime"
	Text     Name = "text"
)

// Refuse returns a catchable #INVALID_INPUT from this provider, with kind in its payload.
func (p Name) Refuse(kind, format string, args ...any) *core.Halt {
	payload := core.DictOf([]core.Value{core.ASCII("kind")}, []core.Value{core.ASCII(kind)})
	return core.Failure(core.CodeInvalidInput, fmt.Sprintf(format, args...), string(p), payload, nil)
}

// Count converts the argument of a text function that must be a whole number of 1 or more. For any other it
// returns a failure of the given kind, whose message has the argument's name.
func Count(n float64, name, kind string) (int, *core.Halt) {
	if n < 1 || n != math.Trunc(n) {
		return 0, Text.Refuse(kind, "%s must be a whole number, 1 or more, but is %s", name, core.Number(n))
	}
	return int(min(n, math.MaxInt32)), nil
}

// BoolOr unboxes an optional bool, and returns fallback if it was left out.
func BoolOr(v core.Value, fallback bool) bool {
	if v.Is(core.KindBool) {
		return v.Bool()
	}
	return fallback
}

// NumberOr unboxes an optional number, and returns fallback if it was left out.
func NumberOr(v core.Value, fallback float64) float64 {
	if v.Is(core.KindNumber) {
		return v.Number()
	}
	return fallback
}

// Result boxes the text that a function has made, and charges the run for it. It halts if the text is too
// large.
func Result(t core.Thread, text string) (core.Value, *core.Halt) {
	if h := t.Allocate(len(text), len(text)); h != nil {
		return core.Value{}, h
	}
	return core.ForeignString(text), nil
}
