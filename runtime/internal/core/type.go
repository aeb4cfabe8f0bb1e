package core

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
