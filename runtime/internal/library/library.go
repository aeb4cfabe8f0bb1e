// Package library is what the packages behind time:: and text:: share.
package library

import (
	"fmt"
	"math"

	"github.com/rillc/rillc/runtime/rt"
)

// Provider is the name of an extension, whose failures are a host's where it is mounted.
type Provider string

// The providers.
const (
	Datetime Provider = "datetime"
	Text     Provider = "text"
)

// Refuse makes an #INVALID_INPUT with a kind in its payload.
func (p Provider) Refuse(kind, format string, args ...any) *rt.Halt {
	payload := rt.DictOf([]rt.Value{rt.ASCII("kind")}, []rt.Value{rt.ASCII(kind)})
	return rt.Failure(rt.CodeInvalidInput, fmt.Sprintf(format, args...), string(p), payload, nil)
}

// Count checks that an argument of a text function is a whole number of 1 or more.
func Count(n float64, name, kind string) (int, *rt.Halt) {
	if n < 1 || n != math.Trunc(n) {
		return 0, Text.Refuse(kind, "%s must be a whole number, 1 or more, but is %s", name, rt.Number(n))
	}
	return int(min(n, math.MaxInt32)), nil
}

// Flag gives an optional bool.
func Flag(v rt.Value, fallback bool) bool {
	if v.Is(rt.KindBool) {
		return v.Bool()
	}
	return fallback
}

// NumberOr gives an optional number.
func NumberOr(v rt.Value, fallback float64) float64 {
	if v.Is(rt.KindNumber) {
		return v.Number()
	}
	return fallback
}

// String boxes a text that a function has made, within the run's limits.
func String(t rt.Thread, text string) (rt.Value, *rt.Halt) {
	if h := t.Allocate(len(text), len(text)); h != nil {
		return rt.Value{}, h
	}
	return rt.ForeignString(text), nil
}
