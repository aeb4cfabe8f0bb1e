package llm

import (
	"context"

	"github.com/rillc/rillc/runtime/internal/attempt"
)

// recordedReply is a Reply as a journal stores it. Inputs has the Input of each part, which need
// not be valid JSON.
type recordedReply struct {
	Reply  Reply    `json:"reply"`
	Inputs []string `json:"inputs"`
}

// turn asks the model, unless the run's journal has the reply from an attempt that was cut short.
func (t *exchange) turn(ctx context.Context, onText func(string) bool) (Reply, error) {
	journaled := attempt.From(ctx)
	if journaled == nil {
		return t.provider(ctx, t.Request, onText)
	}
	var r recordedReply
	err := journaled.Turn(ctx, &r, onText, func(onText func(string) bool) (err error) {
		r.Reply, err = t.provider(ctx, t.Request, onText)
		for i, part := range r.Reply.Parts {
			r.Inputs, r.Reply.Parts[i].Input = append(r.Inputs, string(part.Input)), nil
		}
		return err
	})
	for i := range min(len(r.Inputs), len(r.Reply.Parts)) {
		r.Reply.Parts[i].Input = append([]byte(nil), r.Inputs[i]...)
	}
	return r.Reply, err
}

// Tokens implements attempt.Metered.
func (r *recordedReply) Tokens() (input, output int64) { return r.Reply.Input, r.Reply.Output }
