package core

// DictPutRecord is DictPut of a new dict with a shape and its values, none of which is a method.
// It writes them over an old one of that shape, if the table owns that.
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

// SetRecord is DictPutRecord for SetAt.
func SetRecord[N Position](t Thread, list Value, i N, shape *Shape, values ...Value) Value {
	if list.IsOwned() && overwrite(*list.cell(int64(i)), shape, values) {
		return list
	}
	return SetAt(t, list, i, ownedRecord(shape, values))
}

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
