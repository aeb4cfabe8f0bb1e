package journal

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// object is a JSON object. Numbers, bools, strings, lists and nil are encoded as JSON has them. Any other value
// is an object with one key that names its kind, such as {"atom": "OK"} or {"tuple": [1, 2]}.
type object = map[string]any

const (
	// maxNesting keeps an entry within the 10,000 levels that encoding/json reads.
	maxNesting = 2_000
	// maxParts bounds a small value whose parts are shared so often that writing it out would not end.
	maxParts = 1 << 26
)

// Encode writes a value as JSON, with its secrets masked. It fails if the value holds anything that belongs to a
// run: a closure, a stream, an iterator, a type or a handle.
func Encode(v core.Value, secrets *Secrets) ([]byte, error) {
	return (&encoder{secrets: secrets, foreign: func(core.Value) any { return nil }}).encode(v)
}

type encoder struct {
	secrets *Secrets
	// foreign gives the JSON for a value that has none of its own, or nil.
	foreign func(core.Value) any
	// forHash leaves out what an edit elsewhere in the script would change, such as a halt's trace.
	forHash bool
	// flow is set for a chunk of a stream, and key is then that of the field which is being encoded.
	flow flow
	key  string

	depth, parts int
	err          error
}

func (e *encoder) encode(v core.Value) ([]byte, error) {
	tree := e.value(v)
	if e.err != nil {
		return nil, e.err
	}
	return marshal(tree), nil
}

func (e *encoder) value(v core.Value) any {
	e.depth, e.parts = e.depth+1, e.parts+1
	defer func() { e.depth-- }()
	switch {
	case e.err != nil:
	case e.depth > maxNesting:
		e.err = fmt.Errorf("it is nested more than %d deep", maxNesting)
	case e.parts > maxParts:
		e.err = errors.New("it is too large")
	default:
		return e.byKind(v)
	}
	return nil
}

func (e *encoder) byKind(v core.Value) any {
	switch v.Kind() {
	case core.KindNumber:
		if v.IsBig() {
			return object{"integer": core.ScalarText(v)}
		}
		return v.Number()
	case core.KindBool:
		return v.Bool()
	case core.KindString:
		if e.flow != nil {
			return e.flow.mask(e.secrets, e.key, v.Text())
		}
		return e.secrets.mask(v.Text())
	case core.KindAtom:
		return object{"atom": v.Text()}
	case core.KindList:
		return e.all(v.Items())
	case core.KindTuple:
		return object{"tuple": e.all(v.Items())}
	case core.KindDict:
		return e.dict(v)
	case core.KindOrdered:
		return object{"ordered": e.pairs(v)}
	case core.KindDatetime:
		return object{"datetime": core.NativeTime(v).UnixMilli()}
	case core.KindDuration:
		months, ms := core.DurationParts(v)
		return object{"duration": []float64{months, ms}}
	case core.KindVector:
		return object{"vector": e.vector(v)}
	case core.KindInvalid:
		if v == core.Nil() {
			return nil
		}
		return object{"invalid": e.halt(v.Status())}
	case core.KindUnset:
		return object{"unset": true}
	}
	tree := e.foreign(v)
	if tree == nil {
		e.err = errors.New("it holds a " + v.KindName())
	}
	return tree
}

func (e *encoder) all(values []core.Value) []any {
	trees := make([]any, len(values))
	for i, value := range values {
		trees[i] = e.value(value)
	}
	return trees
}

func (e *encoder) dict(v core.Value) any {
	// A dict that was parsed from a host's raw JSON is stored as that text, so that it can go back to Go with
	// its nulls and its order of keys.
	if origins := v.Origins(); len(origins) == 1 && !e.forHash && origins[0].Dict == v {
		if raw, ok := origins[0].Go.(json.RawMessage); ok {
			return object{"json": e.secrets.inJSON().mask(string(raw))}
		}
	}
	keys, values := v.Entries()
	for _, key := range keys {
		if !key.Is(core.KindString) {
			return object{"map": e.pairs(v)}
		} else if _, plain := e.secrets.mask(key.Text()).(string); !plain {
			return object{"map": e.pairs(v)}
		}
	}
	fields := make(object, len(keys))
	for i, key := range keys {
		e.key = key.Text()
		fields[key.Text()] = e.value(values[i])
	}
	return object{"dict": fields}
}

// pairs gives each key followed by its value.
func (e *encoder) pairs(v core.Value) []any {
	keys, values := v.Entries()
	trees := make([]any, 0, 2*len(keys))
	for i, key := range keys {
		trees = append(trees, e.value(key), e.value(values[i]))
	}
	return trees
}

func (e *encoder) vector(v core.Value) []any {
	model, numbers := core.NativeVector(v)
	data := make([]byte, 0, 4*len(numbers))
	for _, x := range numbers {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
	}
	return []any{e.secrets.mask(model), data}
}

func (e *encoder) halt(h *core.Halt) object {
	p := h.Parts()
	fields := object{"code": p.Code, "message": e.secrets.mask(p.Message), "provider": p.Provider}
	set := func(name string, value any, present bool) {
		if present {
			fields[name] = value
		}
	}
	set("payload", e.value(p.Payload), p.Payload.EntryCount() > 0)
	set("fatal", true, p.Fatal)
	if e.forHash {
		return fields
	}
	var trace, suppressed, stack []any
	for _, frame := range p.Trace {
		trace = append(trace, e.frame(frame))
	}
	for _, later := range p.Suppressed {
		suppressed = append(suppressed, e.value(later.Value()))
	}
	for _, call := range p.Stack {
		stack = append(stack, object{"function": call.Function, "file": call.File, "line": call.Line})
	}
	set("trace", trace, true)
	set("suppressed", suppressed, suppressed != nil)
	set("stack", stack, stack != nil)
	set("interrupted", true, p.Interrupted)
	set("leaves", p.Leaves, p.Leaves != 0)
	return fields
}

func (e *encoder) frame(frame core.Frame) object {
	fields := object{"kind": frame.Kind}
	if frame.Fn != "" {
		fields["fn"] = frame.Fn
	}
	if frame.Wrapped != nil {
		fields["wrapped"] = e.value(frame.Wrapped.Value())
	}
	if site := frame.Site; site != nil {
		fields["file"], fields["line"], fields["column"] = site.Source.Name, site.Line, site.Column
		for _, line := range site.Source.Lines {
			if line.Number == int(site.Line) {
				fields["text"] = e.secrets.mask(line.Text)
			}
		}
	}
	return fields
}
