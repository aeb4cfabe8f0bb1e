package rt

// Flatten is `flatten`.
func Flatten(t Thread, source Value) (Value, *Halt) {
	var items gathered
	h := forEach(t, source, func(part Value) (bool, *Halt) {
		if !part.In(AnyList | AnyTuple) {
			return true, forEachInPart(t, "flatten", part, func(item Value) *Halt { return items.add(t, item) })
		}
		if h := t.CheckSize((len(items) + part.size()) * valueSize); h != nil {
			return false, h
		}
		items = append(items, part.Items()...)
		return true, t.allocate(part.size() * valueSize)
	})
	return List(items), h
}

// forEachInPart goes through an item of what is flattened. A string or a dict is refused, as its
// characters or entries are hardly ever what was meant.
func forEachInPart(t Thread, function string, part Value, visit func(Value) *Halt) *Halt {
	switch {
	case part.Is(KindTuple):
		part = List(part.Items())
	case !part.In(AnyList|AnyStream) && !Iterates(part):
		return WrongKind(CodeInvalidInput, "each item of "+function+" must be a list, a tuple, an iterator or a stream", part)
	}
	return ForEach(t, part, visit)
}

// Zip is `zip`.
func Zip(t Thread, a, b Value) (Value, *Halt) {
	var sides [2]Cursor
	for i, source := range [2]Value{a, b} {
		defer sides[i].Close()
		if h := sides[i].Open(t, source); h != nil {
			return Value{}, h
		}
	}
	// The side that runs no code goes first, so that its end costs the other no item.
	order := [2]int{0, 1}
	if !isLazy(&sides[1]) {
		order = [2]int{1, 0}
	}
	var pairs gathered
	for limit := max(t.MaxStepsOver(a), t.MaxStepsOver(b)); ; {
		var pair [2]Value
		for _, i := range order {
			item, ok, h := sides[i].Next(t)
			if !ok {
				return UniformList(pairs...), h
			}
			pair[i] = item
		}
		if len(pairs) == limit {
			return Value{}, tooManyItems(limit)
		}
		if h := t.Poll(); h != nil {
			return Value{}, h
		}
		if h := t.allocate(len(pair) * valueSize); h != nil {
			return Value{}, h
		}
		if h := pairs.add(t, Tuple(pair[0], pair[1])); h != nil {
			return Value{}, h
		}
	}
}

// ToDict is `to_dict`. Of equal keys the last wins.
func ToDict(t Thread, source Value) (Value, *Halt) {
	dict := emptyDict
	h := ForEach(t, source, func(entry Value) *Halt {
		key, value, h := partsOfEntry(entry)
		if h == nil {
			dict, h = DictPut(t, dict, key, value)
		}
		return h
	})
	return dict.Share(), h
}

func partsOfEntry(entry Value) (key, value Value, h *Halt) {
	key, value = Unset(), Unset()
	if entry.In(keyed) {
		key, value = entry.Lookup("key"), entry.Lookup("value")
	} else if entry.In(AnyList|AnyTuple) && entry.size() == 2 {
		key, value = entry.Item(0), entry.Item(1)
	}
	switch {
	case entry.Is(KindInvalid):
		h = Access(entry)
	case key.Is(KindUnset) || value.Is(KindUnset):
		h = Fail(CodeInvalidInput, "each item of to_dict must be dict[key: …, value: …] or a pair, not %s", quoted(entry))
	case !key.In(scalarKeys):
		h = WrongKind(CodeInvalidInput, "a key of to_dict must be a string, a number or a bool", key)
	}
	return key, value, h
}

// Precedes is `<` for the keys of min and max.
func Precedes(t Thread, a, b Value) (bool, *Halt) {
	w := walk{t: t}
	order := w.order(a, b, CodeInvalidInput)
	if h := w.halt; h != nil && h.Catchable() && (h.Code() == CodeType || h.Code() == CodeTypeMismatch) {
		return false, Failed(CodeInvalidInput, h.Message())
	}
	return order < 0, w.halt
}
