package core

// TypeParts is one level of a type. A part that it lacks is Unset.
type TypeParts struct {
	Name          string
	Elem, Returns Value
	Fields        []FieldParts
	Members       []Value
}

// FieldParts is a field of a type, or a parameter.
type FieldParts struct {
	Name                       string
	Type, Default, Annotations Value
}

// TypeFor gives a type itself, and the type of any other value: its bare kind if it has no other.
func TypeFor(v Value) Value {
	if v.Is(KindType) {
		return v
	}
	typ, h := typeOf(Thread{}, v)
	if h != nil {
		return namedTypes[v.Kind()].value()
	}
	return typ
}

// PartsOf takes a type apart.
func PartsOf(typ Value) TypeParts {
	s := typ.typ()
	part := func(s *structure) Value {
		if s == nil {
			return Unset()
		}
		return s.value()
	}
	parts := TypeParts{Name: formName(s.form), Elem: part(s.elem), Returns: part(s.returns)}
	for _, f := range s.fields {
		parts.Fields = append(parts.Fields, FieldParts{f.key.Text(), part(f.typ), f.fallback, f.annotations})
	}
	for _, member := range s.members {
		parts.Members = append(parts.Members, member.value())
	}
	return parts
}

// WrittenParts is PartsOf, with a dict's fields in the order in which the script wrote them.
func WrittenParts(typ Value) TypeParts {
	s := *typ.typ()
	if s.written != nil {
		s.fields = s.written
	}
	return PartsOf(s.value())
}

// Annotations gives a closure's as a dict, or Unset.
func (c *Closure) Annotations() Value { return c.annotations }
