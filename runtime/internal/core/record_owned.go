package core

// DictPutRecord sets a key, as DictPut does, to a record: a dict of the given shape and values, none of which
// is a method. If the dict owns an old record of that shape under the key, the values are written over that
// one and nothing is allocated.
func DictPutRecord(t Thread, dict, key Value, shape *Shape, values ...Value) (Value, *Halt) {
	if dict.isOwnedFlat() {
		f := dict.flat()
		if key != f.recent.key {
			DictPeek(dict, key)
		}
		if at := f.recent.at; at >= 0 && overwrite(f.entries[at].value, shape, values) {
			return dict, nil
		}
	}
	return DictPut(t, dict, key, ownedRecord(shape, values))
}

// SetRecord replaces an item, as SetAt does, by a record of the given shape and values. If the list owns an
// old record of that shape there, the values are written over that one and nothing is allocated.
func SetRecord[N Position](t Thread, list Value, i N, shape *Shape, values ...Value) Value {
	if list.IsOwned() && overwrite(*list.cell(int64(i)), shape, values) {
		return list
	}
	return SetAt(t, list, i, ownedRecord(shape, values))
}

// overwrite writes values over those of old, if that is an owned dict of the shape, and tells whether it was.
func overwrite(old Value, shape *Shape, values []Value) bool {
	if !old.IsOwned() || !old.HasShape(shape) {
		return false
	}
	block := BlockOf(old)[1:]
	for i, value := range values {
		// Most fields are numbers, which need no write barrier.
		if slot := &block[i]; slot.p == value.p {
			slot.n = value.n
		} else {
			*slot = value
		}
	}
	return true
}

func ownedRecord(shape *Shape, values []Value) Value {
	block := make([]Value, 1+len(values))
	block[0] = shape.Head()
	copy(block[1:], values)
	record := Dict(block...)
	record.n |= flagOwned
	return record
}
