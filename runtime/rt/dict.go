package rt

import (
	"cmp"
	"slices"
	"strings"
	"sync/atomic"
	"unsafe"
)

// Shape is the keys of a dict, in canonical order, or of an ordered, in its own.
// Values that have the same keys share one.
type Shape struct {
	keys  []Value
	index atomic.Pointer[map[string]int]
}

// smallDict is the most keys that are scanned rather than hashed, and copied on update.
const smallDict = 8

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

var emptyDict = Dict(NewShape().Head())

// Slot gives the value of the i-th key of a dict whose shape the compiler knows.
func (v Value) Slot(i int) Value { return *(*Value)(unsafe.Add(v.p, (i+1)*valueSize)) }

func (v Value) shape() *Shape  { return (*Shape)((*Value)(v.p).p) }
func (v Value) block() []Value { return unsafe.Slice((*Value)(v.p), v.size()+1) }
func (v Value) isTable() bool  { return v.n&flagTable != 0 }

// Entries gives the keys and values of a dict or an ordered, in order. They are not to be changed.
func (v Value) Entries() (keys, values []Value) {
	if v.isTable() {
		v = (*table)(v.p).shaped(v.size())
	}
	return v.shape().keys, v.block()[1:]
}

// EntryCount is the number of keys of a dict or an ordered.
func (v Value) EntryCount() int {
	if v.isTable() {
		return (*table)(v.p).count(v.size())
	}
	return v.size()
}

// Get looks a key up in a dict or an ordered, and gives Unset if it is missing.
func (v Value) Get(key Value) Value {
	if v.isTable() {
		return (*table)(v.p).get(v.size(), key)
	}
	if i := v.shape().find(key); i >= 0 {
		return v.Slot(i)
	}
	return Unset()
}

// Lookup is Get with a string key.
func (v Value) Lookup(name string) Value {
	// The flag may be untrue, but lets the key be identical to a literal one.
	return v.Get(textValue(name, flagASCII))
}

func (s *Shape) find(key Value) int {
	if !key.Is(KindString) {
		return slices.IndexFunc(s.keys, func(k Value) bool { return sameKey(k, key) })
	}
	name := key.Text()
	if len(s.keys) > smallDict {
		if i, ok := s.hashed()[name]; ok {
			return i
		}
		return -1
	}
	// Equal literals share their bytes, so the pointers usually settle it.
	for i, k := range s.keys {
		if k == key {
			return i
		}
	}
	for i, k := range s.keys {
		if k.size() == len(name) && k.Is(KindString) && SameText(k, key) {
			return i
		}
	}
	return -1
}

func (s *Shape) hashed() map[string]int {
	if index := s.index.Load(); index != nil {
		return *index
	}
	index := make(map[string]int, len(s.keys))
	for i, key := range s.keys {
		if key.Is(KindString) {
			index[key.Text()] = i
		}
	}
	s.index.Store(&index)
	return index
}

func sameKey(a, b Value) bool { return a.Kind() == b.Kind() && compareKeys(a, b) == 0 }

// compareKeys is the canonical order: strings by code point, numbers, false, true.
func compareKeys(a, b Value) int {
	if a.Kind() != b.Kind() {
		return cmp.Compare(keyRank(a), keyRank(b))
	}
	switch a.Kind() {
	case KindString:
		return strings.Compare(a.Text(), b.Text())
	case KindNumber:
		return compareNumbers(a, b)
	default:
		return cmp.Compare(a.n, b.n)
	}
}

func keyRank(key Value) int {
	if key.Is(KindString) {
		return -1
	}
	return int(key.Kind())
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
