package core

// KeyEnds finds the first and the last key of a table whose owner keeps changing it, as a script does that uses a
// dict as a priority queue. To sort the keys each time would take quadratic time.
//
// It has a binary heap for each end that has been asked for. A key that is removed from the table stays in the
// heap until it comes to the top. The zero value has no heap.
type KeyEnds struct{ heaps *[2]keyHeap }

// keyHeap has its first key at the top, or its last if sign is -1. Sign is 0 while it is not in use.
type keyHeap struct {
	keys []Value
	sign int
	// most is the length past which the heap is dropped, so that it does not grow when nothing asks for it any more.
	most int
}

// Add notes that the table has got a key.
func (e *KeyEnds) Add(key Value) {
	if e.heaps != nil {
		e.heaps[0].push(key)
		e.heaps[1].push(key)
	}
}

// End returns the first key, or the last, of a table that has size keys and is not empty. KeyAt gives those in any
// order, and has tells whether the table still has a key.
func (e *KeyEnds) End(last bool, size int, keyAt func(i int) Value, has func(Value) bool) Value {
	if e.heaps == nil {
		e.heaps = new([2]keyHeap)
	}
	h, sign := &e.heaps[0], 1
	if last {
		h, sign = &e.heaps[1], -1
	}
	if h.sign == 0 {
		*h = keyHeap{make([]Value, size), sign, 2*size + smallDict}
		for i := range size {
			h.keys[i] = keyAt(i)
		}
		for i := size/2 - 1; i >= 0; i-- {
			h.sink(i)
		}
	}
	for !has(h.keys[0]) {
		h.keys[0], h.keys = h.keys[len(h.keys)-1], h.keys[:len(h.keys)-1]
		h.sink(0)
	}
	return h.keys[0]
}

func (h *keyHeap) before(i, j int) bool { return h.sign*compareKeys(h.keys[i], h.keys[j]) < 0 }

func (h *keyHeap) push(key Value) {
	if len(h.keys) >= h.most {
		*h = keyHeap{}
		return
	}
	h.keys = append(h.keys, key)
	for i := len(h.keys) - 1; i > 0 && h.before(i, (i-1)/2); i = (i - 1) / 2 {
		h.keys[i], h.keys[(i-1)/2] = h.keys[(i-1)/2], h.keys[i]
	}
}

func (h *keyHeap) sink(i int) {
	for child := 2*i + 1; child < len(h.keys); i, child = child, 2*child+1 {
		if child+1 < len(h.keys) && h.before(child+1, child) {
			child++
		}
		if !h.before(child, i) {
			return
		}
		h.keys[i], h.keys[child] = h.keys[child], h.keys[i]
	}
}

// EndKey is `.keys.head`, or `.keys.tail` if last is set, of a dict or an ordered that is not empty.
func EndKey(dict Value, last bool) Value {
	if dict.IsOwned() && IsTable(dict) && dict.knownShape() == nil {
		var keys []Value
		keyAt := func(i int) Value {
			if keys == nil {
				dict.eachEntry(func(e entry) { keys = append(keys, e.key) })
			}
			return keys[i]
		}
		return dict.table().ends.End(last, SizeOf(dict), keyAt, func(key Value) bool { return !DictPeek(dict, key).Is(KindUnset) })
	}
	shape := dict.knownShape()
	if shape == nil {
		shape = ShapeOf(dict.shaped())
	}
	if last {
		return shape.keys[len(shape.keys)-1]
	}
	return shape.keys[0]
}
