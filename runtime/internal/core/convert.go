package core

// The atoms of failed conversions.
const (
	codeInconvertible = "RILL_R036"
	codeNeedsFields   = "RILL_R037"
	codeNotNumeric    = "RILL_R038"
)

// Convert is `-> type`. Converting to a type with fields keeps only those fields, and fills in their
// defaults.
func Convert(t Thread, v, typ Value) (Value, *Halt) {
	s := typ.typ()
	switch {
	case v.Is(KindInvalid):
		return Value{}, Access(v)
	case s.shape != nil && (rebuilds(v, s) || v.Is(KindList) && s.form == KindTuple):
		w := Walk{Thread: t}
		v = w.rebuilt(v, s)
		return v, w.Halt
	}
	converted, h := convertKind(t, v, s)
	if h != nil || s.isBare() {
		return converted, h
	}
	fits, h := Matches(t, converted, typ)
	if !fits && h == nil {
		h = Mismatch(converted, typ)
	}
	return converted, h
}

// convertKind converts v to the kind of s, and does not look at the rest of that type.
func convertKind(t Thread, v Value, s *structure) (Value, *Halt) {
	switch from, to := v.Kind(), s.form; {
	case from == to, to > formAny, to == KindIterator && IsIteratorDict(v):
		return v, nil
	case to == KindString && from == KindAtom:
		return String(v.Text()), nil
	case to == KindString:
		return Format(t, v)
	case to == KindNumber:
		return ToExactNumber(v)
	case to == KindBool:
		return toBool(v)
	case to == KindAtom && from == KindString:
		if name := v.Text(); name == "ok" || t.knownAtom(name) {
			return Atom(name), nil
		}
		return Atom(CodeUnknownAtom), nil
	case to == KindList && from == KindTuple:
		return List(v.Items()), nil
	case to == KindTuple && from == KindList:
		return Tuple(v.Items()...), nil
	case to == KindDict && from == KindOrdered:
		return BindMethods(DictOf(v.Entries())), nil
	case to == KindOrdered && from == KindDict:
		return Value{}, Fail(codeNeedsFields, "a dict has no order to keep; name the fields, as in -> ordered(a: number, b: string)")
	case to == KindStream:
		return Value{}, Fail(CodeReceiver, "nothing converts to a stream; a closure typed :stream(T) makes one")
	}
	return Value{}, inconvertible(v, s.value())
}

func toBool(v Value) (Value, *Halt) {
	switch {
	case v.IsNumber() && (v.Number() == 0 || v.Number() == 1):
		return Bool(v.Number() == 1), nil
	case v.Is(KindString) && (v.Text() == "true" || v.Text() == "false"):
		return Bool(v.Text() == "true"), nil
	case !v.In(AnyScalar):
		return Value{}, inconvertible(v, namedTypes[KindBool].value())
	}
	return Value{}, Fail(codeInconvertible, `cannot convert %s to bool: only 0, 1, "true" and "false" convert`, Quoted(v))
}

func inconvertible(v, typ Value) *Halt {
	if v.Is(KindInvalid) {
		return Access(v)
	}
	return Fail(codeInconvertible, "cannot convert %s to %s", v.KindName(), typ)
}

// rebuilds tells whether v is a collection that the fields of s can be taken from.
func rebuilds(v Value, s *structure) bool {
	return v.Kind() == s.form || v.In(AnyKeyed) && s.form != KindTuple
}

// rebuilt returns a collection with exactly the fields of s, taken from v or from their defaults. It does not
// check their types.
func (w *Walk) rebuilt(v Value, s *structure) Value {
	if !w.Enter() {
		return v
	}
	var few [smallDict]Value
	items := few[:0]
	for i := 0; i < len(s.fields) && w.Step(); i++ {
		f := &s.fields[i]
		item := f.orDefault(fieldOf(v, s, i))
		switch {
		case item.Is(KindUnset) && s.form == KindTuple:
			w.Stop(Fail(CodeMissingArgument, "cannot convert to %s: element %d is missing, and has no default", s.value(), i))
		case item.Is(KindUnset):
			w.Stop(WithField(Fail(CodeMissingArgument, "cannot convert to %s: field '%s' is missing, and has no default", s.value(), f.key), "key", f.key))
		case f.typ.shape != nil && len(f.typ.fields) > 0 && rebuilds(item, f.typ):
			item = w.rebuilt(item, f.typ)
		}
		items = append(items, item)
	}
	w.Leave()
	if w.Halt != nil {
		return v
	}
	return withOriginsOf(s.valueWithFields(items), v)
}
