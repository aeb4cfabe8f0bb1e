package lists

import (
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Sort is `sort`, which is stable. The key is a closure that gives each item's sort key, or Unset. A dict or
// an ordered gives an ordered, sorted by its own keys if there is no closure.
func Sort(t core.Thread, collection, key core.Value) (core.Value, *core.Halt) {
	return sortIn(t, collection, key, sortedOrder)
}

// SortDescending is `sort_descending`, which is Sort from the greatest key.
func SortDescending(t core.Thread, collection, key core.Value) (core.Value, *core.Halt) {
	if !collection.In(core.AnyKeyed) || core.IsIteratorDict(collection) || key.Is(core.KindClosure) {
		return sortIn(t, collection, key, descendingOrder)
	}
	// A dict's own keys are distinct, so there are no ties to keep.
	sorted, h := Sort(t, collection, key)
	if h != nil {
		return core.Value{}, h
	}
	names, values := sorted.Entries()
	return core.OrderedOf(reversed(names), reversed(values)), nil
}

// ordering gives the indexes of some keys in the order of a sort.
type ordering func(t core.Thread, keys []core.Value) ([]ranked, *core.Halt)

// descendingOrder sorts the keys from last to first and reverses the result, so equal keys keep their order.
func descendingOrder(t core.Thread, keys []core.Value) ([]ranked, *core.Halt) {
	order, h := sortedOrder(t, reversed(keys))
	slices.Reverse(order)
	for i := range order {
		order[i].index = len(keys) - 1 - order[i].index
	}
	return order, h
}

func reversed(items []core.Value) []core.Value {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}

func sortIn(t core.Thread, collection, key core.Value, orderOf ordering) (core.Value, *core.Halt) {
	if collection.In(core.AnyKeyed) && !core.IsIteratorDict(collection) {
		return sortEntries(t, collection, key, orderOf)
	}
	items, h := allItems(t, collection)
	if h != nil {
		return core.Value{}, h
	}
	if !collection.Is(core.KindList) {
		collection = core.List(items)
	}
	if key.Is(core.KindClosure) {
		if items, h = sortKeys(t, items, key); h != nil {
			return core.Value{}, h
		}
	}
	return sortList(t, collection, items, orderOf)
}

// SortByKeys sorts a list by a list of as many keys. Items of equal keys keep their order.
func SortByKeys(t core.Thread, list, keys core.Value) (core.Value, *core.Halt) {
	return sortList(t, list, keys.Items(), sortedOrder)
}

func sortList(t core.Thread, list core.Value, keys []core.Value, orderOf ordering) (core.Value, *core.Halt) {
	if h := core.ChargeBytes(t, len(keys)*core.ValueSize); h != nil {
		return core.Value{}, h
	}
	order, h := orderOf(t, keys)
	if h != nil {
		return core.Value{}, h
	}
	return core.ListFrom(list, arranged(list.Items(), order)), nil
}

// Order is the indexes of some keys, in sorted order.
type Order []ranked

// Index returns the index of the key that comes i-th.
func (o Order) Index(i int) int { return o[i].index }

// SortOrder sorts a list of keys, and charges for a list of as many items.
func SortOrder(t core.Thread, keys core.Value) (Order, *core.Halt) {
	if h := core.ChargeBytes(t, core.SizeOf(keys)*core.ValueSize); h != nil {
		return nil, h
	}
	return sortedOrder(t, keys.Items())
}

func sortEntries(t core.Thread, dict, key core.Value, orderOf ordering) (core.Value, *core.Halt) {
	if h := core.ChargeBytes(t, 2*core.SizeOf(dict)*core.ValueSize); h != nil {
		return core.Value{}, h
	}
	names, values := dict.Entries()
	if !key.Is(core.KindClosure) {
		return core.Ordered(core.BlockOf(core.DictOf(names, values))...), nil
	}
	keys, h := sortKeys(t, core.EntryDicts(dict), key)
	if h != nil {
		return core.Value{}, h
	}
	order, h := orderOf(t, keys)
	if h != nil {
		return core.Value{}, h
	}
	return core.OrderedOf(arranged(names, order), arranged(values, order)), nil
}

func sortKeys(t core.Thread, items []core.Value, key core.Value) ([]core.Value, *core.Halt) {
	keys := make([]core.Value, len(items))
	for i, item := range items {
		h := core.PollAt(t, i)
		if h == nil && item.Is(core.KindInvalid) {
			h = core.Admit(key, 0, item)
		}
		if h == nil {
			keys[i], h = core.CallOnItem(t, key, item)
		}
		if h == nil && keys[i].Is(core.KindInvalid) {
			h = NoSortKey(keys[i])
		}
		if h != nil {
			return nil, h
		}
	}
	return keys, nil
}

// NoSortKey is the halt of a sort whose closure has given an invalid value.
func NoSortKey(key core.Value) *core.Halt {
	return core.WithField(core.Fail(core.CodeInvalidInput, "sort has no key for an item: %s", core.DescribeHalt(key.Status())), "cause", key)
}

func arranged(items []core.Value, order []ranked) []core.Value {
	out := make([]core.Value, len(order))
	for i, r := range order {
		out[i] = items[r.index]
	}
	return out
}

// Precedes tells whether a < b, for the keys of `min` and `max`. Keys that have no order halt with
// #INVALID_INPUT.
func Precedes(t core.Thread, a, b core.Value) (bool, *core.Halt) {
	w := core.Walk{Thread: t}
	order := w.Order(a, b, core.CodeInvalidInput)
	if h := w.Halt; h != nil && h.Catchable() && (h.Code() == core.CodeType || h.Code() == core.CodeTypeMismatch) {
		return false, core.Failed(core.CodeInvalidInput, h.Message())
	}
	return order < 0, w.Halt
}
