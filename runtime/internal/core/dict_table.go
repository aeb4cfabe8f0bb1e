package core

import (
	"cmp"
	"slices"
	"sync/atomic"
)

// table is the start of a flatTable and of a trie, the forms of a dict whose keys are in no order.
type table struct {
	// view is the block of the same dict in its shaped form, once something has needed the order.
	view atomic.Pointer[Value]
	// shape is that of an earlier view if the keys are still the same, which spares a sort.
	shape *Shape
	// These count the keys that are not strings.
	numbers, bools int32
}

func IsTable(v Value) bool { return v.n&flagTable != 0 }

func (v Value) isTrie() bool { return v.n&flagTrie != 0 }

func (v Value) table() *table { return (*table)(v.p) }

// countKey notes that a key has come or gone.
func (tb *table) countKey(key Value, change int32) {
	if tb.shape != nil {
		tb.shape = nil
	}
	switch key.Kind() {
	case KindNumber:
		tb.numbers += change
	case KindBool:
		tb.bools += change
	}
}

// dropView is called by the owner before a change.
func (tb *table) dropView() {
	if head := tb.view.Load(); head != nil {
		tb.shape = (*Shape)(head.p)
		tb.view.Store(nil)
	}
}

// knownShape gives a dict's keys in order, or nil if that would take a sort.
func (v Value) knownShape() *Shape {
	if !IsTable(v) {
		return ShapeOf(v)
	}
	if head := v.table().view.Load(); head != nil {
		return (*Shape)(head.p)
	}
	return v.table().shape
}

// hasKeysOfKind takes a dict or an ordered.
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
		for _, e := range v.flat().entries {
			visit(entry{e.code, e.key, e.value.Share()})
		}
	default:
		for i, key := range ShapeOf(v).keys {
			visit(entry{codeOf(key), key, v.Slot(i)})
		}
	}
}

// shaped gives a dict as a shape and a block. That of a table is not owned, and never changes.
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

func (v Value) blockInOrder() []Value {
	block := make([]Value, 1+SizeOf(v))
	if shape := v.table().shape; shape != nil {
		block[0] = shape.Head()
		for i, key := range shape.keys {
			block[1+i] = v.Get(key)
		}
		return block
	}
	type ranked struct {
		prefix uint64
		at     int
	}
	order, pairs := make([]ranked, 0, SizeOf(v)), make([][2]Value, 0, SizeOf(v))
	v.eachEntry(func(e entry) {
		order, pairs = append(order, ranked{keyPrefix(e.key), len(pairs)}), append(pairs, [2]Value{e.key, e.value})
	})
	slices.SortFunc(order, func(a, b ranked) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return compareKeys(pairs[a.at][0], pairs[b.at][0])
	})
	keys := make([]Value, len(order))
	for i, r := range order {
		keys[i], block[1+i] = pairs[r.at][0], pairs[r.at][1]
	}
	block[0] = NewShape(keys...).Head()
	return block
}
