package typed

import "github.com/rillc/rillc/runtime/internal/core"

// A dict gives its keys in order, and an index keeps them as they came. So they are sorted when a script asks for them.

type keyOrder struct {
	offsets []uint32
	keys    []core.Value
}

func (x *index) forgetOrder() {
	if x.order.Load() != nil {
		x.order.Store(nil)
	}
}

// sort returns the keys in rill's order, and their offsets.
func (x *index) sort() *keyOrder {
	if known := x.order.Load(); known != nil {
		return known
	}
	unsorted := x.texts
	if len(unsorted) == 0 {
		unsorted = make([]core.Value, len(x.codes))
		for offset := range unsorted {
			unsorted[offset] = x.keyAt(uint32(offset))
		}
	}
	order := &keyOrder{make([]uint32, len(unsorted)), make([]core.Value, len(unsorted))}
	for i, key := range core.SortKeys(unsorted) {
		order.offsets[i], order.keys[i] = uint32(key.At), unsorted[key.At]
	}
	x.order.Store(order)
	return order
}

// Keys is `.keys`.
func (x *index) Keys() core.Value { return core.UniformList(x.sort().keys...) }

// EndKey is `.keys.head`, or `.keys.tail` if last is set, of a table that is not empty.
func (x *index) EndKey(last bool) core.Value {
	if !x.shared && x.order.Load() == nil {
		return x.ends.End(last, len(x.codes), func(i int) core.Value { return x.keyAt(uint32(i)) }, func(key core.Value) bool { return x.find(key) != 0 })
	}
	keys := x.sort().keys
	if last {
		return keys[len(keys)-1]
	}
	return keys[0]
}
