package llm

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

// Package shape writes a type as JSON Schema, as it does for the server. This file then changes what the vendors
// do not take, and undoes those changes in a reply.

// Schema is a JSON Schema that a vendor takes.
type Schema struct {
	JSON map[string]any
	// Strict is set if every object has all of its declared fields and no others, and every value
	// has a type, which is what OpenAI's strict mode asks.
	Strict bool
	// closedOnly is set for a vendor whose schemas cannot express a dict with any keys, a value of any type or a
	// bound. The first two are then replaced by stand-ins, and hasStandIns records that this happened.
	closedOnly, hasStandIns bool
	// requiresAll has a field that may be left out given as null instead.
	requiresAll bool
}

// The keys of the stand-ins. A dict is {"entries": [{"key": …, "value": …}]}. A value of any type
// is itself if it is a string, a number or a bool, and else {"json": "its text"}.
const (
	entriesKey = "entries"
	jsonKey    = "json"
)

func restricted(fields []shape.Field, s Schema) *Schema {
	s.Strict = true
	s.JSON = s.restrict(shape.InputSchema(fields))
	return &s
}

func toolSchema(params []shape.Field) *Schema { return restricted(params, Schema{}) }

// formatSchema is the schema of a reply. Its optional fields are required if that is all that strict mode lacks.
func formatSchema(fields []shape.Field, closedOnly bool) *Schema {
	if strict := restricted(fields, Schema{requiresAll: true}); strict.Strict && !closedOnly {
		return strict
	}
	return restricted(fields, Schema{closedOnly: closedOnly})
}

// restrict changes a schema in place, and returns it.
func (s *Schema) restrict(schema shape.Schema) shape.Schema {
	delete(schema, "default")
	delete(schema, "not")
	if members, isUnion := schema["anyOf"].([]shape.Schema); isUnion {
		schema["anyOf"] = s.alternatives(members)
		return schema
	}
	switch schema["type"] {
	case nil:
		s.anything(schema)
	case "array":
		s.array(schema)
	case "object":
		s.object(schema)
	}
	if s.closedOnly {
		for _, bound := range []string{"minimum", "minItems", "maxItems"} {
			delete(schema, bound)
		}
	}
	return schema
}

// alternatives restricts the members of a union, and puts those of an inner one in its place.
func (s *Schema) alternatives(members []shape.Schema) (flat []shape.Schema) {
	for _, member := range members {
		if inner, isUnion := s.restrict(member)["anyOf"].([]shape.Schema); isUnion {
			flat = append(flat, inner...)
		} else {
			flat = append(flat, member)
		}
	}
	return flat
}

func (s *Schema) anything(schema shape.Schema) {
	if !s.closedOnly {
		s.Strict = false
		return
	}
	s.hasStandIns = true
	text := shape.Schema{"type": "string", "description": "An array, an object or null, written as JSON"}
	boxed := closedObject(shape.Property{Name: jsonKey, Schema: text})
	schema["anyOf"] = []shape.Schema{{"type": "string"}, {"type": "number"}, {"type": "boolean"}, boxed}
}

// array gives the positions of a tuple in words, since the vendors want one schema for all items.
func (s *Schema) array(schema shape.Schema) {
	positions, isTuple := schema["prefixItems"].([]shape.Schema)
	if !isTuple {
		s.restrict(schema["items"].(shape.Schema))
		return
	}
	delete(schema, "prefixItems")
	var kinds []string
	for _, position := range positions {
		kinds = append(kinds, kindsOf(position))
	}
	description, _ := schema["description"].(string)
	schema["description"] = strings.TrimSpace(fmt.Sprintf("%s (%d items, in this order: %s)", description, len(kinds), strings.Join(kinds, ", ")))
	schema["items"] = shape.Schema{"anyOf": s.alternatives(positions)}
}

func kindsOf(schema shape.Schema) string {
	if kind, ok := schema["type"].(string); ok {
		return kind
	}
	members, isUnion := schema["anyOf"].([]shape.Schema)
	if !isUnion {
		return "anything"
	}
	var kinds []string
	for _, member := range members {
		kinds = append(kinds, kindsOf(member))
	}
	return strings.Join(kinds, " or ")
}

