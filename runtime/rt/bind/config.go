package bind

import (
	"errors"
	"fmt"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/jsontree"
)

// Config decodes a mount's JSON into the parameter type of a host's constructor, by the rules for any other
// argument. Empty text stands for {}.
func Config[T any](text []byte, convert func(Call, core.Value) (T, *core.Halt)) (config T, err error) {
	if len(text) == 0 {
		text = []byte("{}")
	}
	decoded, err := jsontree.Parse(text)
	if err != nil {
		return config, fmt.Errorf("config: %w", err)
	}
	v, h := fromAny(decoded)
	if h == nil {
		config, h = convert(Call{}, v)
	}
	if h != nil {
		return config, errors.New(h.Message())
	}
	return config, nil
}
