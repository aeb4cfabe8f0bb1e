package core

// TypeParts describes the top level of a type, for code outside this package. Elem and Returns are Unset if
// the type has none.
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

// TypeFor returns v if it is a type, and otherwise the type of v. Where that cannot be inferred, as for a
// list of mixed kinds, it returns the type that names only v's kind.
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

// WrittenParts takes a type apart, with a dict's fields in the order in which the script wrote them. PartsOf
// sorts them.
func WrittenParts(typ Value) TypeParts {
	s := *typ.typ()
	if s.written != nil {
		s.fields = s.written
	}
	return PartsOf(s.value())
}

// Annotations returns the closure's annotations as a dict, or Unset.
func (c *Closure) Annotations() Value { return c.annotations }
