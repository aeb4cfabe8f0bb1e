package core

import (
	"slices"
	"strings"
)

// TypeArg makes one argument for ParamType or ClosureType: a field or a parameter. The name of a positional
// one is "". Its type, default and annotations may each be Unset. Without a type it has that of its default's
// kind, or else any.
func TypeArg(name string, typ, fallback, annotations Value) (Value, *Halt) {
	arg := field{key: String(name), typ: typ.optionalType(), fallback: fallback, annotations: annotations}
	switch {
	case arg.typ != nil:
	case fallback.Kind() < KindInvalid:
		arg.typ = &namedTypes[fallback.Kind()]
	default:
		arg.typ, arg.untyped = anyType, true
	}
	if annotations.Is(KindInvalid) {
		return Value{}, Access(annotations)
	}
	return (&structure{form: formArgument, fields: []field{arg}}).value(), nil
}

// TypeField makes an argument as TypeArg does, from parts that the compiler has checked, so it returns no
// halt. They are the type, the default and the annotations, of which the last ones may be left out.
func TypeField(name string, rest ...Value) Value {
	all := [3]Value{Unset(), Unset(), Unset()}
	copy(all[:], rest)
	arg, _ := TypeArg(name, all[0], all[1], all[2])
	return arg
}

// TypeWith makes a type as ParamType does, from arguments that the compiler has checked, so it returns no
// halt.
func TypeWith(name string, args ...Value) Value {
	typ, _ := ParamType(name, args...)
	return typ
}

func fieldsOf(args []Value) []field {
	fields := make([]field, len(args))
	for i, arg := range args {
		fields[i] = arg.typ().fields[0]
	}
	return fields
}

// ParamType makes the type that is written as a name with arguments, such as list(number) or dict(a: string).
// The arguments come from TypeArg. It halts if they do not suit the name.
func ParamType(name string, args ...Value) (Value, *Halt) {
	form, fields := NamedType(name).typ().form, fieldsOf(args)
	named := 0
	for i := range fields {
		named += min(SizeOf(fields[i].key), 1)
	}
	uniform := len(fields) == 1 && named == 0 && !fields[0].optional()
	var usage string
	switch form {
	case KindList, formResult, formOptional:
		if !uniform {
			usage = "takes exactly one type, with no name or default"
		}
	case KindDict, KindOrdered:
		if !uniform && named < len(fields) {
			usage = "takes either one type for all values, or a name for each type"
		}
	case KindTuple:
		first := slices.IndexFunc(fields, func(f field) bool { return f.optional() })
		if named > 0 {
			usage = "takes types without names"
		} else if first >= 0 && slices.ContainsFunc(fields[first:], func(f field) bool { return !f.optional() }) {
			usage = "takes defaults only in its last positions"
		}
	default:
		usage = "takes no type arguments"
	}
	switch {
	case usage != "":
		return Value{}, Fail(CodeInvalidInput, "%s(…) %s", name, usage)
	case uniform:
		return uniformType(form, fields[0].typ).value(), nil
	}
	if h := checkDefaults(fields); h != nil {
		return Value{}, h
	}
	if form != KindTuple {
		fields = distinctFields(fields)
	}
	var written []field
	if form == KindDict && !slices.IsSortedFunc(fields, compareFieldKeys) {
		written, fields = fields, slices.SortedFunc(slices.Values(fields), compareFieldKeys)
	}
	s := recordType(form, fields)
	s.written = written
	return s.value(), nil
}

func compareFieldKeys(a, b field) int { return strings.Compare(a.key.Text(), b.key.Text()) }

func checkDefaults(fields []field) *Halt {
	var w Walk
	for _, f := range fields {
		if f.optional() && !w.matches(f.fallback, f.typ) {
			w.Stop(Fail(CodeTypeMismatch, "the default %s is not of type %s", Quoted(f.fallback), f.typ.value()))
		}
	}
	return w.Halt
}

// distinctFields keeps the last field of each name, in the place of the first.
func distinctFields(fields []field) []field {
	places, kept := make(map[string]int, len(fields)), fields[:0]
	for _, f := range fields {
		if at, seen := places[f.key.Text()]; seen {
			kept[at] = f
		} else {
			places[f.key.Text()], kept = len(kept), append(kept, f)
		}
	}
	return kept
}

// uniformType makes a type with one type for all that it holds, such as list(T) or optional(T).
func uniformType(form Kind, elem *structure) *structure {
	s := &structure{form: form, elem: elem}
	if form == formResult || form == formOptional {
		s.sureKinds, s.fills = elem.sureKinds|1<<KindInvalid, elem.fills
	} else if elem == anyType {
		s.sureKinds = 1 << form
	}
	return s
}

// recordType makes a dict, ordered or tuple type with fields. If it has none, every value of its kind matches
// it.
func recordType(form Kind, fields []field) *structure {
	s := &structure{form: form, fields: fields, hasFields: true}
	keys := make([]Value, len(fields))
	for i, f := range fields {
		keys[i] = f.key
		s.fills = s.fills || f.optional() || f.typ.fills
	}
	s.shape = NewShape(keys...)
	if len(fields) == 0 {
		s.sureKinds = 1 << form
	}
	return s
}

// StreamType is stream(chunk):resolves. Either may be Unset.
func StreamType(chunk, resolves Value) Value {
	s := &structure{form: KindStream, elem: chunk.optionalType(), returns: resolves.optionalType()}
	if s.elem == nil && s.returns == nil {
		s = &namedTypes[KindStream]
	}
	return s.value()
}

// UnionType is A|B.
func UnionType(members ...Value) Value {
	s := &structure{form: formUnion}
	for _, member := range members {
		// A union inside adds its own members, so that grouping makes no difference.
		if member.typ().form != formUnion {
			s.members = append(s.members, member.typ())
		}
		for _, inner := range member.typ().members {
			if !slices.Contains(s.members, inner) {
				s.members = append(s.members, inner)
			}
		}
		s.sureKinds |= member.typ().sureKinds
	}
	return s.value()
}

// ClosureType is |params| :returns. The parameters come from TypeArg, and returns may be Unset.
func ClosureType(returns Value, params ...Value) Value {
	return (&structure{form: KindClosure, hasFields: true, fields: fieldsOf(params), returns: returns.optionalType().orAny()}).value()
}
