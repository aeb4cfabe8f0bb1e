package json

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// ParseJSON reads JSON as ReadJSON does, but rounds big integers, since the generated code that calls it
// knows only plain numbers. It is not in package rt because it needs the decoder.
//
// Deprecated: only earlier releases generate calls of it.
func ParseJSON(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return readJSON(t, text, mode{rounds: true}, demandAll())
}
