package core

import (
	"slices"
	"strings"
)

// The forms of type that are no kind of value.
const (
	formAny Kind = kindCount + iota
	formResult
	formOptional
	formUnion
	formArgument // what TypeArg gives: one field
)

// structure is what a type value points at. It is immutable.
type structure struct {
	form Kind
	// sure is the kinds all of whose values fit, so that most checks are one test.
	sureKinds uint32
	// hasFields tells dict() from dict. fills is set if a field, or one of its own, has a default.
	hasFields, fills bool

	elem    *structure // of list(T), dict(T), stream(T), result(T) and so on, or nil
	returns *structure // of a closure or a stream, or nil
	fields  []field    // a dict's are in key order; a closure's are its parameters
	members []*structure
	shape   *Shape  // the keys of the fields of a dict or an ordered
	written []field // a dict's fields in the order written, if that is not key order
}

type field struct {
	key                   Value // a string, which is empty in a tuple
	typ                   *structure
	fallback, annotations Value // each may be Unset
	untyped               bool  // typ is any because nothing was written
}

func (f *field) optional() bool { return !f.fallback.Is(KindUnset) }

const everyKind = (1<<kindCount - 1) &^ (1 << KindUnset)

var namedTypes = [formUnion]structure{
	KindNumber:   {form: KindNumber, sureKinds: 1 << KindNumber},
	KindBool:     {form: KindBool, sureKinds: 1 << KindBool},
	KindString:   {form: KindString, sureKinds: 1 << KindString},
	KindAtom:     {form: KindAtom, sureKinds: 1 << KindAtom},
	KindList:     {form: KindList, sureKinds: 1 << KindList},
	KindTuple:    {form: KindTuple, sureKinds: 1 << KindTuple},
	KindDict:     {form: KindDict, sureKinds: 1 << KindDict},
	KindOrdered:  {form: KindOrdered, sureKinds: 1 << KindOrdered},
	KindClosure:  {form: KindClosure, sureKinds: 1 << KindClosure},
	KindIterator: {form: KindIterator, sureKinds: 1 << KindIterator},
	KindStream:   {form: KindStream, sureKinds: 1 << KindStream},
	KindDatetime: {form: KindDatetime, sureKinds: 1 << KindDatetime},
	KindDuration: {form: KindDuration, sureKinds: 1 << KindDuration},
	KindVector:   {form: KindVector, sureKinds: 1 << KindVector},
	KindType:     {form: KindType, sureKinds: 1 << KindType},
	KindHandle:   {form: KindHandle, sureKinds: 1 << KindHandle},
	formAny:      {form: formAny, sureKinds: everyKind},
	formResult:   {form: formResult, sureKinds: everyKind},
	formOptional: {form: formOptional, sureKinds: everyKind},
}

var anyType = &namedTypes[formAny]

func (s *structure) value() Value { return pointingAt(KindType, s, 0) }

func (v Value) typ() *structure { return (*structure)(v.p) }

// optionalType gives nil for Unset.
func (v Value) optionalType() *structure {
	if v.Is(KindType) {
		return v.typ()
	}
	return nil
}

func (s *structure) orAny() *structure {
	if s == nil {
		return anyType
	}
	return s
}

func (s *structure) isBare() bool { return s.form < formUnion && s == &namedTypes[s.form] }

func formName(form Kind) string {
	if form < kindCount {
		return form.String()
	}
	return [...]string{"any", "result", "optional", "union"}[form-formAny]
}

// NamedType is the type that a bare name stands for.
func NamedType(name string) Value {
	for form := range formUnion {
		if namedTypes[form].sureKinds != 0 && formName(form) == name {
			return namedTypes[form].value()
		}
	}
	return anyType.value()
}

// AsType checks a variable that stands where a type does.
func AsType(v Value) (Value, *Halt) {
	if !v.Is(KindType) {
		return Value{}, WrongKind(CodeTypeMismatch, "a variable that is used as a type must hold a type", v)
	}
	return v, nil
}

// TypeArg is one argument of ParamType or ClosureType. The name of a positional one is "", and the
// others may be Unset. Without a type it has that of its default.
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

// TypeField is TypeArg for arguments that the compiler has checked. Those that are Unset at the end are left out.
func TypeField(name string, rest ...Value) Value {
	all := [3]Value{Unset(), Unset(), Unset()}
	copy(all[:], rest)
	arg, _ := TypeArg(name, all[0], all[1], all[2])
	return arg
}

// TypeWith is ParamType for arguments that the compiler has checked.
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

// ParamType is a name with arguments, such as list(number) or dict(a: string).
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

func uniformType(form Kind, elem *structure) *structure {
	s := &structure{form: form, elem: elem}
	if form == formResult || form == formOptional {
		s.sureKinds, s.fills = elem.sureKinds|1<<KindInvalid, elem.fills
	} else if elem == anyType {
		s.sureKinds = 1 << form
	}
	return s
}

// recordType is a dict, ordered or tuple type with fields. One with none takes any of its kind.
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
