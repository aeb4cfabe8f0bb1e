package llm

import (
	"encoding/json"

	"github.com/rillc/rillc/runtime/rill"
)

// Schema is the JSON Schema of a structural type.
type Schema struct {
	JSON map[string]any
	// Strict is set if every object has all of its declared fields and no others, and every value
	// has a type, which is what OpenAI's strict mode asks.
	Strict bool
	// closedOnly is set for a vendor whose schemas cannot express a dict with any keys or a value of any type.
	// Each is then replaced by a stand-in that they can express, and hasStandIns records that this happened.
	closedOnly, hasStandIns bool
}

// The keys of the stand-ins. A dict is {"entries": [{"key": …, "value": …}]}. A value of any type
// is itself if it is a string, a number or a bool, and else {"json": "its text"}.
const (
	entriesKey = "entries"
	jsonKey    = "json"
)

func schemaOf(fields []field, closedOnly bool) *Schema {
	s := &Schema{Strict: true, closedOnly: closedOnly}
	s.JSON = s.object(fields)
	return s
}

// properties are written in their order, as that is the order in which a model fills them in.
type properties []property

type property struct {
	name   string
	schema map[string]any
}

// MarshalJSON writes an object.
func (list properties) MarshalJSON() ([]byte, error) {
	data := []byte("{")
	for i, p := range list {
		name, _ := json.Marshal(p.name) // A string always has JSON.
		schema, err := json.Marshal(p.schema)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			data = append(data, ',')
		}
		data = append(append(append(data, name...), ':'), schema...)
	}
	return append(data, '}'), nil
}

func (s *Schema) object(fields []field) map[string]any {
	list, required := properties{}, []string{}
	for _, f := range fields {
		schema := s.describe(f.shape)
		if f.description != "" {
			schema["description"] = f.description
		}
		list = append(list, property{f.name, schema})
		if f.fallback == nil {
			required = append(required, f.name)
		} else {
			s.Strict = false
		}
	}
	return map[string]any{"type": "object", "properties": list, "required": required, "additionalProperties": false}
}

func (s *Schema) describe(t *shape) map[string]any {
	switch t.kind {
	case rill.KindAny:
		return s.anything()
	case rill.KindBool:
		return map[string]any{"type": "boolean"}
	case rill.KindDatetime:
		return map[string]any{"type": "string", "format": "date-time"}
	case rill.KindList:
		return map[string]any{"type": "array", "items": s.describe(t.elem)}
	case rill.KindDict:
		if t.fields == nil {
			return s.anyKeys(t.elem)
		}
		return s.object(t.fields)
	case rill.KindUnion:
		var members []any
		for _, member := range t.members {
			schema := s.describe(member)
			if inner, isUnion := schema["anyOf"].([]any); isUnion {
				members = append(members, inner...)
			} else {
				members = append(members, schema)
			}
		}
		return map[string]any{"anyOf": members}
	default:
		schema := map[string]any{"type": string(t.kind)}
		if len(t.choices) > 0 {
			schema["enum"] = t.choices
		}
		return schema
	}
}

func (s *Schema) anything() map[string]any {
	if !s.closedOnly {
		s.Strict = false
		return map[string]any{}
	}
	s.hasStandIns = true
	text := &shape{kind: rill.KindString}
	boxed := &shape{kind: rill.KindDict, fields: []field{{name: jsonKey, description: "An array, an object or null, written as JSON", shape: text}}}
	return s.describe(&shape{kind: rill.KindUnion, members: []*shape{text, {kind: rill.KindNumber}, {kind: rill.KindBool}, boxed}})
}

func (s *Schema) anyKeys(values *shape) map[string]any {
	if !s.closedOnly {
		s.Strict = false
		return map[string]any{"type": "object", "additionalProperties": s.describe(values)}
	}
	s.hasStandIns = true
	entry := &shape{kind: rill.KindDict, fields: []field{{name: "key", shape: &shape{kind: rill.KindString}}, {name: "value", shape: values}}}
	return s.object([]field{{name: entriesKey, shape: &shape{kind: rill.KindList, elem: entry}}})
}
