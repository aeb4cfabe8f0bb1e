package core

import (
	"sync/atomic"
)

// table is the first field of both flatTable and trie, the two forms of a dict that do not keep their keys in
// order. Scripts see the keys sorted, so it caches a sorted copy.
type table struct {
	// view points at the block of a shaped dict with the same entries, once something has needed their order.
	view atomic.Pointer[Value]
	// shape is that of an earlier view, for as long as only values have changed since. It spares the next
	// view a sort.
	shape *Shape
	// numbers and bools count the keys of those kinds, for hasKeysOfKind.
	numbers, bools int32
	ends           KeyEnds
}

// IsTable tells whether a dict is a flat table or a trie, and so has no Shape and no block.
func IsTable(v Value) bool { return v.n&flagTable != 0 }

func (v Value) isTrie() bool { return v.n&flagTrie != 0 }

func (v Value) table() *table { return (*table)(v.p) }

// countKey notes that a key was added, with a change of 1, or removed, with -1.
func (tb *table) countKey(key Value, change int32) {
	if tb.shape != nil {
		tb.shape = nil
	}
	if change > 0 {
		tb.ends.Add(key)
	}
	switch key.Kind() {
	case KindNumber:
		tb.numbers += change
	case KindBool:
		tb.bools += change
	}
}

// dropView forgets the sorted view, but keeps its shape. The owner calls it before a change.
func (tb *table) dropView() {
	if head := tb.view.Load(); head != nil {
		tb.shape = (*Shape)(head.p)
		tb.view.Store(nil)
	}
}

// knownShape returns a Shape with the dict's keys, or nil if making one would take a sort.
func (v Value) knownShape() *Shape {
	if !IsTable(v) {
		return ShapeOf(v)
	}
	if head := v.table().view.Load(); head != nil {
		return (*Shape)(head.p)
	}
	return v.table().shape
}

// hasKeysOfKind tells whether a dict or an ordered has any key of a kind.
func hasKeysOfKind(dict Value, kind Kind) bool {
	if !IsTable(dict) {
		keys := ShapeOf(dict).keys
		// A dict's numbers and bools come last.
		for i := len(keys) - 1; i >= 0; i-- {
			if keys[i].Is(kind) {
				return true
			}
		}
		return false
	}
	tb := dict.table()
	return kind == KindNumber && tb.numbers > 0 || kind == KindBool && tb.bools > 0 ||
		kind == KindString && SizeOf(dict) > int(tb.numbers+tb.bools)
}

// eachEntry goes through a dict of any form in no order. No value that it gives is owned.
func (v Value) eachEntry(visit func(entry)) {
	switch {
	case v.isTrie():
		v.trie().root.each(visit)
	case IsTable(v):
		if v.IsOwned() {
			v.flat().shareValues()
		}
		for _, e := range v.flat().entries {
			visit(e)
		}
	default:
		for i, key := range ShapeOf(v).keys {
			visit(entry{codeOf(key), key, v.Slot(i)})
		}
	}
}

// shaped returns a dict in the shaped form. For a table that is its sorted view, which is not owned and never
// changes. Any other dict, and an ordered, is returned as it is.
func (v Value) shaped() Value {
	if !IsTable(v) {
		return v
	}
	if v.IsOwned() && !v.isTrie() {
		v.flat().beforeCopy()
	}
	head := v.table().view.Load()
	if head == nil {
		head = &v.Share().blockInOrder()[0]
		v.table().view.Store(head)
	}
	return pointingAt(KindDict, head, uint64(SizeOf(v)))
}

// blockInOrder makes the block of a table's sorted view.
func (v Value) blockInOrder() []Value {
	block := make([]Value, 1+SizeOf(v))
	if shape := v.table().shape; shape != nil {
		block[0] = shape.Head()
		for i, key := range shape.keys {
			block[1+i] = v.Get(key)
		}
		return block
	}
	unsorted, values := make([]Value, 0, SizeOf(v)), make([]Value, 0, SizeOf(v))
	v.eachEntry(func(e entry) { unsorted, values = append(unsorted, e.key), append(values, e.value) })
	keys := make([]Value, len(unsorted))
	for i, key := range SortKeys(unsorted) {
		keys[i], block[1+i] = unsorted[key.At], values[key.At]
	}
	block[0] = NewShape(keys...).Head()
	return block
}