func (s *Schema) object(schema shape.Schema) {
	values, hasAnyKeys := schema["additionalProperties"].(shape.Schema)
	switch {
	case hasAnyKeys && s.closedOnly:
		s.hasStandIns = true
		entry := closedObject(shape.Property{Name: "key", Schema: shape.Schema{"type": "string"}}, shape.Property{Name: "value", Schema: s.restrict(values)})
		maps.Copy(schema, closedObject(shape.Property{Name: entriesKey, Schema: shape.Schema{"type": "array", "items": entry}}))
		return
	case hasAnyKeys:
		s.Strict = false
		s.restrict(values)
		return
	}
	required, given := []string{}, schema["required"].([]string)
	for _, property := range schema["properties"].(shape.Properties) {
		_, hasDefault := property.Schema["default"]
		if slices.Contains(given, property.Name) || s.requiresAll && !hasDefault && strings.Contains(kindsOf(property.Schema), "null") {
			required = append(required, property.Name)
		} else {
			s.Strict = false
		}
		s.restrict(property.Schema)
	}
	schema["required"], schema["additionalProperties"] = required, false
}

func closedObject(properties ...shape.Property) shape.Schema {
	var required []string
	for _, property := range properties {
		required = append(required, property.Name)
	}
	return shape.Schema{"type": "object", "properties": shape.Properties(properties), "required": required, "additionalProperties": false}
}

// withoutStandIn gives the value that a stand-in is for, and any other as it is. It is a shape.Reader's Rewrite.
func withoutStandIn(s *shape.Shape, v core.Value) (core.Value, error) {
	if !shape.IsObject(v) || v.EntryCount() != 1 {
		return v, nil
	}
	switch text, entries := v.Lookup(jsonKey), v.Lookup(entriesKey); {
	case s.Kind == rill.KindAny && text.Is(core.KindString):
		parsed, err := call.ParseJSON([]byte(text.Text()))
		if err != nil {
			return v, errors.New("JSON")
		}
		return core.Value(parsed), nil
	case (s.Kind == rill.KindDict || s.Kind == rill.KindOrdered) && s.Fields == nil && entries.Is(core.KindList):
		return objectOf(entries.Items(), s.Elem)
	}
	return v, nil
}

// objectOf makes an ordered of a stand-in's entries. Of two with one key, the later counts.
func objectOf(entries []core.Value, elem *shape.Shape) (core.Value, error) {
	var keys, values []core.Value
	places, field := map[string]int{}, shape.Field{Shape: elem, Default: core.Unset()}
	for _, entry := range entries {
		if !shape.IsObject(entry) || !entry.Lookup("key").Is(core.KindString) || shape.IsAbsent(entry.Lookup("value")) && field.Required() {
			return entry, errors.New("entries that each have a key and a value")
		}
		key, value := entry.Lookup("key"), entry.Lookup("value")
		switch at, repeated := places[key.Text()]; {
		case shape.IsAbsent(value):
		case repeated:
			values[at] = value
		default:
			places[key.Text()] = len(keys)
			keys, values = append(keys, key), append(values, value)
		}
	}
	return core.OrderedOf(keys, values), nil
}

// parseFor reads the JSON that a model wrote for some fields.
func parseFor(fields []shape.Field, text string) (rill.Value, error) {
	if shape.KeepsOrder(fields) {
		return call.ParseExactJSON([]byte(text))
	}
	return call.ParseJSON([]byte(text))
}

// fit holds what a model wrote to the fields, since not every server enforces a schema.
func fit(reader shape.Reader, fields []shape.Field, object rill.Value) ([]rill.Value, error) {
	if !shape.IsObject(core.Value(object)) {
		return nil, errors.New("it is not an object")
	}
	reader.FromModel = true
	fitted, misfit := reader.Arguments(fields, core.Value(object))
	if misfit != nil {
		return nil, errors.New(misfit.Brief())
	}
	values := make([]rill.Value, len(fitted))
	for i, value := range fitted {
		values[i] = rill.Value(value)
	}
	return values, nil
}
