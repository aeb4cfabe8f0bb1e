package core

// Types are values in rill, and are checked while a script runs wherever the compiler could not do so. A type
// value points at a structure, which is a tree of the types that it is made of. Each node knows the kinds
// that are sure to match it, so most checks test one bit and never walk the value.
//
// Types are made in type_construct.go and inferred from values in type_infer.go. type_match.go tests a value
// against one, type_fit.go also fills in defaults, and type_mismatch.go words the failures.

// The form of a type is its Kind, or one of these for a type that is not of a single kind.
const (
	formAny Kind = kindCount + iota
	formResult
	formOptional
	formUnion
	formArgument // what TypeArg gives: one field
)

// structure describes a type, and is what a type value points at. It is immutable.
type structure struct {
	form Kind
	// sureKinds is the set of the kinds whose every value is of this type, so that most checks are one test.
	sureKinds uint32
	// hasFields tells dict() from dict. fills is set if a field has a default, or has a type whose fields
	// have one.
	hasFields, fills bool

	elem    *structure // of list(T), dict(T), stream(T), result(T) and so on, or nil
	returns *structure // of a closure or a stream, or nil
	fields  []field    // a dict's are in key order; a closure's are its parameters
	members []*structure
	shape   *Shape  // the keys of the fields of a dict or an ordered
	written []field // a dict's fields in the order written, if that is not key order
}

// field is a field of a dict, ordered or tuple type, or a parameter of a closure type. Its fallback is its
// default.
type field struct {
	key                   Value // a string, which is empty in a tuple
	typ                   *structure
	fallback, annotations Value // each may be Unset
	untyped               bool  // typ is any because nothing was written
}

func (f *field) optional() bool { return !f.fallback.Is(KindUnset) }

const everyKind = (1<<kindCount - 1) &^ (1 << KindUnset)

// namedTypes has the bare types, which are a name without arguments, by their forms.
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

// optionalType unboxes a type, and returns nil for Unset.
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

// NamedType returns the type that a name without arguments stands for. An unknown name gives any.
func NamedType(name string) Value {
	for form := range formUnion {
		if namedTypes[form].sureKinds != 0 && formName(form) == name {
			return namedTypes[form].value()
		}
	}
	return anyType.value()
}

// AsType returns v, the value of a variable that is written where a type belongs. It halts if that is not a
// type.
func AsType(v Value) (Value, *Halt) {
	if !v.Is(KindType) {
		return Value{}, WrongKind(CodeTypeMismatch, "a variable that is used as a type must hold a type", v)
	}
	return v, nil
}
