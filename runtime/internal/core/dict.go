package core

import (
	"cmp"
	"slices"
	"sync/atomic"
	"unsafe"
	"weak"
)

// Shape is the keys of a dict, in canonical order, or of an ordered, in its own.
// Values that have the same keys share one.
type Shape struct {
	keys  []Value
	index atomic.Pointer[flatTable]
	scans atomic.Int32
	// hidesNone is set once no key has been found to be named like a method; see WarnOfHiddenKey.
	hidesNone atomic.Bool
	// serial is 0 until a FieldName needs to tell the shape from all others.
	serial atomic.Uint64
	tries  atomic.Pointer[[]weak.Pointer[blockTrie]]
}

const (
	// smallDict is the most keys that are always scanned rather than hashed.
	smallDict = 8
	// scansBeforeIndex spares a shape that is soon dropped the making of an index.
	scansBeforeIndex = 8
)

// NewShape takes distinct keys, in order.
func NewShape(keys ...Value) *Shape { return &Shape{keys: keys} }

// Head is the first element of the block that Dict and Ordered take.
func (s *Shape) Head() Value { return Value{p: unsafe.Pointer(s)} }

// Dict boxes a Shape's Head followed by a value for each key.
func Dict(block ...Value) Value {
	return Value{unsafe.Pointer(unsafe.SliceData(block)), uint64(KindDict)<<kindShift | uint64(len(block)-1)}
}

// Ordered is like Dict.
func Ordered(block ...Value) Value {
	return tagged(KindOrdered, unsafe.Pointer(unsafe.SliceData(block)), uint64(len(block)-1))
}

var EmptyDict = Dict(NewShape().Head())

// Slot gives the value of the i-th key of a dict whose shape the compiler knows.
func (v Value) Slot(i int) Value {
	if Checking {
		require(v.In(AnyKeyed) && !IsTable(v) && uint(i) < uint(SizeOf(v)), "a slot is read from outside a shaped dict")
	}
	return *(*Value)(unsafe.Add(v.p, (i+1)*ValueSize))
}

func ShapeOf(v Value) *Shape { return (*Shape)((*Value)(v.p).p) }

func BlockOf(v Value) []Value { return unsafe.Slice((*Value)(v.p), SizeOf(v)+1) }

// Get looks a key up in a dict or an ordered, and gives Unset if it is missing. The value is shared
// from then on.
func (v Value) Get(key Value) Value {
	if !v.isOwnedFlat() {
		return v.getUnowned(key)
	}
	f := v.flat()
	value := f.peek(key)
	if value.IsOwned() {
		value.n &^= flagOwned
		f.disownRecent()
	}
	return value
}

// getUnowned is Get where no value can be owned. It writes nothing.
func (v Value) getUnowned(key Value) Value {
	switch {
	case !IsTable(v):
		if i := ShapeOf(v).find(key); i >= 0 {
			return v.Slot(i)
		}
	case v.isTrie():
		return v.trie().root.get(key)
	default:
		if at, _ := v.flat().find(codeOf(key), key); at >= 0 {
			return v.flat().entries[at].value.Share()
		}
	}
	return Unset()
}

// Lookup is Get with a string key.
func (v Value) Lookup(name string) Value {
	// The flag may be untrue, but lets the key be identical to a literal one.
	return v.Get(textValue(name, flagASCII))
}

func (s *Shape) find(key Value) int {
	if len(s.keys) > smallDict && (s.index.Load() != nil || s.scans.Add(1) > scansBeforeIndex) {
		at, _ := s.hashed().find(codeOf(key), key)
		return at
	}
	// Equal literals share their bytes, so the pointers usually settle it.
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

// hashed gives a table that has each key at its own position.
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
