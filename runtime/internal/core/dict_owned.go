package core

// This file has the updates of a dict that the caller will not use again. Their result is owned, so that the
// next update can change it in place.
//
// Making a flat table costs time in proportion to the dict's size, which one update would not repay. So a
// shared dict first becomes an owned copy of its block if it is small, or an owned fork of a trie if it is
// large. Each counts the updates that a flat table would have made faster, and turns into one once they have
// cost about as much as that does.
//
// Of the three forms, only a flat table can own its values in turn.

// itemsPerUpdate is about how many items can be copied in the time of one update of a trie.
const itemsPerUpdate = 64

// DictPut sets a key of a dict that the caller will not use again, in place if the dict is owned. The value
// may be owned too. The result is owned, unless it has methods or origins.
func DictPut(t Thread, dict, key, value Value) (Value, *Halt) {
	if !dict.isOwnedFlat() || value.Is(KindClosure) {
		return putSlow(t, dict, key, value)
	}
	f := dict.flat()
	if key == f.recent.key && uint(f.recent.at) < uint(len(f.entries)) && !f.copied {
		f.entries[f.recent.at].value = value
		f.ownsValues = f.ownsValues || value.IsOwned()
		return dict, nil
	}
	return f.put(t, key, value)
}

// putSlow sets a key where the dict is not an owned flat table, or the value is a closure and so may be a
// method. It chooses the form of the result.
func putSlow(t Thread, dict, key, value Value) (Value, *Halt) {
	if needsRebuild(dict, value) {
		return DictWith(t, dict, key, value)
	}
	if h := t.checkKey(dict, key); h != nil {
		return Value{}, h
	}
	// A block or a trie cannot own the value, whose next change would then copy it. That cost, counted in
	// updates, speaks for a flat table.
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

// addTrieWork adds to the count of updates that an owned trie has had, and turns it into a flat table once
// they would have paid for one. It returns a flat table as it is.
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

// putInBlock sets a key of a small shaped dict, in place if the dict is owned and has the key. It counts the
// slow updates in the Value's slowPuts bits. After too many it does nothing and returns false, and the caller
// makes a flat table.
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

// DictPutAll sets all the entries of more, a dict or an ordered, in a dict that the caller will not use
// again. It does not change more. The result may be owned.
func DictPutAll(t Thread, dict, more Value) (Value, *Halt) {
	if SizeOf(dict) == 0 && more.Is(KindDict) && !more.IsOwned() {
		return more, nil
	}
	if more.Is(KindDict) && SizeOf(more) > max(largestCopied, 4*SizeOf(dict)) && !more.IsOwned() && !needsRebuild(more, Value{}) && !needsRebuild(dict, Value{}) {
		return withDefaults(t, more, dict)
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

// withDefaults gives a large shared dict those entries of a small one whose keys it lacks.
func withDefaults(t Thread, dict, defaults Value) (_ Value, h *Halt) {
	keys, values := defaults.Entries()
	for i, key := range keys {
		if DictPeek(dict, key).Is(KindUnset) {
			if dict, h = DictPut(t, dict, key, values[i]); h != nil {
				return Value{}, h
			}
		}
	}
	return dict, nil
}

// DictRemove removes a key from a dict that the caller will not use again, in place if the dict is an owned
// table. If the key was there, the result is owned unless it has methods or origins.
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

// DictPeek looks a key up without making the dict give up its ownership of the value. The caller may only
// read the value, and must drop it before the dict next changes. The value keeps its owned flag, so that
// whatever is read out of it in turn is marked as shared.
func DictPeek(dict, key Value) Value {
	if dict.isOwnedFlat() {
		return dict.flat().peek(key)
	}
	return dict.getUnowned(key)
}

func (v Value) isOwnedFlat() bool { return v.n&(flagOwned|flagTable|flagTrie) == flagOwned|flagTable }
