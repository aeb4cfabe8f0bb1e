package rt

import "unsafe"

func sequence(kind Kind, items []Value, flags uint64) Value {
	if len(items) == 0 {
		return tagged(kind, unsafe.Pointer(&anchor), flagUniform)
	}
	return tagged(kind, unsafe.Pointer(unsafe.SliceData(items)), flags|uint64(len(items)))
}

// List boxes items, which the caller no longer changes. Their types may differ.
func List(items []Value) Value { return sequence(KindList, items, 0) }

// UniformList boxes items that are known to be valid and of one type.
func UniformList(items ...Value) Value { return sequence(KindList, items, flagUniform) }

// Tuple boxes items, which the caller no longer changes.
func Tuple(items ...Value) Value { return sequence(KindTuple, items, 0) }

// Items gives the elements of a list or tuple. They are not to be changed.
func (v Value) Items() []Value { return unsafe.Slice((*Value)(v.p), v.n&lengthMask) }

// Item gives an element that is known to exist.
func (v Value) Item(i int) Value {
	if checking {
		require(v.In(AnyList|AnyTuple) && uint(i) < uint(v.size()), "an item is read from outside a list")
	}
	return *(*Value)(unsafe.Add(v.p, i*valueSize))
}

// Count is the length of a list or tuple.
func (v Value) Count() float64 { return float64(int64(v.n & lengthMask)) }

// ListLiteral makes a list whose elements must have one type. An invalid element fits any.
func ListLiteral(items ...Value) (Value, *Halt) { return checkUniform(List(items)) }

func checkUniform(list Value) (Value, *Halt) {
	if list.n&flagUniform != 0 {
		return list, nil
	}
	want, flags := KindInvalid, uint64(flagUniform)
	for i, item := range list.Items() {
		switch kind := item.Kind(); {
		case kind == KindInvalid:
			flags = 0
		case want == KindInvalid:
			want = kind
		case kind != want:
			return Value{}, Fatal(CodeType, "a list has one element type, but element %d is a %s after a %s; "+
				`for mixed values write a tuple, as in tuple[0, "Done"]`, i, kind, want)
		}
	}
	list.n |= flags
	return list, nil
}
