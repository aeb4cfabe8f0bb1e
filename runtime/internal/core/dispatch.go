package core

import (
	"math"
)

// Dispatch is `key -> $target` for a target that is not a closure. It looks the key up in a dict or a list,
// or converts it to a type. A key that is a list is a path of keys. If no entry matches it halts, or with
// optional returns Unset.
func Dispatch(t Thread, target, key Value, optional bool) (Value, *Halt) {
	switch {
	case key.Is(KindInvalid):
		return Value{}, Access(key)
	case target.Is(KindType):
		return Convert(t, key, target)
	case key.Is(KindList) && target.In(AnyKeyed|1<<KindList):
		return followPath(t, target, key.Items(), optional)
	}
	found, h := dispatchStep(target, key, optional)
	if h != nil || !found.Is(KindClosure) {
		return found, h
	}
	return CallBare(t, found, key)
}

// dispatchStep looks one key up in a dict, an ordered or a list, and invokes nothing.
func dispatchStep(target, key Value, optional bool) (Value, *Halt) {
	found := Unset()
	switch {
	case target.In(AnyKeyed):
		if key.In(AnyScalar) {
			found = target.Get(key)
		}
	case !target.Is(KindList):
		return Value{}, WrongKind(CodeType, "what a value is piped into must be a closure, a dict, a list or a type", target)
	case !key.Is(KindNumber):
		return Value{}, WrongKind(CodeType, "what is piped into a list must be a number", key)
	default:
		found = itemFromEitherEnd(target, key.Number())
	}
	if found.Is(KindUnset) && !optional {
		return Value{}, NoMatch(key)
	}
	return found, nil
}

// NoMatch is the halt of a dispatch that finds no entry.
func NoMatch(key Value) *Halt {
	return WithField(Fail(CodeMissing, "no entry matches %s; give a fallback with ??", key), "key", key)
}

// followPath dispatches on each key of a path in turn. An entry that is a closure is invoked with its key as
// $, and the path goes on from the result.
func followPath(t Thread, at Value, path []Value, optional bool) (Value, *Halt) {
	for i, key := range path {
		var h *Halt
		if at.Is(KindDict) && !key.Is(KindString) && !hasKeysOfKind(at, key.Kind()) {
			return Value{}, badKey(at, key)
		}
		if at, h = dispatchStep(at, key, optional); h == nil {
			at, h = invokeEntry(t, at, key, i == len(path)-1)
		}
		if h != nil || at.Is(KindUnset) {
			return at, h
		}
	}
	return at, nil
}

// invokeEntry calls an entry that is a closure, with its key as $, and returns any other as it is. The
// closure may have no parameters, except that at the last key it may be a block, whose one parameter is $.
func invokeEntry(t Thread, entry, key Value, last bool) (Value, *Halt) {
	if !entry.Is(KindClosure) {
		return entry, nil
	}
	if params := entry.Closure().code.Params; len(params) > 0 && (params[0] != "$" || !last) {
		return Value{}, NoArgument(params[0])
	}
	return CallBare(t, entry, key)
}

// NoArgument is the halt of a dispatch that finds a closure which it cannot call.
func NoArgument(param string) *Halt {
	return Fail(CodeType, "dispatch has no argument for the parameter '%s'; use a block, which gets the key as $", param)
}

// DispatchKey returns the first key of a path that is piped into a dict literal, and halts if the path is
// empty.
func DispatchKey(path Value) (Value, *Halt) {
	if SizeOf(path) == 0 {
		return Value{}, NoMatch(path)
	}
	return path.Item(0), nil
}

// Dispatched finishes a dispatch on a dict literal, after generated code has found the entry for the first
// key. It invokes the entry if that is a closure, and follows the rest of the path if piped is one.
func Dispatched(t Thread, entry, piped Value, optional bool) (Value, *Halt) {
	if !piped.Is(KindList) {
		return invokeEntry(t, entry, piped, true)
	}
	path := piped.Items()
	entry, h := invokeEntry(t, entry, path[0], len(path) == 1)
	if h != nil {
		return Value{}, h
	}
	return followPath(t, entry, path[1:], optional)
}

// DispatchList is `index -> list[…]`.
func DispatchList(t Thread, list, index Value, optional bool) (Value, *Halt) {
	if index.Is(KindList) {
		return followPath(t, list, index.Items(), optional)
	}
	if !index.Is(KindNumber) || index.Number() != math.Trunc(index.Number()) {
		return Value{}, Fail("RILL_R041", "what is piped into a list must be a whole number, not %s", index)
	}
	found := itemFromEitherEnd(list, index.Number())
	if found.Is(KindUnset) && !optional {
		return Value{}, WithField(Fail("RILL_R042", "index %s is outside this list of length %d", index, SizeOf(list)), "key", index)
	}
	return found, nil
}
