package core

// An owned dict is changed in place. It starts as a copy of a small block, or as a fork of a trie,
// and becomes a flat table once its updates have cost about as much as making one does. Only a flat
// table keeps the flag of a value that is itself owned.

// itemsPerUpdate is about how many items can be copied in the time of one update of a trie.
const itemsPerUpdate = 64

// DictPut is DictWith for a dict that the caller will not use again, and a value that it may own.
// The result is owned, unless it has methods or came from a Go struct.
func DictPut(t Thread, dict, key, value Value) (Value, *Halt) {
	if value.n&flagOwnsItems != 0 && value.p != nil {
		// A table clears the flag of a value by itself, and could not reach those of its items.
		value = value.withSharedItems()
	}
	if !dict.isOwnedFlat() || value.Is(KindClosure) {
		return putSlow(t, dict, key, value)
	}
	f := dict.flat()
	if key == f.recent.key && uint(f.recent.at) < uint(len(f.entries)) && !f.copied {
		f.entries[f.recent.at].value = value
		return dict, nil
	}
	return f.put(t, key, value)
}

func putSlow(t Thread, dict, key, value Value) (Value, *Halt) {
	if needsRebuild(dict, value) {
		return DictWith(t, dict, key, value)
	}
	if h := t.checkKey(dict, key); h != nil {
		return Value{}, h
	}
	// An owned value that loses its flag is copied at its next change.
	lost := 0
	if value.IsOwned() {
		lost = SizeOf(value) / itemsPerUpdate
	}
	switch {
	case dict.IsOwned() && IsTable(dict):
	case SizeOf(dict) > largestCopied:
		dict = forked(t, dict)
	default:
		dict = dict.shaped()
		if lost == 0 {
			if changed, ok := putInBlock(dict, key, value); ok {
				if changed.p != dict.p {
					return changed, t.chargeBlock(dict)
				}
				return changed, nil
			}
		}
		dict = flattened(t, dict)
	}
	dict = addTrieWork(t, dict, 1+lost)
	if dict.isTrie() {
		return dict.trie().put(t, SizeOf(dict), key, value), nil
	}
	return dict.flat().put(t, key, value)
}

// worked notes work on an owned table, and flattens a trie that has had enough.
func addTrieWork(t Thread, dict Value, work int) Value {
	if dict.isTrie() {
		tr := dict.trie()
		tr.work += work
		if tr.work > smallDict+SizeOf(dict)/8 {
			return flattened(t, dict)
		}
	}
	return dict
}

// putInBlock updates a small shaped dict, unless it is time for a flat table.
func putInBlock(dict, key, value Value) (_ Value, ok bool) {
	var slow uint64
	if dict.IsOwned() {
		slow = dict.n & slowPuts
	}
	shape := ShapeOf(dict)
	i := shape.find(key)
	if i < 0 || value.IsOwned() || SizeOf(dict) <= smallDict && shape.keys[i] != key {
		slow += slowPut
		if slow/slowPut > uint64(min(2+SizeOf(dict)/2, slowPuts/slowPut)) {
			return dict, false
		}
	}
	switch {
	case i < 0:
		dict = copyWith(dict, key, value)
	case dict.IsOwned():
		BlockOf(dict)[1+i] = value.Share()
	default:
		dict = replaced(dict, i, value)
	}
	dict.n = dict.n&^slowPuts | slow | flagOwned
	return dict, true
}

// DictPutAll is DictMerge for a dict that the caller will not use again. It only reads more.
func DictPutAll(t Thread, dict, more Value) (Value, *Halt) {
	if SizeOf(dict) == 0 && more.Is(KindDict) && !more.IsOwned() {
		return more, nil
	}
	keys, values := more.Entries()
	if more.Is(KindDict) && !IsTable(dict) && SizeOf(dict)+len(keys) <= largestCopied && !needsRebuild(dict, Value{}) {
		return withOriginsOf(mergedBlock(dict, keys, values), more), ChargeBytes(t, (SizeOf(dict)+len(keys))*ValueSize)
	}
	for i, key := range keys {
		var h *Halt
		if dict, h = DictPut(t, dict, key, values[i]); h != nil {
			return Value{}, h
		}
	}
	return withOriginsOf(dict, more), nil
}

// DictRemove is a dict, which the caller will not use again, less a key. If the key was there, the
// result is owned as that of DictPut is.
func DictRemove(t Thread, dict, key Value) (Value, *Halt) {
	switch {
	case DictPeek(dict, key).Is(KindUnset):
		return dict, nil
	case needsRebuild(dict, Value{}):
		return finishRebuild(copyWithout(dict, key), dict), t.chargeBlock(dict)
	case dict.IsOwned() && IsTable(dict):
	case SizeOf(dict) > largestCopied:
		dict = forked(t, dict)
	default:
		dict = copyWithout(dict, key)
		dict.n |= flagOwned
		return dict, t.chargeBlock(dict)
	}
	dict = addTrieWork(t, dict, 1)
	if dict.isTrie() {
		return dict.trie().remove(t, SizeOf(dict), key), nil
	}
	return dict.flat().remove(key), nil
}

// DictPeek is Get for a value that the caller only reads, and drops before the dict next changes.
// The value may have the owned flag, so that what is read from it in turn is marked as shared.
func DictPeek(dict, key Value) Value {
	if dict.isOwnedFlat() {
		return dict.flat().peek(key)
	}
	return dict.getUnowned(key)
}

func (v Value) isOwnedFlat() bool { return v.n&(flagOwned|flagTable|flagTrie) == flagOwned|flagTable }
