package json

import (
	"context"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// ForeignJSON boxes the value of some JSON as json::parse does. No bytes at all are nil. The dict
// of an object has the bytes as its origin, since it lacks their nulls and their order.
func ForeignJSON[T ~[]byte](data T) (core.Value, *core.Halt) {
	if len(data) == 0 {
		return core.Nil(), nil
	}
	// The caller's run may be in other hands during a host call, so parsing has a run of its own.
	v, h := core.Run(context.Background(), new(core.Options), func(t core.Thread) (core.Value, *core.Halt) { return ReadJSON(t, core.ForeignString(string(data))) })
	if h != nil || !v.Is(core.KindDict) || core.IsTable(v) || core.SizeOf(v) > core.MaxKeysWithOrigins {
		return v, h
	}
	return core.WithOrigin(core.Dict(slices.Clone(core.BlockOf(v))...), slices.Clone(data), false), nil
}
