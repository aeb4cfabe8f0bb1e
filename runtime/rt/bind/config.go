package bind

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Config converts a mount's JSON, or nil, for a host's constructor.
func Config[T any](text []byte, convert func(Call, core.Value) (T, *core.Halt)) (config T, err error) {
	var decoded any
	decoder := json.NewDecoder(strings.NewReader(cmp.Or(string(text), "{}")))
	decoder.UseNumber()
	if err := decoder.Decode(&decoded); err != nil {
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
