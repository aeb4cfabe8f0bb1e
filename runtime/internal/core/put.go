package core

import (
	"slices"
)

// With is `put` for a collection that is not owned. It leaves the collection as it is, and its result is not
// owned.
func With(t Thread, collection, key, value Value) (Value, *Halt) {
	changed, h := Put(t, collection, key, value)
	return changed.Share(), h
}

// Without is `remove` for a collection that is not owned. It leaves the collection as it is, and its result
// is not owned.
func Without(t Thread, collection, key Value) (Value, *Halt) {
	changed, h := Remove(t, collection, key)
	return changed.Share(), h
}

// Put is `put` for a list, a dict or an ordered that the caller will not use again. An owned list or dict is
// changed in place. The value may be owned, and so may the result.
func Put(t Thread, collection, key, value Value) (Value, *Halt) {
	switch collection.Kind() {
	case KindOrdered:
		return OrderedPut(t, collection, key, value)
	case KindDict:
		return DictPut(t, collection, key, value)
	}
	if !key.Is(KindNumber) || !HasIndex(collection, key.Number()) {
		return Value{}, NoPosition(collection, key)
	}
	if collection.n&flagUniform != 0 && collection.Item(0).Kind() == value.Kind() {
		return SetAt(t, collection, key.Number(), value), nil
	}
	// A put that halts has to leave its list as it was, for the handler.
	if value.Is(KindInvalid) && collection.n&flagUniform == 0 || slices.ContainsFunc(collection.Items(), func(item Value) bool {
		return item.Kind() != value.Kind() && !item.Is(KindInvalid) && !value.Is(KindInvalid)
	}) {
		collection = collection.Share()
	}
	collection.n &^= flagUniform
	changed, h := checkUniform(SetAt(t, collection, key.Number(), value))
	if h != nil {
		return Value{}, Failed(CodeInvalidInput, h.Message())
	}
	return changed, nil
}

// Remove is `remove` for a list, a dict or an ordered that the caller will not use again. An owned list or
// dict may be changed in place, and the result may be owned.
func Remove(t Thread, collection, key Value) (Value, *Halt) {
	switch collection.Kind() {
	case KindDict:
		return DictRemove(t, collection, key)
	case KindOrdered:
		keys, values := collection.Entries()
		at := ShapeOf(collection).find(key)
		if at < 0 {
			return collection, nil
		}
		return OrderedOf(slices.Concat(keys[:at], keys[at+1:]), slices.Concat(values[:at], values[at+1:])), t.chargeBlock(collection)
	}
	if !key.Is(KindNumber) || !HasIndex(collection, key.Number()) {
		return Value{}, NoPosition(collection, key)
	}
	switch at := collection.fromEitherEnd(Int(key.Number())); at {
	case 0:
		return Cut(collection, 1, ToEnd), nil
	case collection.Len() - 1:
		return Cut(collection, 0, at), nil
	default:
		return Splice(t, collection, at, at+1, Unset()), nil
	}
}

// NoPosition is the halt of `put` or `remove` for a key that is no position in a list.
func NoPosition(list, key Value) *Halt {
	return WithField(Fail(CodeInvalidInput, "%s is no position in this list of length %d", Quoted(key), SizeOf(list)), "key", key)
}
