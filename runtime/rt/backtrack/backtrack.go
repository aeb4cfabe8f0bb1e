// Package backtrack is what generated code calls for a pattern that needs backtracking, or is computed.
package backtrack

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/backtrack"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

func Literal(source core.Value) text.Pattern { return backtrack.Literal(source) }

func Dynamic(source core.Value) text.Pattern { return backtrack.Dynamic(source) }
