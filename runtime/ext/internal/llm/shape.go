package llm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// shape is a type that JSON has values of, with what its annotations say.
type shape struct {
	kind rill.Kind
	// elem is the type of the items of a list, or of the values of a dict that has no fields.
	elem    *shape
	fields  []field
	members []*shape
	// choices are the values that a string or a number may have. If there are none, any value is allowed.
	choices []rill.Value
}

type field struct {
	name, description string
	shape             *shape
	// fallback is nil for a field that is required.
	fallback *rill.Value
}

// fieldsOf gives the fields of a dict type, or the parameters of a closure, in the order written.
func fieldsOf(v rill.Value) ([]field, error) {
	var fields []field
	for _, part := range core.WrittenParts(core.TypeFor(core.Value(v))).Fields {
		annotations := rill.Value(part.Annotations)
		description, _ := annotations.Get("description")
		enum, _ := annotations.Get("enum")
		f := field{name: part.Name, description: description.Text()}
		var err error
		if f.shape, err = shapeOf(part.Type, enum); err != nil {
			return nil, fmt.Errorf("%s: %w", f.name, err)
		}
		if !part.Default.Is(core.KindUnset) {
			f.fallback = new(rill.Value(part.Default))
		}
		fields = append(fields, f)
	}
	return fields, nil
}

// shapeOf builds the shape of a type, or fails if JSON has no such values. A field's enum applies to the items
// of a list, and to the members of a union.
func shapeOf(typ core.Value, enum rill.Value) (_ *shape, err error) {
	s, parts := &shape{kind: rill.KindAny}, core.TypeParts{}
	if typ.Is(core.KindType) {
		parts = core.PartsOf(typ)
		s.kind = rill.Kind(parts.Name)
	}
	switch s.kind {
	case rill.KindBool, rill.KindDatetime:
	case rill.KindAny:
		for _, kind := range []rill.Kind{rill.KindString, rill.KindNumber} {
			if choices := choicesOf(enum, kind); len(choices) > 0 && (enum.Kind() != rill.KindList || len(choices) == len(enum.Items())) {
				return &shape{kind: kind, choices: choices}, nil
			}
		}
	case rill.KindString, rill.KindNumber:
		s.choices = choicesOf(enum, s.kind)
	case rill.KindList, rill.KindDict:
		if len(parts.Fields) > 0 {
			s.fields, err = fieldsOf(rill.Value(typ))
		} else {
			s.elem, err = shapeOf(parts.Elem, enum)
		}
	case rill.KindUnion:
		s.members = make([]*shape, len(parts.Members))
		for i := 0; i < len(s.members) && err == nil; i++ {
			s.members[i], err = shapeOf(parts.Members[i], enum)
		}
	default:
		err = fmt.Errorf("JSON has no %s", s.kind)
	}
	return s, err
}

// choicesOf returns the values of one kind in an enum annotation. The enum is a list, or a string with commas
// between the values.
func choicesOf(enum rill.Value, kind rill.Kind) []rill.Value {
	choices := enum.Items()
	for word := range strings.SplitSeq(enum.Text(), ",") {
		word = strings.TrimSpace(word)
		if word != "" && kind == rill.KindString {
			choices = append(choices, rill.String(word))
		} else if number, err := call.ParseJSON([]byte(word)); err == nil {
			choices = append(choices, number)
		}
	}
	return slices.DeleteFunc(choices, func(choice rill.Value) bool { return choice.Kind() != kind })
}
