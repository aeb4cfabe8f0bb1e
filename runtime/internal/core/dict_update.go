package core

import (
	"slices"
)

// This file has the updates of a dict that stays in use, which must leave it as it is. A small dict is
// copied, and the copy shares the old Shape if it has the same keys. A large one is forked as a trie, so that
// each further version costs one path and not the whole dict. A dict with methods or origins is always
// copied, whatever its size.
//
// The updates of a dict that the caller will not use again are in dict_owned.go.

// largestCopied is the most keys of a dict that an update copies whole. A larger one becomes a trie. It is
// also the most keys that the compiler tracks in a dict's type, and the updates that it writes for those
// check no size.
const largestCopied = 48

// DictWith is `dict[...dict, key: value]`. It leaves dict as it is, and its result is not owned.
func DictWith(t Thread, dict, key, value Value) (Value, *Halt) {
	if h := t.checkKey(dict, key); h != nil {
		return Value{}, h
	}
	switch {
	case needsRebuild(dict, value):
		return finishRebuild(copyWith(dict, key, value), dict), t.chargeBlock(dict)
	case SizeOf(dict) > largestCopied:
		return forked(t, dict).trie().put(t, SizeOf(dict), key, value).Share(), nil
	}
	return copyWith(dict, key, value), t.chargeBlock(dict)
}

// needsRebuild tells whether an update must make a new block, however large the dict is. That is so if it has
// or gets methods, which must be bound to the new dict, or has origins, which only a block can hold.
func needsRebuild(dict, value Value) bool {
	return dict.n&flagMethods != 0 || wantsSelf(value) || dict.hasOrigins()
}

// finishRebuild binds the methods of a block that an update has made from old, and gives it the origins of
// old.
func finishRebuild(dict, old Value) Value { return withOriginsOf(BindMethods(dict), old) }

// chargeBlock charges for a copy of a dict's block with one more key.
func (t Thread) chargeBlock(dict Value) *Halt { return ChargeBytes(t, (SizeOf(dict)+2)*ValueSize) }

// IsFull tells whether a dict of that size may have no more keys.
func IsFull(t Thread, size int) bool {
	return size >= min(t.maxSize/ValueSize, mostKeys) && size >= largestCopied
}

// checkKey halts if the key is new and the dict may have no more.
func (t Thread) checkKey(dict, key Value) *Halt {
	if IsFull(t, SizeOf(dict)) && DictPeek(dict, key).Is(KindUnset) {
		return TooLarge(t)
	}
	return nil
}

// copyWith returns a shaped copy of a dict with one key set. It charges nothing and binds no methods.
func copyWith(dict, key, value Value) Value {
	dict = dict.shaped()
	// Equal literals share their bytes, which usually spares the search.
	keys := ShapeOf(dict).keys
	i := slices.Index(keys, key)
	found := i >= 0
	if !found {
		i, found = slices.BinarySearchFunc(keys, key, compareKeys)
	}
	if found {
		return replaced(dict, i, value)
	}
	block := inserted(BlockOf(dict), i+1, value.Share())
	block[0] = NewShape(inserted(keys, i, key.Share())...).Head()
	return Dict(block...)
}

// replaced copies a shaped dict, with another value for its i-th key.
func replaced(dict Value, i int, value Value) Value {
	old := BlockOf(dict)
	block := make([]Value, len(old))
	copy(block, old)
	block[1+i] = value.Share()
	return Dict(block...)
}

// copyWithout returns a shaped copy of a dict without one key, which must be there.
func copyWithout(dict, key Value) Value {
	dict = dict.shaped()
	keys, old := ShapeOf(dict).keys, BlockOf(dict)
	i, _ := slices.BinarySearchFunc(keys, key, compareKeys)
	block := slices.Concat(old[:1+i], old[2+i:])
	block[0] = NewShape(slices.Concat(keys[:i], keys[1+i:])...).Head()
	return Dict(block...)
}

func inserted(items []Value, i int, item Value) []Value {
	out := make([]Value, len(items)+1)
	copy(out, items[:i])
	out[i] = item
	copy(out[i+1:], items[i:])
	return out
}

// DictMerge is `dict[...dict, ...more]`, where more may be an ordered. It leaves both as they are, and its
// result is not owned.
func DictMerge(t Thread, dict, more Value) (Value, *Halt) {
	if dict.IsOwned() {
		dict = DictOf(dict.Entries())
	}
	merged, h := DictPutAll(t, dict, more)
	return merged.Share(), h
}

// mergedBlock returns a copy of a shaped dict with more entries, whose keys must be in canonical order. Of
// equal keys, the value in moreValues wins.
func mergedBlock(dict Value, moreKeys, moreValues []Value) Value {
	var few [largestCopied]Value
	keys, values := ShapeOf(dict).keys, BlockOf(dict)[1:]
	all, block := few[:0], make([]Value, 1, 1+len(keys)+len(moreKeys))
	i := 0
	for j, key := range moreKeys {
		for ; i < len(keys) && keys[i] != key && compareKeys(keys[i], key) < 0; i++ {
			all, block = append(all, keys[i]), append(block, values[i])
		}
		if i < len(keys) && sameKey(keys[i], key) {
			key = keys[i]
			i++
		}
		all, block = append(all, key), append(block, moreValues[j])
	}
	all, block = append(all, keys[i:]...), append(block, values[i:]...)
	block[0] = ShapeOf(dict).Head()
	if len(all) > len(keys) {
		block[0] = NewShape(append([]Value(nil), all...)...).Head()
	}
	return BindMethods(Dict(block...))
}

// BindMethods makes a new shaped dict the $ of those of its closures that use one. It replaces them in the
// block by bound copies, so nothing else may have the dict yet.
func BindMethods(dict Value) Value {
	values := BlockOf(dict)[1:]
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

// wantsSelf tells whether v is a method: a closure that uses the dict around it as $.
func wantsSelf(v Value) bool { return v.Is(KindClosure) && v.Closure().code.UsesSelf }
