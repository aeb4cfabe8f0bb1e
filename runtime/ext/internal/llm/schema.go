package llm

import (
	"errors"
	"fmt"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

// Schema is the JSON Schema of a structural type.
type Schema struct {
	JSON map[string]any
	// Closed is set if every object has all of its declared fields and no others, and every value
	// has a type, which is what OpenAI's strict mode asks.
	Closed bool
}

func schemaOf(fields []rill.Field) (*Schema, error) {
	s := &Schema{Closed: true}
	var err error
	s.JSON, err = s.object(fields)
	return s, err
}

func (s *Schema) object(fields []rill.Field) (map[string]any, error) {
	properties, required := map[string]any{}, []string{}
	for _, field := range fields {
		property, err := s.describe(&field.Type)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", field.Name, err)
		}
		if field.Description != "" {
			property["description"] = field.Description
		}
		if properties[field.Name] = property; field.Default == nil {
			required = append(required, field.Name)
		} else {
			s.Closed = false
		}
	}
	return map[string]any{"type": "object", "properties": properties, "required": required, "additionalProperties": false}, nil
}

func (s *Schema) describe(t *rill.Type) (map[string]any, error) {
	if isAny(t) {
		s.Closed = false
		return map[string]any{}, nil
	}
	switch t.Kind {
	case rill.KindString, rill.KindNumber:
		return map[string]any{"type": string(t.Kind)}, nil
	case rill.KindBool:
		return map[string]any{"type": "boolean"}, nil
	case rill.KindDatetime:
		return map[string]any{"type": "string", "format": "date-time"}, nil
	case rill.KindList:
		items, err := s.describe(t.Elem)
		return map[string]any{"type": "array", "items": items}, err
	case rill.KindDict:
		if len(t.Fields) > 0 {
			return s.object(t.Fields)
		}
		s.Closed = false
		values, err := s.describe(t.Elem)
		return map[string]any{"type": "object", "additionalProperties": values}, err
	case rill.KindUnion:
		members := make([]any, len(t.Members))
		for i := range t.Members {
			var err error
			if members[i], err = s.describe(&t.Members[i]); err != nil {
				return nil, err
			}
		}
		return map[string]any{"anyOf": members}, nil
	default:
		return nil, fmt.Errorf("JSON has no %s", t.Kind)
	}
}

func isAny(t *rill.Type) bool { return t == nil || t.Kind == rill.KindAny }

// conform holds what a model wrote to a type, as not every server enforces a schema. It fills
// in defaults, drops undeclared fields and reads datetimes.
func conform(value rill.Value, t *rill.Type) (rill.Value, error) {
	switch {
	case isAny(t):
		return value, nil
	case t.Kind == rill.KindUnion:
		for i := range t.Members {
			if fitted, err := conform(value, &t.Members[i]); err == nil {
				return fitted, nil
			}
		}
		return value, errors.New("fits none of its types")
	case t.Kind == rill.KindDatetime:
		moment, err := time.Parse(time.RFC3339, value.Text())
		if err != nil {
			return value, errors.New("must be a date and time as in RFC 3339")
		}
		return rill.Time(moment), nil
	case t.Kind != value.Kind():
		return value, fmt.Errorf("must be a %s", t.Kind)
	case t.Kind == rill.KindDict && len(t.Fields) > 0:
		entries, err := conformFields(value, t.Fields)
		return rill.Dict(entries), err
	case t.Kind == rill.KindDict && !isAny(t.Elem):
		var present []rill.Field
		for key := range value.Entries() {
			present = append(present, rill.Field{Name: key.Text(), Type: *t.Elem})
		}
		entries, err := conformFields(value, present)
		return rill.Dict(entries), err
	case t.Kind == rill.KindList:
		items := value.Items()
		for i, item := range items {
			var err error
			if items[i], err = conform(item, t.Elem); err != nil {
				return value, fmt.Errorf("item %d: %w", i, err)
			}
		}
		return rill.List(items...), nil
	}
	return value, nil
}

func conformFields(object rill.Value, declared []rill.Field) (fields, error) {
	if object.Kind() != rill.KindDict {
		return nil, errors.New("it is not an object")
	}
	entries := fields{}
	for _, field := range declared {
		value, given := object.Get(field.Name)
		var err error
		switch {
		case given:
			value, err = conform(value, &field.Type)
		case field.Default != nil:
			value = *field.Default
		default:
			err = errors.New("is missing")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", field.Name, err)
		}
		entries[field.Name] = value
	}
	return entries, nil
}
