package core

import "slices"

// An ordered is always a shape and a block, so an update of a shared one copies both. An owner adds keys in place.
// From its second update, its block and its keys have spare capacity, and it has flagGrowable. Each added key still
// makes a new Shape, since the caches of the old one may have been seen, but that Shape takes over the arrays.

// growingShape is what the head of an ordered with flagGrowable points at.
type growingShape struct {
	Shape
	// positions has the same keys at the same positions, and block is the ordered's own, with its capacity.
	positions *flatTable
	block     []Value
}

// OrderedWith is ordered[...ordered, key: value]. A key that exists keeps its place.
func OrderedWith(t Thread, ordered, key, value Value) (Value, *Halt) {
	return OrderedMerge(t, ordered, OrderedOf([]Value{key}, []Value{value}))
}

// OrderedMerge is ordered[...ordered, ...more], where more may be a dict.
func OrderedMerge(t Thread, ordered, more Value) (Value, *Halt) {
	keys, values := ordered.Entries()
	keys, values = slices.Clone(keys), slices.Clone(values)
	moreKeys, moreValues := more.Entries()
	for i, key := range moreKeys {
		if at := ShapeOf(ordered).find(key); at >= 0 {
			values[at] = moreValues[i]
		} else {
			keys, values = append(keys, key), append(values, moreValues[i])
		}
	}
	return OrderedOf(keys, values), ChargeValue(t, len(keys)*ValueSize)
}

// OrderedPut sets a key of an ordered that the caller will not use again, in place if that is owned. The result is
// owned, but the value is not.
func OrderedPut(t Thread, ordered, key, value Value) (Value, *Halt) {
	if !ordered.IsOwned() {
		copied, h := OrderedWith(t, ordered, key, value.Share())
		copied.n |= flagOwned
		return copied, h
	}
	if ordered.n&flagGrowable == 0 {
		ordered = growable(t, ordered)
	}
	s := growingShapeOf(ordered)
	if at, _ := s.positions.find(codeOf(key), key); at >= 0 {
		s.block[1+at] = value.Share()
		return ordered, nil
	}
	if h := t.Allocate(BytesPerKey+2*ValueSize, (SizeOf(ordered)+1)*ValueSize); h != nil {
		return Value{}, h
	}
	s.positions.include(key)
	longer := &growingShape{Shape{keys: append(s.keys, key)}, s.positions, append(s.block, value.Share())}
	return longer.ordered(), nil
}

// OrderedPutAll sets the entries of more, a dict or an ordered, as OrderedPut does.
func OrderedPutAll(t Thread, ordered, more Value) (Value, *Halt) {
	if !ordered.IsOwned() {
		copied, h := OrderedMerge(t, ordered, more)
		copied.n |= flagOwned
		return copied, h
	}
	keys, values := more.Entries()
	for i, key := range keys {
		var h *Halt
		if ordered, h = OrderedPut(t, ordered, key, values[i]); h != nil {
			return Value{}, h
		}
	}
	return ordered, nil
}

func growable(t Thread, ordered Value) Value {
	ChargeBytes(t, SizeOf(ordered)*BytesPerKey)
	s := &growingShape{Shape{keys: slices.Clip(ShapeOf(ordered).keys)}, newFlatTable(SizeOf(ordered)), BlockOf(ordered)}
	for _, key := range s.keys {
		s.positions.include(key)
	}
	return s.ordered()
}

func (s *growingShape) ordered() Value {
	s.block[0] = s.Head()
	return pointingAt(KindOrdered, &s.block[0], flagOwned|flagGrowable|uint64(len(s.keys)))
}

// positionIn returns the position of a key in a dict that is no table, or in an ordered, or -1.
func positionIn(dict, key Value) int {
	if dict.n&flagGrowable != 0 && dict.Is(KindOrdered) {
		at, _ := growingShapeOf(dict).positions.find(codeOf(key), key)
		return at
	}
	return ShapeOf(dict).find(key)
}
