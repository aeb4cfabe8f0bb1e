package core

import (
	"slices"
)

// Entries returns the keys and the values of a dict or an ordered, in order. The caller must not change them,
// and no later update of v does. For a table this makes the sorted view, unless that is there already.
func (v Value) Entries() (keys, values []Value) {
	v = v.shaped()
	if v.IsOwned() {
		return slices.Clip(ShapeOf(v).keys), slices.Clone(BlockOf(v)[1:])
	}
	return slices.Clip(ShapeOf(v).keys), BlockOf(v)[1:]
}

// EntryCount is the number of keys of a dict or an ordered.
func (v Value) EntryCount() int { return SizeOf(v) }

// Contents gives the elements of a list or tuple, or the values of a dict or ordered.
func Contents(v Value) []Value {
	if v.In(AnyKeyed) {
		_, values := v.Entries()
		return values
	}
	return v.Items()
}

var entryDictShape = NewShape(ASCII("key"), ASCII("value"))

// EntryDicts gives dict[key, value] for each entry of a dict or an ordered.
func EntryDicts(v Value) []Value {
	keys, values := v.Entries()
	entries, blocks := make([]Value, len(keys)), make([]Value, 0, 3*len(keys))
	for i, key := range keys {
		blocks = append(blocks, entryDictShape.Head(), key, values[i])
		entries[i] = Dict(blocks[3*i:]...)
	}
	return entries
}

// InOrder returns a dict or an ordered in the shaped form, so that a loop can read it by position with KeyAt
// and ValueAt. No later update of v changes the result.
func InOrder(v Value) Value {
	v = v.shaped()
	if v.IsOwned() {
		return Dict(slices.Clone(BlockOf(v))...)
	}
	return v
}

// KeyAt returns the i-th key of a result of InOrder.
func (v Value) KeyAt(i Int) Value { return ShapeOf(v).keys[i] }

// ValueAt returns the i-th value of a result of InOrder.
func (v Value) ValueAt(i Int) Value { return v.Slot(int(i)) }

// EachEntry goes through a shared dict in no order.
func EachEntry(dict Value, visit func(key, value Value)) {
	dict.eachEntry(func(e entry) { visit(e.key, e.value) })
}
