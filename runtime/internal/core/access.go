package core

import (
	"github.com/rillc/rillc/runtime/internal/hints"
)

// This file has the general ways to read a field or an index, which generated code calls where it cannot tell
// the kind or the shape of a value. Most come in two forms. One halts if there is nothing to read, and the
// other, which is named Find… or takes optional, returns Unset so that `??` needs no halt.

// member looks up `.name` in a value of any kind, and returns Unset if there is no such field. It does not
// invoke a closure that it finds.
func member(t Thread, v Value, name string) (Value, *Halt) {
	switch v.Kind() {
	case KindDict, KindOrdered:
		return v.Lookup(name), nil
	case KindIterator, KindStream:
		return sourceField(t, v, name)
	case KindType, KindClosure:
		return propertyOf(t, v, name)
	case KindInvalid:
		return Value{}, Access(v)
	default:
		return Unset(), nil
	}
}

// Field is `$v.name`. It halts if the field is missing. If a dict holds a closure of no parameters under that
// name, it returns the result of calling that.
func Field(t Thread, v Value, name string) (Value, *Halt) {
	if v.Is(KindDict) {
		if found := v.Lookup(name); found.In(uninvokedKinds) {
			return found, nil
		}
	}
	found, h := FindField(t, v, name)
	if h != nil || !found.Is(KindUnset) {
		return found, h
	}
	return Value{}, NoField(v, name)
}

// NoField returns the halt for reading a field that v lacks.
func NoField(v Value, name string) *Halt {
	switch {
	case v.Is(KindInvalid):
		return Access(v)
	case v.In(AnyKeyed|1<<KindIterator|1<<KindStream|1<<KindType) && name != "params":
		return MissingKey(v, String(name))
	}
	return WithField(Fail(CodeReceiver, "a %s has no field or method `%s`%s", v.KindName(), name, nameHint(name)), "key", String(name))
}

const (
	// AnyKeyed is the set of the kinds that have keys: dict and ordered.
	AnyKeyed = 1<<KindDict | 1<<KindOrdered
	// uninvokedKinds is the set of the kinds that Field can return without another look: all before Unset but
	// closures.
	uninvokedKinds = (1<<KindUnset - 1) &^ (1 << KindClosure)
)

// FindField reads `$v.name` as Field does, but returns Unset for a field that is missing.
func FindField(t Thread, v Value, name string) (Value, *Halt) {
	found, h := member(t, v, name)
	if h != nil || !v.In(AnyKeyed) {
		return found, h
	}
	return Property(t, found)
}

// Property finishes the read of a field. If its value is a closure of no parameters, it returns the result of
// calling that, unless it is remote. Otherwise it returns the value itself.
func Property(t Thread, field Value) (Value, *Halt) {
	if field.Is(KindClosure) && field.Closure().code.takes(0) && !IsRemote(field) {
		return Call(t, field)
	}
	return field, nil
}

// Member finds the callee of `$v.name(…)`, which it does not invoke. If there is none, it halts with the atom
// given as unknown.
func Member(t Thread, v Value, name, unknown string) (Value, *Halt) {
	found, h := member(t, v, name)
	if h != nil || !found.Is(KindUnset) {
		return found, h
	}
	return Value{}, NoMember(v, name, unknown)
}

// NoMember returns the halt for calling a method or a field that v lacks.
func NoMember(v Value, name, unknown string) *Halt {
	switch v.Kind() {
	case KindInvalid:
		return Access(v)
	case KindType:
		return MissingKey(v, String(name))
	}
	return WithField(Fail(unknown, "a %s has no method or field `%s`%s", v.KindName(), name, nameHint(name)), "name", String(name))
}

// nameHint formats as the end of a message that says what to write in place of another language's name, or as
// nothing. Being a Stringer, it searches the table of hints only if the message is read.
type nameHint string

func (name nameHint) String() string {
	if hint := hints.Instead(string(name)); hint != "" {
		return "; " + hint
	}
	return ""
}

// MissingKey returns the halt for a key or an index that finds nothing in a collection.
func MissingKey(in, key Value) *Halt {
	if !key.Is(KindNumber) || in.Is(KindDict) || in.Is(KindOrdered) && hasKeysOfKind(in, KindNumber) {
		return WithField(Fail(CodeMissing, "this %s has no field `%s`", in.KindName(), key), "key", key)
	}
	return WithField(Fail(CodeMissing, "index %s is outside this %s of length %d", key, in.Kind(), SizeOf(in)), "key", key)
}

