package core

// Reflect is `.^key`, which reads the type of a value, or an annotation of a closure or a stream.
func Reflect(t Thread, v Value, key string) (Value, *Halt) {
	switch kind := v.Kind(); {
	case kind == KindInvalid:
		return Value{}, Access(v)
	case key == "type":
		return typeOf(t, v)
	case kind == KindClosure:
		return reflectClosure(v.Closure(), key)
	case kind == KindStream && key == "chunk":
		return streamStructure(v).elem.orAny().value(), nil
	case kind == KindStream && key == "output":
		return streamStructure(v).returns.orAny().value(), nil
	case kind == KindType:
		return Value{}, Fail(CodeNoAnnotation, "a type has no annotation ^%s; it has .name and .signature", key)
	default:
		return Value{}, Fail(CodeReceiver, "a %s has no annotation ^%s; every value has ^type", kind, key)
	}
}

// TypeName is `.^type.name`. Unlike `.^type` it does not infer the types of a collection's contents, which
// would be quadratic for a script that asks at every node of a tree.
func TypeName(t Thread, v Value) (Value, *Halt) {
	if v.Is(KindList) {
		if _, mixed := checkUniform(v); mixed != nil {
			return typeOf(t, v) // This halts, with the message that `.^type` has for a mixed list.
		}
	}
	return ASCII(formName(v.Kind())), nil
}

func reflectClosure(c *Closure, key string) (Value, *Halt) {
	switch key {
	case "input":
		return recordType(KindOrdered, signatureOf(c).fields).value(), nil
	case "output":
		return signatureOf(c).returns.value(), nil
	}
	if c.annotations.Is(KindDict) {
		if found := c.annotations.Lookup(key); !found.Is(KindUnset) {
			return found, nil
		}
	}
	if key == "description" {
		return String(""), nil
	}
	return Value{}, WithField(Fail(CodeNoAnnotation, "the closure has no annotation ^%s", key), "key", String(key))
}

// propertyOf gives a type's .name or .signature, a closure's .params, or Unset.
func propertyOf(t Thread, v Value, name string) (Value, *Halt) {
	switch {
	case v.Is(KindClosure) && name == "params":
		return describeParams(t, signatureOf(v.Closure()).fields)
	case v.Is(KindType) && name == "name" && v.typ().form != formUnion:
		return ASCII(formName(v.typ().form)), nil
	case v.Is(KindType) && (name == "name" || name == "signature"):
		return Format(t, v)
	}
	return Unset(), nil
}

func describeParams(t Thread, params []field) (Value, *Halt) {
	var names, descriptions []Value
	for _, param := range params {
		description := EmptyDict
		if !param.untyped {
			text, h := Format(t, param.typ.value())
			if h != nil {
				return Value{}, h
			}
			description = copyWith(description, ASCII("type"), text)
		}
		if !Vacant(param.annotations) {
			description = copyWith(description, ASCII("__annotations"), param.annotations)
		}
		names, descriptions = append(names, param.key), append(descriptions, description)
	}
	return DictOf(names, descriptions), nil
}

// signature writes a type as a script would.
func (p *Printer) signature(s *structure) {
	if p.Halt != nil || !p.Enter() {
		return
	}
	switch {
	case s.form == formUnion:
		for i, member := range s.members {
			if i > 0 {
				p.Text("|")
			}
			p.signature(member)
		}
	case s.form == KindClosure && s.hasFields:
		p.fields("|", s, "| ")
	case s.hasFields:
		p.Text(formName(s.form))
		p.fields("(", s, ")")
	case s.elem != nil || s.returns != nil:
		p.Text(formName(s.form))
		p.Text("(")
		p.signature(s.elem.orAny())
		p.Text(")")
	default:
		p.Text(formName(s.form))
	}
	if s.returns != nil {
		p.Text(":")
		p.signature(s.returns)
	}
	p.Leave()
}

func (p *Printer) fields(open string, s *structure, closing string) {
	p.separated(open, len(s.fields), closing, func(i int) {
		f := &s.fields[i]
		if s.form != KindTuple {
			p.Value(f.key)
			p.Text(": ")
		}
		p.signature(f.typ)
		if f.optional() {
			outer := p.literal
			p.Text(" = ")
			p.literal = true
			p.Element(f.fallback)
			p.literal = outer
		}
	})
}
