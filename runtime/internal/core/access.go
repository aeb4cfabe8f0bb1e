package core

import (
	"github.com/rillc/rillc/runtime/internal/hints"
)

// member finds `.name` without invoking it, or gives Unset.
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

// Field is `$v.name`. A closure of no parameters that a dict holds is invoked.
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

// NoField is the halt of Field for one that is missing.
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
	AnyKeyed = 1<<KindDict | 1<<KindOrdered
	// inert is the values that a field gives as they are.
	uninvokedKinds = (1<<KindUnset - 1) &^ (1 << KindClosure)
)

// FindField is Field, but gives Unset for one that is missing.
func FindField(t Thread, v Value, name string) (Value, *Halt) {
	found, h := member(t, v, name)
	if h != nil || !v.In(AnyKeyed) {
		return found, h
	}
	return Property(t, found)
}

// Property invokes a field's value if it is a closure of no parameters.
func Property(t Thread, field Value) (Value, *Halt) {
	if field.Is(KindClosure) && field.Closure().code.takes(0) {
		return Call(t, field)
	}
	return field, nil
}

// Member finds the field behind a method call. Unknown is the atom for one that is missing.
func Member(t Thread, v Value, name, unknown string) (Value, *Halt) {
	found, h := member(t, v, name)
	if h != nil || !found.Is(KindUnset) {
		return found, h
	}
	return Value{}, NoMember(v, name, unknown)
}

// NoMember is the halt of Member for one that is missing.
func NoMember(v Value, name, unknown string) *Halt {
	switch v.Kind() {
	case KindInvalid:
		return Access(v)
	case KindType:
		return MissingKey(v, String(name))
	}
	return WithField(Fail(unknown, "a %s has no method or field `%s`%s", v.KindName(), name, nameHint(name)), "name", String(name))
}

// foreignName ends a message with a hint, if it is another language's. It is looked up only when the message is read.
type nameHint string

func (name nameHint) String() string {
	if hint := hints.Instead(string(name)); hint != "" {
		return "; " + hint
	}
	return ""
}

// MissingKey is the halt of a key or an index that finds nothing.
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

// FindIndex is Index, but gives Unset for what is missing.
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

const AnyScalar = 1<<KindString | 1<<KindNumber | 1<<KindBool

func badKey(v, key Value) *Halt {
	if key.Is(KindInvalid) {
		return Access(key)
	}
	return Fail(CodeType, "a %s cannot be indexed by a %s", v.KindName(), key.KindName())
}

func itemFromEitherEnd(list Value, i float64) Value {
	if !HasIndex(list, i) {
		return Unset()
	}
	return AtIndex(list, i)
}

// Computed is `$v.$key` and `$v.(key)`. If optional, what is missing is Unset.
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

// Alternatives is `$v.(a || b)`. If optional, it gives Unset when none is there.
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

// Peek is the field or element that `.?key` tests, or Unset.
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
