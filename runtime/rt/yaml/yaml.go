// Package yaml is what generated code calls for yaml::parse.
package yaml

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/yaml"
)

func Parse(t core.Thread, text, options core.Value) (core.Value, *core.Halt) {
	return yaml.Parse(t, text, options)
}