// Index is `$v[key]`.
func Index(v, key Value) (Value, *Halt) {
	if v.Is(KindDict) && !IsTable(v) {
		if i := ShapeOf(v).find(key); i >= 0 {
			return v.Slot(i), nil
		}
	}
	found, h := FindIndex(v, key)
	if h == nil && found.Is(KindUnset) {
		return Value{}, MissingKey(v, key)
	}
	return found, h
}

// FindIndex reads `$v[key]`, and returns Unset if the key or the position is missing. It halts for a key of a
// kind that v cannot be indexed by.
func FindIndex(v, key Value) (Value, *Halt) {
	switch {
	case v.In(AnyKeyed) && key.Is(KindString):
		return v.Get(key), nil
	case v.In(1<<KindList|1<<KindTuple) && key.Is(KindNumber):
		return itemFromEitherEnd(v, key.Number()), nil
	case v.In(AnyKeyed) && key.In(AnyScalar):
		if found := v.Get(key); !found.Is(KindUnset) || hasKeysOfKind(v, key.Kind()) || v.Is(KindDict) && SizeOf(v) == 0 && key.Is(KindNumber) {
			return found, nil
		}
		// An ordered with no number among its keys takes a position.
		if v.Is(KindOrdered) && key.Is(KindNumber) {
			return itemFromEitherEnd(Tuple(Contents(v)...), key.Number()), nil
		}
	case v.Is(KindInvalid):
		return Value{}, Access(v)
	}
	return Value{}, badKey(v, key)
}

// AnyScalar is the set of the kinds that can be keys of a dict.
const AnyScalar = 1<<KindString | 1<<KindNumber | 1<<KindBool

func badKey(v, key Value) *Halt {
	if key.Is(KindInvalid) {
		return Access(key)
	}
	return Fail(CodeType, "a %s cannot be indexed by a %s", v.KindName(), key.KindName())
}

// itemFromEitherEnd returns an item of a list or a tuple, or Unset. A negative index counts from the end.
func itemFromEitherEnd(list Value, i float64) Value {
	if !HasIndex(list, i) {
		return Unset()
	}
	return AtIndex(list, i)
}

// Computed is `$v.$key` and `$v.(key)`. If the field is missing it halts, or with optional returns Unset.
func Computed(t Thread, v, key Value, optional bool) (Value, *Halt) {
	found := Unset()
	switch {
	case v.Is(KindInvalid):
		return Value{}, Access(v)
	case v.In(AnyKeyed) && (key.In(1<<KindString|1<<KindNumber) || key.Is(KindBool) && hasKeysOfKind(v, KindBool)):
		found = v.Get(key)
		if found.Is(KindClosure) {
			return Property(t, found)
		}
	case key.Is(KindNumber) && v.In(1<<KindList|1<<KindTuple):
		found = itemFromEitherEnd(v, key.Number())
	case key.Is(KindString):
		var h *Halt
		if found, h = member(t, v, key.Text()); h != nil {
			return Value{}, h
		}
	case !key.Is(KindNumber):
		return Value{}, badKey(v, key)
	}
	if found.Is(KindUnset) && !optional {
		return Value{}, MissingKey(v, key)
	}
	return found, nil
}

// Alternatives is `$v.(a || b)`: it reads the first of the named fields that v has. If v has none it halts,
// or with optional returns Unset.
func Alternatives(t Thread, v Value, optional bool, names ...string) (Value, *Halt) {
	if !v.In(AnyKeyed) {
		return Value{}, WrongKind(CodeType, "what .(a || b) reads must be a dict", v)
	}
	for _, name := range names {
		if found := v.Lookup(name); !found.Is(KindUnset) {
			return Property(t, found)
		}
	}
	if optional {
		return Unset(), nil
	}
	return Value{}, MissingKey(v, String(names[0]))
}

// Peek returns the field or the item that `.?key` tests for, or Unset. It invokes no closure.
func Peek(t Thread, v, key Value) (Value, *Halt) {
	switch {
	case key.Is(KindString):
		return member(t, v, key.Text())
	case v.In(AnyKeyed):
		return v.Get(key), nil
	case v.In(1<<KindList|1<<KindTuple) && key.Is(KindNumber):
		return itemFromEitherEnd(v, key.Number()), nil
	}
	return Unset(), nil
}
