package call

import (
	"errors"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/rill"
)

// ParseJSON reads JSON as json::parse does: a null field is left out, and any other null is nil.
func ParseJSON(data []byte) (rill.Value, error) {
	value, h := json.ReadJSON(core.Thread{}, core.ForeignString(string(data)))
	if h != nil {
		return rill.Value{}, errors.New(h.Message())
	}
	return rill.Value(value), nil
}

// ParseExactJSON reads JSON without losing anything: each object becomes an ordered, and keeps its null fields.
func ParseExactJSON(data []byte) (rill.Value, error) {
	exact := rill.Dict(map[string]rill.Value{"exact": rill.Bool(true)})
	value, h := json.ReadJSONWith(core.Thread{}, core.ForeignString(string(data)), core.Value(exact))
	if h != nil {
		return rill.Value{}, errors.New(h.Message())
	}
	return rill.Value(value), nil
}
