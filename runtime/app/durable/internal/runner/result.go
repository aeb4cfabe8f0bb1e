package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	rilljson "github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/store"
)

// Result is a store.Outcome whose values have been decoded.
type Result struct {
	// Chunks is not nil if the script gave a stream. Value is then its resolution.
	Chunks []core.Value
	Value  core.Value
	IsJSON bool
	Halt   *core.Halt
}

// settle fills in the Result from what a script returned. It reads a stream to its end, so it must be called
// within the run.
func (r *Result) settle(t core.Thread, v core.Value) (h *core.Halt) {
	if v.Is(core.KindStream) {
		r.Chunks = []core.Value{}
		var refused *core.Halt
		for chunk := range core.Chunks(t, v, &h) {
			chunk, refused = storable(t, chunk)
			if refused != nil {
				break
			}
			r.Chunks = append(r.Chunks, chunk)
		}
		if refused != nil {
			return refused
		}
		if h == nil {
			v, h = core.Call(t, v)
		}
	}
	switch {
	case h != nil:
	case v.Is(core.KindInvalid):
		h = v.Status()
	default:
		r.Value, h = storable(t, v)
	}
	return h
}

// storable returns v if a journal can encode it. A value that holds a closure or the like is replaced by its
// text, which is what a binary would print.
func storable(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	if _, err := journal.Encode(v, nil); err == nil {
		return v, nil
	}
	return core.Format(t, v)
}

func (r *Result) outcome(secrets *journal.Secrets) store.Outcome {
	encode := func(v core.Value) []byte {
		data, _ := journal.Encode(v, secrets) // Only a halt can fail to be storable here.
		return data
	}
	outcome := store.Outcome{IsJSON: r.IsJSON, Secrets: secrets.Names()}
	if r.Chunks != nil {
		outcome.Chunks = encode(core.List(r.Chunks))
	}
	if r.Halt == nil {
		outcome.Value = encode(r.Value)
	} else if outcome.Halt = encode(r.Halt.Value()); outcome.Halt == nil {
		outcome.Halt = encode(bare(r.Halt).Value())
	}
	return outcome
}

// bare returns a halt without its payload and the halts inside it, which may hold values that cannot be encoded.
func bare(h *core.Halt) *core.Halt {
	parts := h.Parts()
	parts.Payload, parts.Suppressed = core.Value{}, nil
	for i := range parts.Trace {
		parts.Trace[i].Wrapped = nil
	}
	return parts.Halt()
}

// ResultOf reads the outcome of a run that has one.
func ResultOf(run store.Run, secrets *journal.Secrets) (r Result, err error) {
	decode := func(data []byte, kinds uint32) core.Value {
		v, failed := journal.Decode(data, secrets)
		if failed == nil && !v.In(kinds) {
			failed = errors.New("a part of it is of the wrong kind")
		}
		err = errors.Join(err, failed)
		return v
	}
	o := run.Outcome
	if o.Chunks != nil {
		if chunks := decode(o.Chunks, 1<<core.KindList); err == nil {
			r.Chunks = append([]core.Value{}, chunks.Items()...)
		}
	}
	r.IsJSON = o.IsJSON
	switch {
	case o.Halt != nil:
		if invalid := decode(o.Halt, 1<<core.KindInvalid); err == nil {
			r.Halt = invalid.Status()
		}
	case o.IsJSON:
		r.Value = decode(o.Value, 1<<core.KindString)
	default:
		r.Value = decode(o.Value, ^uint32(0))
	}
	if err != nil {
		return r, fmt.Errorf("the outcome of run %q is damaged: %w", run.Name, err)
	}
	return r, nil
}

// AsValue rebuilds the result as the script returned it. A halt becomes an invalid value, or ends the stream
// after its chunks.
func (r Result) AsValue() core.Value {
	switch {
	case r.Chunks != nil:
		return core.NewHostStream(func(t core.Thread, out *core.Sink) (core.Value, *core.Halt) {
			for _, chunk := range r.Chunks {
				if h := out.Yield(t, chunk); h != nil {
					return core.Value{}, h
				}
			}
			return r.Value, r.Halt
		})
	case r.Halt != nil:
		return r.Halt.Value()
	}
	return r.Value
}

// JSON is the result of a run that has completed. A stream is the list of its chunks, and a value
// that JSON cannot hold is its text.
func (r Result) JSON() json.RawMessage {
	v := r.Value
	if r.IsJSON && json.Valid([]byte(v.Text())) {
		return json.RawMessage(v.Text())
	} else if r.Chunks != nil {
		v = core.List(r.Chunks)
	}
	data, h := core.Run(context.Background(), &core.Options{MaxSize: 1<<31 - 1}, func(t core.Thread) ([]byte, *core.Halt) {
		return rilljson.AppendJSON(t, nil, v, false)
	})
	if h == nil {
		return data
	}
	text, h := core.WholeText(v)
	if h != nil {
		text = h.Message()
	}
	return json.RawMessage(rilljson.QuoteJSON(text))
}
