package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/store"
	"github.com/rillc/rillc/runtime/rt"
)

// Result is a store.Outcome, with its values as a script has them.
type Result struct {
	// Chunks is not nil if the script gave a stream. Value is then its resolution.
	Chunks []rt.Value
	Value  rt.Value
	IsJSON bool
	Halt   *rt.Halt
}

// settle takes what a script gave, within its run.
func (r *Result) settle(t rt.Thread, v rt.Value) (h *rt.Halt) {
	if v.Is(rt.KindStream) {
		r.Chunks = []rt.Value{}
		var refused *rt.Halt
		for chunk := range rt.Chunks(t, v, &h) {
			if chunk, refused = storable(t, chunk); refused != nil {
				break
			}
			r.Chunks = append(r.Chunks, chunk)
		}
		if refused != nil {
			return refused
		}
		if h == nil {
			v, h = rt.Call(t, v)
		}
	}
	switch {
	case h != nil:
	case v.Is(rt.KindInvalid):
		h = v.Status()
	default:
		r.Value, h = storable(t, v)
	}
	return h
}

// storable gives a value that holds a closure or the like as its text, which is what would be printed.
func storable(t rt.Thread, v rt.Value) (rt.Value, *rt.Halt) {
	if _, err := journal.Encode(v, nil); err == nil {
		return v, nil
	}
	return rt.Format(t, v)
}

func (r *Result) outcome(secrets *journal.Secrets) store.Outcome {
	encode := func(v rt.Value) []byte {
		data, _ := journal.Encode(v, secrets) // Only a halt can fail to be storable here.
		return data
	}
	outcome := store.Outcome{IsJSON: r.IsJSON, Secrets: secrets.Names()}
	if r.Chunks != nil {
		outcome.Chunks = encode(rt.List(r.Chunks))
	}
	if r.Halt == nil {
		outcome.Value = encode(r.Value)
	} else if outcome.Halt = encode(r.Halt.Value()); outcome.Halt == nil {
		outcome.Halt = encode(bare(r.Halt).Value())
	}
	return outcome
}

// bare is a halt without the parts that can hold any value.
func bare(h *rt.Halt) *rt.Halt {
	parts := h.Parts()
	parts.Payload, parts.Suppressed = rt.Value{}, nil
	for i := range parts.Trace {
		parts.Trace[i].Wrapped = nil
	}
	return parts.Halt()
}

// ResultOf reads the outcome of a run that has one.
func ResultOf(run store.Run, secrets *journal.Secrets) (r Result, err error) {
	decode := func(data []byte, kinds uint32) rt.Value {
		v, failed := journal.Decode(data, secrets)
		if failed == nil && !v.In(kinds) {
			failed = errors.New("a part of it is of the wrong kind")
		}
		err = errors.Join(err, failed)
		return v
	}
	o := run.Outcome
	if o.Chunks != nil {
		if chunks := decode(o.Chunks, 1<<rt.KindList); err == nil {
			r.Chunks = append([]rt.Value{}, chunks.Items()...)
		}
	}
	switch r.IsJSON = o.IsJSON; {
	case o.Halt != nil:
		if invalid := decode(o.Halt, 1<<rt.KindInvalid); err == nil {
			r.Halt = invalid.Status()
		}
	case o.IsJSON:
		r.Value = decode(o.Value, 1<<rt.KindString)
	default:
		r.Value = decode(o.Value, ^uint32(0))
	}
	if err != nil {
		return r, fmt.Errorf("the outcome of run %q is damaged: %w", run.Name, err)
	}
	return r, nil
}

// AsValue is the result as the script gave it. A halt is an invalid value, or the end of the stream.
func (r Result) AsValue() rt.Value {
	switch {
	case r.Chunks != nil:
		return rt.NewHostStream(func(t rt.Thread, out *rt.Sink) (rt.Value, *rt.Halt) {
			for _, chunk := range r.Chunks {
				if h := out.Yield(t, chunk); h != nil {
					return rt.Value{}, h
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
		v = rt.List(r.Chunks)
	}
	data, h := rt.Run(context.Background(), &rt.Options{MaxSize: 1<<31 - 1}, func(t rt.Thread) ([]byte, *rt.Halt) {
		return rt.AppendJSON(t, nil, v, false)
	})
	if h == nil {
		return data
	}
	text, h := rt.WholeText(v)
	if h != nil {
		text = h.Message()
	}
	return json.RawMessage(rt.QuoteJSON(text))
}
