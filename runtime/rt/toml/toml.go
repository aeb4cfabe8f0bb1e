// Package toml is what generated code calls for toml::parse.
package toml

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/toml"
)

func Parse(t core.Thread, text, options core.Value) (core.Value, *core.Halt) {
	return toml.Parse(t, text, options)
}
