package json

import (
	"context"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// ForeignJSON boxes JSON from Go, such as a json.RawMessage, as json::parse reads it. Empty data gives nil.
// The dict of an object keeps the bytes as its origin, since it has lost their nulls and the order of their
// keys.
func ForeignJSON[T ~[]byte](data T) (core.Value, *core.Halt) {
	if len(data) == 0 {
		return core.Nil(), nil
	}
	// During a host call another task may hold the lock of the caller's run, so the parsing has a run of its own.
	v, h := core.Run(context.Background(), new(core.Options), func(t core.Thread) (core.Value, *core.Halt) { return ReadJSON(t, core.ForeignString(string(data))) })
	if h != nil || !v.Is(core.KindDict) || core.IsTable(v) || core.SizeOf(v) > core.MaxKeysWithOrigins {
		return v, h
	}
	return core.WithOrigin(core.Dict(slices.Clone(core.BlockOf(v))...), slices.Clone(data), false), nil
}
