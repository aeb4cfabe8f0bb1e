package core

import (
	"cmp"
	"slices"
	"sync/atomic"
	"unsafe"
	"weak"
)

// A dict has one of three forms, which the flags of its Value tell apart. This file has the shaped form,
// which every literal has, and the reads that work on all three.
//
// A shaped dict points at a block, which is an array of Values. The first is the head, which points at the
// Shape, and the rest are the slots: a value for each key of the Shape, in the same order. Records with the
// same keys share a Shape, so each costs one allocation, and code that knows the Shape reads a field by its
// position. An ordered is always shaped.
//
// Adding a key to a block copies it, which would make the building of a large dict quadratic. So there are
// two more forms, together called tables (dict_table.go): a hash table that its owner changes in place
// (dict_flat.go), and a trie whose versions share most of their memory (dict_trie.go). Which form an update
// gives is decided in dict_update.go for a shared dict, and in dict_owned.go for an owned one.

// Shape is the keys of a shaped dict, in the canonical order of compareKeys, or those of an ordered, in its
// own order. Dicts that come from one literal or one source share a Shape, but two Shapes may have the same
// keys. The keys never change, and the other fields are caches that any goroutine may fill.
type Shape struct {
	keys []Value
	// index finds the keys of a large shape by their hashes. It is made once scans, the count of searches
	// without it, passes scansBeforeIndex.
	index atomic.Pointer[flatTable]
	scans atomic.Int32
	// hidesNone is set once WarnOfHiddenKey has found that no key is named like a method.
	hidesNone atomic.Bool
	// serial is 0 until a FieldName needs to tell the shape from all others.
	serial atomic.Uint64
	// tries holds the tries that were made of large dicts of this shape; see blockTrie.
	tries atomic.Pointer[[]weak.Pointer[blockTrie]]
}

const (
	// smallDict is the most keys that are always scanned rather than hashed.
	smallDict = 8
	// scansBeforeIndex is how often a larger shape is scanned before it gets an index, so that a shape which
	// is soon dropped never pays for one.
	scansBeforeIndex = 8
)

// NewShape makes a Shape, which keeps the slice. The keys must be distinct, and for a dict in canonical
// order.
func NewShape(keys ...Value) *Shape { return &Shape{keys: keys} }

// Head returns the first element of a block of this shape, for Dict or Ordered.
func (s *Shape) Head() Value { return Value{p: unsafe.Pointer(s)} }

// Dict boxes a block as a dict, without copying it. The block is a Shape's Head and then a value for each
// key.
func Dict(block ...Value) Value {
	return Value{unsafe.Pointer(unsafe.SliceData(block)), uint64(KindDict)<<kindShift | uint64(len(block)-1)}
}

// Ordered boxes a block as an ordered, without copying it. The block is a Shape's Head and then a value for
// each key.
func Ordered(block ...Value) Value {
	return tagged(KindOrdered, unsafe.Pointer(unsafe.SliceData(block)), uint64(len(block)-1))
}

// EmptyDict is the dict with no keys.
var EmptyDict = Dict(NewShape().Head())

// Slot gives the value of the i-th key of a dict whose shape the compiler knows.
func (v Value) Slot(i int) Value {
	if Checking {
		require(v.In(AnyKeyed) && !IsTable(v) && uint(i) < uint(SizeOf(v)), "a slot is read from outside a shaped dict")
	}
	return *(*Value)(unsafe.Add(v.p, (i+1)*ValueSize))
}

// ShapeOf returns the Shape of an ordered, or of a dict that is not a table.
func ShapeOf(v Value) *Shape { return (*Shape)((*Value)(v.p).p) }

func growingShapeOf(ordered Value) *growingShape { return (*growingShape)((*Value)(ordered.p).p) }

// BlockOf returns the block of an ordered, or of a dict that is not a table: the head, and then the values.
// It is the value's own storage.
func BlockOf(v Value) []Value { return unsafe.Slice((*Value)(v.p), SizeOf(v)+1) }

