// Package shape relates a script's types to JSON, for the server and for the models.
//
// A Shape is made once from a type or from the signature of a closure. It is used in two ways, which must
// agree: schema.go describes it as JSON Schema, and fit.go checks JSON against it. That check also converts what
// JSON lacks, such as a string to a datetime or an array to a tuple, and fills in defaults. What a model's
// vendor cannot take is changed afterwards, in the schema, by package llm.
package shape

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Shape is a type, together with the descriptions and enums of its annotations.
type Shape struct {
	Kind rill.Kind
	// Elem is the type of the items of a stream, or of a collection that has no Fields, or the T of optional(T)
	// and result(T). It is nil for any other kind.
	Elem   *Shape
	Fields []Field

	// members are those of a union as they were written, and preferred is the same by their precedence.
	members, preferred []*Shape
	// choices are the values that a string, a number or an any may have. If there are none, all are allowed.
	choices []core.Value
}

// Field is a field or a parameter. One of a tuple has no name.
type Field struct {
	Name, Description string
	Shape             *Shape
	// Default is Unset if there is none.
	Default core.Value
}

// Required tells whether a caller has to give the field.
func (f *Field) Required() bool {
	return f.Default.Is(core.KindUnset) && !f.Shape.takesNull()
}

func (s *Shape) takesNull() bool {
	return s.Kind == rill.KindOptional || s.Kind == rill.KindResult || slices.ContainsFunc(s.members, (*Shape).takesNull)
}

func (s *Shape) takesAnything() bool {
	return s.Kind == rill.KindAny && s.choices == nil || slices.ContainsFunc(s.members, (*Shape).takesAnything)
}

// Of gives the shapes of a closure's parameters and result.
func Of(closure core.Value) (params []Field, result *Shape) {
	parts := core.PartsOf(core.TypeFor(closure))
	return fieldsOf(parts), of(parts.Returns, rill.Value{})
}

// FieldsOf gives the fields of a dict type, or the parameters of a closure, in the order written.
func FieldsOf(v core.Value) []Field { return fieldsOf(core.WrittenParts(core.TypeFor(v))) }

func fieldsOf(parts core.TypeParts) []Field {
	var fields []Field
	for _, part := range parts.Fields {
		description, _ := rill.Value(part.Annotations).Get("description")
		enum, _ := rill.Value(part.Annotations).Get("enum")
		fields = append(fields, Field{part.Name, description.Text(), of(part.Type, enum), part.Default})
	}
	return fields
}

// of builds the Shape of a type. A field's enum applies to the items of a collection, and to the members of a
// union.
func of(typ core.Value, enum rill.Value) *Shape {
	if !typ.Is(core.KindType) {
		typ = core.NamedType("any")
	}
	parts := core.WrittenParts(typ)
	s := &Shape{Kind: rill.Kind(parts.Name)}
	switch s.Kind {
	case rill.KindAny:
		s.choices = choicesOf(enum, rill.KindString)
		if len(s.choices) == 0 {
			s.choices = choicesOf(enum, rill.KindNumber)
		}
		if len(s.choices) < len(enum.Items()) { // An enum of mixed kinds does not say which to take.
			s.choices = nil
		}
	case rill.KindString, rill.KindNumber:
		s.choices = choicesOf(enum, s.Kind)
	case rill.KindList, rill.KindDict, rill.KindOrdered, rill.KindTuple, rill.KindStream, rill.KindOptional, rill.KindResult:
		s.Fields = fieldsOf(parts)
		if s.Fields == nil {
			s.Elem = of(parts.Elem, enum)
		}
	case rill.KindUnion:
		for _, member := range parts.Members {
			s.members = append(s.members, of(member, enum))
		}
		s.preferred = slices.SortedStableFunc(slices.Values(s.members), func(a, b *Shape) int { return precedence[a.Kind] - precedence[b.Kind] })
	}
	return s
}

// precedence orders the members of a union, which have no order of their own, for JSON that fits several. A
// datetime comes before string, which would otherwise accept every date. Apart from that, the kinds that JSON
// has itself come before those that need a conversion.
var precedence = map[rill.Kind]int{
	rill.KindDatetime: -1, rill.KindDuration: 1, rill.KindTuple: 1, rill.KindOrdered: 1, rill.KindVector: 2, rill.KindAny: 3,
}

// choicesOf returns the values of one kind in an enum annotation. The enum is a list, or a string with commas
// between the values.
func choicesOf(enum rill.Value, kind rill.Kind) []core.Value {
	var choices []core.Value
	for _, item := range enum.Items() {
		if item.Kind() == kind {
			choices = append(choices, core.Value(item))
		}
	}
	for word := range strings.SplitSeq(enum.Text(), ",") {
		word = strings.TrimSpace(word)
		if word != "" && kind == rill.KindString {
			choices = append(choices, core.String(word))
		} else if number, ok := core.ParseNumber(word); ok {
			choices = append(choices, number)
		}
	}
	return choices
}

// Unwritable returns an error if no JSON can fit the shape, as when a required part of it is a closure.
func (s *Shape) Unwritable() error {
	switch s.Kind {
	case rill.KindAny, rill.KindString, rill.KindNumber, rill.KindBool, rill.KindDatetime, rill.KindDuration, rill.KindVector,
		rill.KindOptional, rill.KindResult:
		return nil
	case rill.KindUnion:
		if slices.ContainsFunc(s.members, func(member *Shape) bool { return member.Unwritable() == nil }) {
			return nil
		}
		return s.members[0].Unwritable()
	case rill.KindList, rill.KindDict, rill.KindOrdered, rill.KindTuple:
		if s.Elem != nil {
			return s.Elem.Unwritable()
		}
		return Unwritable(s.Fields)
	}
	return fmt.Errorf("JSON has no %s", s.Kind)
}

// Unwritable returns an error that names the first required field which no JSON can fit.
func Unwritable(fields []Field) error {
	for i, field := range fields {
		if err := field.Shape.Unwritable(); err != nil && field.Required() {
			return fmt.Errorf("%s: %w", cmp.Or(field.Name, index(i)), err)
		}
	}
	return nil
}

// KeepsOrder tells whether the order of an object's keys matters to some part of a shape.
func (s *Shape) KeepsOrder() bool {
	return s.Kind == rill.KindOrdered && s.Fields == nil || s.Elem != nil && s.Elem.KeepsOrder() ||
		slices.ContainsFunc(s.members, (*Shape).KeepsOrder) || KeepsOrder(s.Fields)
}

// KeepsOrder tells whether JSON for these fields must be read with each object as an ordered.
func KeepsOrder(fields []Field) bool {
	return slices.ContainsFunc(fields, func(f Field) bool { return f.Shape.KeepsOrder() })
}

// Name is the kind, or the kinds of a union.
func (s *Shape) Name() string {
	switch s.Kind {
	case rill.KindOptional, rill.KindResult:
		return s.Elem.Name()
	case rill.KindUnion:
		names := make([]string, len(s.members))
		for i, member := range s.preferred {
			names[i] = member.Name()
		}
		return strings.Join(slices.Compact(names), "|")
	}
	return string(s.Kind)
}
