// Package regex is what generated code calls for a pattern that can be matched in linear time.
package regex

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/regex"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

func IsLinear(source string) bool { return regex.IsLinear(source) }

func Linear(source core.Value) text.Pattern { return regex.Linear(source) }

func Groups(source string) int { return regex.Groups(source) }

// Deprecated: generated code no longer uses it.
const MaxSource = regex.MaxSource

// Deprecated: generated code no longer uses it.
func Translate(source string) (string, error) { return regex.Translate(source) }
