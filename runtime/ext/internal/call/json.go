package call

import (
	"errors"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// ParseJSON reads JSON as json::parse does: a null field is left out, and any other null is nil.
func ParseJSON(data []byte) (rill.Value, error) {
	value, h := rt.ReadJSON(rt.Thread{}, rt.ForeignString(string(data)))
	if h != nil {
		return rill.Value{}, errors.New(h.Message())
	}
	return rill.Value(value), nil
}

// ParseExactJSON gives each object as an ordered, with its nulls.
func ParseExactJSON(data []byte) (rill.Value, error) {
	exact := rill.Dict(map[string]rill.Value{"exact": rill.Bool(true)})
	value, h := rt.ReadJSONWith(rt.Thread{}, rt.ForeignString(string(data)), rt.Value(exact))
	if h != nil {
		return rill.Value{}, errors.New(h.Message())
	}
	return rill.Value(value), nil
}