// Get looks a key up in a dict or an ordered, and returns Unset if it is missing. If the dict owned the
// value, it no longer does, since the caller now has a second reference.
func (v Value) Get(key Value) Value {
	if !v.isOwnedFlat() {
		return v.getUnowned(key)
	}
	f := v.flat()
	value := f.peek(key)
	if value.IsOwned() {
		value = value.disowned()
		f.entries[f.recent.at].value = value
	}
	return value
}

// getUnowned looks a key up in any dict but an owned flat table. It changes no entry, so several goroutines
// may call it at once.
func (v Value) getUnowned(key Value) Value {
	switch {
	case !IsTable(v):
		if i := positionIn(v, key); i >= 0 {
			return v.Slot(i)
		}
	case v.isTrie():
		return v.trie().root.get(key)
	default:
		if at, _ := v.flat().find(codeOf(key), key); at >= 0 {
			return v.flat().entries[at].value
		}
	}
	return Unset()
}

// Lookup looks a string key up in a dict or an ordered, and returns Unset if it is missing.
func (v Value) Lookup(name string) Value {
	// The name need not be ASCII, but no search relies on the flag. With it, the key has the same two words as
	// an ASCII literal in a shape, which is the quickest match.
	return v.Get(textValue(name, flagASCII))
}

// find returns the position of a key, or -1.
func (s *Shape) find(key Value) int {
	if len(s.keys) > smallDict && (s.index.Load() != nil || s.scans.Add(1) > scansBeforeIndex) {
		at, _ := s.hashed().find(codeOf(key), key)
		return at
	}
	// Equal literals share their bytes, so comparing the two words of each Value usually finds the key.
	for i, k := range s.keys {
		if k == key {
			return i
		}
	}
	if !key.Is(KindString) {
		return slices.IndexFunc(s.keys, func(k Value) bool { return sameKey(k, key) })
	}
	for i, k := range s.keys {
		if SizeOf(k) == SizeOf(key) && k.Is(KindString) && SameText(k, key) {
			return i
		}
	}
	return -1
}

// hashed returns the shape's index, which it makes if need be. Each key has the same position there as in the
// shape.
func (s *Shape) hashed() *flatTable {
	if index := s.index.Load(); index != nil {
		return index
	}
	index := newFlatTable(len(s.keys))
	for _, key := range s.keys {
		index.insert(entry{code: codeOf(key), key: key})
	}
	s.index.Store(index)
	return index
}

// DictOf makes a dict from string, number or bool keys in any order. Of equal keys the last wins.
func DictOf(keys, values []Value) Value {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(compareKeys(keys[i], keys[j]), j-i) })
	shape := &Shape{keys: make([]Value, 0, len(keys))}
	block := append(make([]Value, 0, len(keys)+1), shape.Head())
	for _, i := range order {
		if n := len(shape.keys); n == 0 || !sameKey(shape.keys[n-1], keys[i]) {
			shape.keys = append(shape.keys, keys[i])
			block = append(block, values[i])
		}
	}
	return Dict(block...)
}

// OrderedOf makes an ordered from distinct keys.
func OrderedOf(keys, values []Value) Value {
	return Ordered(append([]Value{NewShape(keys...).Head()}, values...)...)
}

// OrderedPairs makes an ordered from distinct keys, each followed by its value.
func OrderedPairs(pairs ...Value) Value {
	keys, values := make([]Value, len(pairs)/2), make([]Value, len(pairs)/2)
	for i := range keys {
		keys[i], values[i] = pairs[2*i], pairs[2*i+1]
	}
	return OrderedOf(keys, values)
}

// HasShape tells whether v is a dict of exactly that Shape, so that Slot can read it.
func (v Value) HasShape(s *Shape) bool {
	return v.p != nil && v.n>>kindShift == uint64(KindDict) && v.n&flagTable == 0 && (*Value)(v.p).p == unsafe.Pointer(s)
}

// ShapeKeys gives the keys of a shape, which are not to be changed.
func ShapeKeys(s *Shape) []Value { return s.keys }
