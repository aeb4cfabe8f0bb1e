package rill

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// The kinds that only a [Type] has.
const (
	KindAny      Kind = "any"
	KindUnion    Kind = "union"
	KindOptional Kind = "optional"
	KindResult   Kind = "result"
)

// Type is a structural type. A part that the script did not write, such as the element type of a bare `list`, is
// nil.
type Type struct {
	Kind Kind
	// Elem is the T of list(T), dict(T), stream(T), optional(T) and result(T).
	Elem *Type
	// Fields are those of a dict, an ordered or a tuple, or a closure's parameters.
	Fields []Field
	// Members are the alternatives of a union.
	Members []Type
	// Result is a closure's result, or a stream's resolution.
	Result *Type
}

// Field is a field or a parameter of a [Type]. One of a tuple has no name.
type Field struct {
	Name        string
	Type        Type
	Description string
	// Default is nil if there is none.
	Default *Value
}

// Type gives the structural type of a value. For a value that is a type, it gives that type.
func (v Value) Type() Type { return *knownTypes{}.of(core.TypeFor(core.Value(v))) }

// knownTypes caches converted types, so that a part which occurs many times in a type is converted once.
type knownTypes map[core.Value]*Type

func (known knownTypes) of(typ core.Value) *Type {
	if !typ.Is(core.KindType) || known[typ] != nil {
		return known[typ]
	}
	parts := core.PartsOf(typ)
	t := &Type{Kind: Kind(parts.Name), Elem: known.of(parts.Elem), Result: known.of(parts.Returns)}
	for _, part := range parts.Fields {
		field := Field{Name: part.Name, Type: *known.of(part.Type), Description: description(part.Annotations)}
		if !part.Default.Is(core.KindUnset) {
			field.Default = new(Value(part.Default))
		}
		t.Fields = append(t.Fields, field)
	}
	for _, member := range parts.Members {
		t.Members = append(t.Members, *known.of(member))
	}
	known[typ] = t
	return t
}

// Description returns the description in a closure's annotation, or "".
func (v Value) Description() string {
	if !v.is(core.KindClosure) {
		return ""
	}
	return description(core.Value(v).Closure().Annotations())
}

func description(annotations core.Value) string {
	text, _ := Value(annotations).Get("description")
	return text.Text()
}
