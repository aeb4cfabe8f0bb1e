package json

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// ParseJSON is ReadJSON for generated code that takes every number to be plain, so it rounds.
func ParseJSON(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return readJSON(t, text, mode{rounds: true}, demandAll())
}
