package rt

// Sort is `sort`. The key is a closure or Unset. A dict or an ordered gives an ordered.
func Sort(t Thread, collection, key Value) (Value, *Halt) {
	if collection.In(keyed) && !isIteratorDict(collection) {
		return sortEntries(t, collection, key)
	}
	items, h := allItems(t, collection)
	if h != nil {
		return Value{}, h
	}
	if !collection.Is(KindList) {
		collection = List(items)
	}
	if key.Is(KindClosure) {
		if items, h = sortKeys(t, items, key); h != nil {
			return Value{}, h
		}
	}
	return SortByKeys(t, collection, List(items))
}

// SortByKeys sorts a list by a list of as many keys. Items of equal keys keep their order.
func SortByKeys(t Thread, list, keys Value) (Value, *Halt) {
	if h := t.allocate(list.size() * valueSize); h != nil {
		return Value{}, h
	}
	order, h := sortedOrder(t, keys.Items())
	if h != nil {
		return Value{}, h
	}
	return listFrom(list, arranged(list.Items(), order)), nil
}

func sortEntries(t Thread, dict, key Value) (Value, *Halt) {
	if h := t.allocate(2 * dict.size() * valueSize); h != nil {
		return Value{}, h
	}
	names, values := dict.Entries()
	if !key.Is(KindClosure) {
		return Ordered(DictOf(names, values).block()...), nil
	}
	keys, h := sortKeys(t, entryDicts(dict), key)
	if h != nil {
		return Value{}, h
	}
	order, h := sortedOrder(t, keys)
	if h != nil {
		return Value{}, h
	}
	return OrderedOf(arranged(names, order), arranged(values, order)), nil
}

func sortKeys(t Thread, items []Value, key Value) ([]Value, *Halt) {
	keys := make([]Value, len(items))
	for i, item := range items {
		h := t.pollAt(i)
		if h == nil && item.Is(KindInvalid) {
			h = Admit(key, 0, item)
		}
		if h == nil {
			keys[i], h = callOn(t, key, item)
		}
		if h == nil && keys[i].Is(KindInvalid) {
			h = NoSortKey(keys[i])
		}
		if h != nil {
			return nil, h
		}
	}
	return keys, nil
}

// NoSortKey is the halt of a sort whose closure has given an invalid value.
func NoSortKey(key Value) *Halt {
	return Fail(CodeInvalidInput, "sort has no key for an item: %s", describe(key.Status())).with("cause", key)
}

func arranged(items []Value, order []ranked) []Value {
	out := make([]Value, len(order))
	for i, r := range order {
		out[i] = items[r.index]
	}
	return out
}
