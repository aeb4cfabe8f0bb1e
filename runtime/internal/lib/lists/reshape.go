package lists

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Flatten is `flatten`. It joins the items of each item of source into one list, and goes only one level
// down.
func Flatten(t core.Thread, source core.Value) (core.Value, *core.Halt) {
	var items core.GrowingList
	h := core.ForEachWhile(t, source, func(part core.Value) (bool, *core.Halt) {
		if !part.In(core.AnyList | core.AnyTuple) {
			return true, forEachInPart(t, "flatten", part, func(item core.Value) *core.Halt { return items.Add(t, item) })
		}
		if h := t.CheckSize((len(items) + core.SizeOf(part)) * core.ValueSize); h != nil {
			return false, h
		}
		items = append(items, part.Items()...)
		return true, core.ChargeBytes(t, core.SizeOf(part)*core.ValueSize)
	})
	return core.List(items), h
}

// forEachInPart goes through one item of a source that is being flattened. It refuses a string or a dict,
// whose characters or entries are hardly ever what was meant.
func forEachInPart(t core.Thread, function string, part core.Value, visit func(core.Value) *core.Halt) *core.Halt {
	switch {
	case part.Is(core.KindTuple):
		part = core.List(part.Items())
	case !part.In(core.AnyList|core.AnyStream) && !core.Iterates(part):
		return core.WrongKind(core.CodeInvalidInput, "each item of "+function+" must be a list, a tuple, an iterator or a stream", part)
	}
	return core.ForEach(t, part, visit)
}

// Zip is `zip`. It returns a tuple for each pair of items, and ends with the shorter source.
func Zip(t core.Thread, a, b core.Value) (core.Value, *core.Halt) {
	var sides [2]core.Cursor
	for i, source := range [2]core.Value{a, b} {
		defer sides[i].Close()
		if h := sides[i].Open(t, source); h != nil {
			return core.Value{}, h
		}
	}
	// A side that is not lazy is read first. If it has ended, no item is then taken from a stream in vain.
	order := [2]int{0, 1}
	if !core.IsLazy(&sides[1]) {
		order = [2]int{1, 0}
	}
	var pairs core.GrowingList
	for limit := max(t.MaxStepsOver(a), t.MaxStepsOver(b)); ; {
		var pair [2]core.Value
		for _, i := range order {
			item, ok, h := sides[i].Next(t)
			if !ok {
				return core.UniformList(pairs...), h
			}
			pair[i] = item
		}
		if len(pairs) == limit {
			return core.Value{}, core.TooManyItems(limit)
		}
		if h := t.Poll(); h != nil {
			return core.Value{}, h
		}
		if h := core.ChargeBytes(t, len(pair)*core.ValueSize); h != nil {
			return core.Value{}, h
		}
		if h := pairs.Add(t, core.Tuple(pair[0], pair[1])); h != nil {
			return core.Value{}, h
		}
	}
}

// ToDict is `to_dict`. Of equal keys the last wins.
func ToDict(t core.Thread, source core.Value) (core.Value, *core.Halt) {
	dict := core.EmptyDict
	h := core.ForEach(t, source, func(entry core.Value) *core.Halt {
		key, value, h := partsOfEntry(entry)
		if h == nil {
			dict, h = core.DictPut(t, dict, key, value)
		}
		return h
	})
	return dict.Share(), h
}

func partsOfEntry(entry core.Value) (key, value core.Value, h *core.Halt) {
	key, value = core.Unset(), core.Unset()
	if entry.In(core.AnyKeyed) {
		key, value = entry.Lookup("key"), entry.Lookup("value")
	} else if entry.In(core.AnyList|core.AnyTuple) && core.SizeOf(entry) == 2 {
		key, value = entry.Item(0), entry.Item(1)
	}
	switch {
	case entry.Is(core.KindInvalid):
		h = core.Access(entry)
	case key.Is(core.KindUnset) || value.Is(core.KindUnset):
		h = core.Fail(core.CodeInvalidInput, "each item of to_dict must be dict[key: …, value: …] or a pair, not %s", core.Quoted(entry))
	case !key.In(core.AnyScalar):
		h = core.WrongKind(core.CodeInvalidInput, "a key of to_dict must be a string, a number or a bool", key)
	}
	return key, value, h
}
