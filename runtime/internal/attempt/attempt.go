// Package attempt is what a host can learn from its context about the journal of the run that
// called it. It imports nothing, so that hosts link no journal.
package attempt

import "context"

// Call is one host call of a run that has a journal.
type Call interface {
	// Key is the same for every attempt at the call, and differs from that of any other call.
	Key() string
	// Turn is a part of the call that another attempt need not repeat. Ask hands pieces of text
	// to emit, and fills in reply. The reply must be fit for encoding/json.
	Turn(ctx context.Context, reply any, emit func(string) bool, ask func(emit func(string) bool) error) error
}

type key struct{}

// With gives a context that carries call.
func With(ctx context.Context, call Call) context.Context { return context.WithValue(ctx, key{}, call) }

// From gives the call that a context carries, or nil.
func From(ctx context.Context) Call {
	call, _ := ctx.Value(key{}).(Call)
	return call
}
