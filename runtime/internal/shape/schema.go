package shape

import (
	"context"
	"encoding/json"

	"github.com/rillc/rillc/runtime/internal/core"
	rilljson "github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/rill"
)

// Schema is a JSON Schema of the 2020-12 dialect, which OpenAPI 3.1 and MCP share.
type Schema = map[string]any

// InputSchema describes the object that Reader.Arguments takes.
func InputSchema(params []Field) Schema { return writer{input: true}.object(params) }

// OutputSchema describes a result as it is written. A stream is the array of its chunks.
func (s *Shape) OutputSchema() Schema { return writer{}.describe(s) }

// JSON encodes a value, or returns nil if it has no JSON form.
func JSON(v core.Value) json.RawMessage {
	text, h := core.Run(context.Background(), new(core.Options), func(t core.Thread) (core.Value, *core.Halt) { return rilljson.ServiceJSON(t, v) })
	if h != nil {
		return nil
	}
	return json.RawMessage(text.Text())
}

// durationPattern matches the usual spellings among those that time.ParseDuration reads.
const durationPattern = `^([0-9]+(\.[0-9]+)?(h|m|s|ms|us|ns))+$`

// writer builds the schema of an input or of a result. It leaves enums and defaults out of a result's, since
// nothing checks a script's result against them.
type writer struct{ input bool }

func (w writer) describe(s *Shape) Schema {
	if w.input && len(s.choices) > 0 {
		return Schema{"type": s.choices[0].Kind().String(), "enum": JSON(core.List(s.choices))}
	}
	switch s.Kind {
	case rill.KindString, rill.KindNumber:
		return Schema{"type": string(s.Kind)}
	case rill.KindBool:
		return Schema{"type": "boolean"}
	case rill.KindDatetime:
		return Schema{"type": "string", "format": "date-time"}
	case rill.KindDuration:
		other := Schema{"type": "object", "description": "months and ms"}
		if w.input {
			other = Schema{"type": "string", "pattern": durationPattern, "description": "such as 90s or 1h30m"}
		}
		return Schema{"anyOf": []Schema{{"type": "number", "minimum": 0, "description": "milliseconds"}, other}}
	case rill.KindVector:
		return Schema{"type": "array", "items": Schema{"type": "number"}}
	case rill.KindList, rill.KindTuple:
		return w.array(s)
	case rill.KindStream:
		if !w.input {
			return w.array(s)
		}
	case rill.KindDict, rill.KindOrdered:
		if s.Fields != nil {
			return w.object(s.Fields)
		}
		return Schema{"type": "object", "additionalProperties": w.describe(s.Elem)}
	case rill.KindOptional, rill.KindResult:
		if w.input && s.Elem.Unwritable() != nil {
			return Schema{"type": "null"}
		}
		return Schema{"anyOf": []Schema{w.describe(s.Elem), {"type": "null"}}}
	case rill.KindUnion:
		var members []Schema
		for _, member := range s.preferred {
			if !w.input || member.Unwritable() == nil {
				members = append(members, w.describe(member))
			}
		}
		return Schema{"anyOf": members}
	}
	if w.input && s.Kind != rill.KindAny {
		return Schema{"type": "null"} // It can only be left out.
	}
	return Schema{}
}

func (w writer) array(s *Shape) Schema {
	if s.Fields == nil {
		return Schema{"type": "array", "items": w.describe(s.Elem)}
	}
	var positions []Schema
	required := 0
	for i := range s.Fields {
		positions = append(positions, w.field(&s.Fields[i]))
		if s.Fields[i].Required() {
			required = i + 1
		}
	}
	return Schema{"type": "array", "prefixItems": positions, "minItems": required, "maxItems": len(positions)}
}

func (w writer) object(fields []Field) Schema {
	list, required := Properties{}, []string{}
	for i := range fields {
		f := &fields[i]
		if w.input && f.Shape.Unwritable() != nil {
			continue
		}
		list = append(list, Property{f.Name, w.field(f)})
		if f.Required() {
			required = append(required, f.Name)
		}
	}
	return Schema{"type": "object", "properties": list, "required": required}
}

func (w writer) field(f *Field) Schema {
	schema := w.describe(f.Shape)
	if w.input && f.Required() && f.Shape.takesAnything() {
		schema["not"] = Schema{"type": "null"} // A null counts as absent.
	}
	if f.Description != "" {
		schema["description"] = f.Description
	}
	if fallback := f.DefaultJSON(); w.input && fallback != nil {
		schema["default"] = fallback
	}
	return schema
}

// DefaultJSON is nil if there is no default, or it has no JSON form.
func (f *Field) DefaultJSON() json.RawMessage {
	if f.Default.Is(core.KindUnset) {
		return nil
	}
	return JSON(f.Default)
}

// Properties are written in the script's order, which is that of a form or a model's arguments.
type Properties []Property

// Property is one of Properties.
type Property struct {
	Name   string
	Schema Schema
}

// MarshalJSON writes an object.
func (list Properties) MarshalJSON() ([]byte, error) {
	data := []byte("{")
	for i, p := range list {
		schema, err := json.Marshal(p.Schema)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			data = append(data, ',')
		}
		data = append(append(data, rilljson.QuoteJSON(p.Name)+":"...), schema...)
	}
	return append(data, '}'), nil
}
