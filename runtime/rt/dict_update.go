package rt

import "slices"

// DictWith is dict[...dict, key: value].
func DictWith(t Thread, dict, key, value Value) (Value, *Halt) {
	if h := t.CheckSize((dict.size() + 1) * valueSize); h != nil {
		return Value{}, h
	}
	if dict.n&flagMethods != 0 || wantsSelf(value) {
		return inheriting(BindMethods(copyWith(dict, key, value)), dict), nil
	}
	if dict.hasOrigins() {
		return inheriting(copyWith(dict, key, value), dict), nil
	}
	if dict.isTable() || dict.size() > smallDict {
		return tableWith(dict, key, value), nil
	}
	return copyWith(dict, key, value), nil
}

func copyWith(dict, key, value Value) Value {
	if dict.isTable() {
		dict = (*table)(dict.p).shaped(dict.size())
	}
	// Equal literals share their bytes, which usually spares the search.
	keys := dict.shape().keys
	i := slices.Index(keys, key)
	found := i >= 0
	if !found {
		i, found = slices.BinarySearchFunc(keys, key, compareKeys)
	}
	if found {
		old := dict.block()
		block := make([]Value, len(old))
		copy(block, old)
		block[i+1] = value
		return Dict(block...)
	}
	block := inserted(dict.block(), i+1, value)
	block[0] = NewShape(inserted(keys, i, key)...).Head()
	return Dict(block...)
}

func inserted(items []Value, i int, item Value) []Value {
	out := make([]Value, len(items)+1)
	copy(out, items[:i])
	out[i] = item
	copy(out[i+1:], items[i:])
	return out
}

// DictMerge is dict[...dict, ...more], where more may be an ordered.
func DictMerge(t Thread, dict, more Value) (Value, *Halt) {
	if dict.EntryCount() == 0 && more.Is(KindDict) {
		return more, nil
	}
	keys, values := more.Entries()
	for i, key := range keys {
		var h *Halt
		if dict, h = DictWith(t, dict, key, values[i]); h != nil {
			return Value{}, h
		}
	}
	return inheriting(dict, more), nil
}

// OrderedWith is ordered[...ordered, key: value]. A key that exists keeps its place.
func OrderedWith(t Thread, ordered, key, value Value) (Value, *Halt) {
	return OrderedMerge(t, ordered, OrderedOf([]Value{key}, []Value{value}))
}

// OrderedMerge is ordered[...ordered, ...more], where more may be a dict.
func OrderedMerge(t Thread, ordered, more Value) (Value, *Halt) {
	if h := t.CheckSize((ordered.size() + more.EntryCount()) * valueSize); h != nil {
		return Value{}, h
	}
	keys, values := ordered.Entries()
	keys, values = slices.Clone(keys), slices.Clone(values)
	moreKeys, moreValues := more.Entries()
	for i, key := range moreKeys {
		if at := ordered.shape().find(key); at >= 0 {
			values[at] = moreValues[i]
		} else {
			keys, values = append(keys, key), append(values, moreValues[i])
		}
	}
	return OrderedOf(keys, values), nil
}

// BindMethods gives the closures of a dict that was just made that dict as their $.
func BindMethods(dict Value) Value {
	values := dict.block()[1:]
	if !slices.ContainsFunc(values, wantsSelf) {
		return dict
	}
	dict.n |= flagMethods
	for i, value := range values {
		if wantsSelf(value) {
			bound := *value.Closure()
			bound.self = dict
			values[i] = bound.Value()
		}
	}
	return dict
}

func wantsSelf(v Value) bool { return v.Is(KindClosure) && v.Closure().code.UsesSelf }
