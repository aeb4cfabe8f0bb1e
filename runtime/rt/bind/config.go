package bind

import (
	"errors"
	"fmt"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/jsontree"
)

// Config converts a mount's JSON, or nil, for a host's constructor.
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
