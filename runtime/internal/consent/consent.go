// Package consent carries the means of asking a call's client for a yes, from the server that has the session to
// the code that needs the answer.
package consent

import "context"

// Asker puts a question to the person behind a client, and waits. It returns true only for a yes.
type Asker func(ctx context.Context, question string) (bool, error)

type key struct{}

// With gives the context of a call whose client can be asked.
func With(ctx context.Context, ask Asker) context.Context { return context.WithValue(ctx, key{}, ask) }

// From gives nil if the call's client cannot be asked.
func From(ctx context.Context) Asker {
	ask, _ := ctx.Value(key{}).(Asker)
	return ask
}
