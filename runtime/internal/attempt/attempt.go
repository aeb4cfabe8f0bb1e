// Package attempt lets a host reach the journal of the run that called it, through the call's context. It does
// not import package journal, so a host that uses it links no journal into a binary that has none.
package attempt

import "context"

// Call is one host call of a run that has a journal.
type Call interface {
	// Key is the same for every attempt at the call, and differs from that of any other call.
	Key() string
	// Turn runs a part of the call that a later attempt need not repeat, such as one reply of a model. If the
	// journal has that part, Turn passes its recorded text to emit and decodes reply from it. Otherwise it calls
	// ask, which emits pieces of text and fills in reply, and records both. The reply must be a pointer that
	// encoding/json can write and read.
	Turn(ctx context.Context, reply any, emit func(string) bool, ask func(emit func(string) bool) error) error
	// Settle is called before a result that the stopping of this process may have caused, such as the death of a child.
	// If the process is stopping, it returns only once nothing more is recorded. Signalled says that a signal has ended
	// the child, and makes it wait a moment for the same signal to reach this process.
	Settle(ctx context.Context, signalled bool)
}

// Metered is a reply of a turn that knows its cost.
type Metered interface{ Tokens() (input, output int64) }

type key struct{}

// With gives a context that carries call.
func With(ctx context.Context, call Call) context.Context { return context.WithValue(ctx, key{}, call) }

// From gives the call that a context carries, or nil.
func From(ctx context.Context) Call {
	call, _ := ctx.Value(key{}).(Call)
	return call
}
