// Package accents is what generated code calls for text::strip_diacritics.
package accents

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/accents"
)

func Strip(t core.Thread, text core.Value) (core.Value, *core.Halt) { return accents.Strip(t, text) }
