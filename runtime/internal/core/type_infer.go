package core

// inference finds the structural type of a value.
type inference struct {
	Walk
	// known caches the types of large collections, so that a part which a value has many times is inferred
	// once.
	known map[Value]*structure
}

// typeOf infers the type of a value, for `.^type`. It halts for a list whose items differ in kind.
func typeOf(t Thread, v Value) (Value, *Halt) {
	in := inference{Walk: Walk{Thread: t}}
	s := in.infer(v)
	return s.value(), in.Halt
}

func (in *inference) infer(v Value) *structure {
	switch kind := v.Kind(); kind {
	case KindClosure:
		return signatureOf(v.Closure())
	case KindStream:
		return streamStructure(v)
	case KindInvalid, KindUnset:
		return anyType
	case KindList, KindTuple, KindDict, KindOrdered:
		return in.inferCollection(v)
	default:
		return &namedTypes[kind]
	}
}

func (in *inference) inferCollection(v Value) *structure {
	if s := in.known[v]; s != nil {
		return s
	}
	if !in.Enter() {
		return anyType
	}
	var s *structure
	before := in.Steps
	if v.Is(KindList) {
		s = in.inferList(v.Items())
	} else {
		s = in.inferRecord(v)
	}
	in.Leave()
	const worthKeeping = 64
	if in.Steps-before > worthKeeping {
		if in.known == nil {
			in.known = map[Value]*structure{}
		}
		in.known[v] = s
	}
	return s
}

func (in *inference) inferList(items []Value) *structure {
	elem := anyType
	for i := 0; i < len(items) && in.Step(); i++ {
		common := in.common(elem, in.infer(items[i]))
		if common == nil {
			in.Stop(Fail(CodeType, "this list has no one type: element %d is a %s after a %s", i, items[i].Kind(), elem.form))
			break
		}
		elem = common
	}
	return uniformType(KindList, elem)
}

func (in *inference) inferRecord(v Value) *structure {
	var keys []Value
	if v.In(AnyKeyed) {
		keys, _ = v.Entries()
	}
	items := Contents(v)
	fields := make([]field, 0, len(items))
	for i := 0; i < len(items) && in.Step(); i++ {
		f := field{key: String(""), typ: in.infer(items[i]), fallback: Unset(), annotations: Unset()}
		if keys != nil {
			f.key = keys[i]
		}
		fields = append(fields, f)
	}
	return recordType(v.Kind(), fields)
}

// common returns the element type of a list that has elements of the types a and b. If they differ, it tries
// one type for all their contents, as in dict(number), and else the bare kind. It returns nil if their kinds
// differ.
func (in *inference) common(a, b *structure) *structure {
	switch {
	case a == anyType:
		return b
	case b == anyType, a == b:
		return a
	case a.form != b.form:
		return nil
	case a.form != KindList && in.sameType(a, b), !in.Step(), !in.Enter():
		return a
	}
	var elem *structure
	if a.form < KindClosure && a.elem != nil && b.elem != nil {
		elem = in.common(a.elem, b.elem)
	} else if a.shape != nil && b.shape != nil {
		elem = in.commonOfFields(in.commonOfFields(anyType, a.fields), b.fields)
	}
	in.Leave()
	switch {
	case elem == nil && a.form < formUnion:
		return &namedTypes[a.form]
	case elem == a.elem:
		return a
	}
	return uniformType(a.form, elem)
}

func (in *inference) commonOfFields(elem *structure, fields []field) *structure {
	for i := 0; i < len(fields) && elem != nil && in.Step(); i++ {
		elem = in.common(elem, fields[i].typ)
	}
	return elem
}

// signatureOf gives a closure's type, whether or not it declares one.
func signatureOf(c *Closure) *structure {
	if c.signature.Is(KindType) {
		return c.signature.typ()
	}
	s := &structure{form: KindClosure, hasFields: true, returns: anyType}
	for _, name := range c.code.Params {
		s.fields = append(s.fields, field{String(name), anyType, Unset(), Unset(), true})
	}
	return s
}

func streamStructure(stream Value) *structure {
	if s := stream.step().stream.typ.optionalType(); s != nil {
		return s
	}
	return &namedTypes[KindStream]
}
