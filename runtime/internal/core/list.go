package core

// List boxes items, which the caller no longer changes. Their types may differ.
func List(items []Value) Value { return listOrTuple(KindList, items, 0) }

// UniformList boxes items that are known to be valid and of one type.
func UniformList(items ...Value) Value { return listOrTuple(KindList, items, flagUniform) }

// Tuple boxes items, which the caller no longer changes.
func Tuple(items ...Value) Value { return listOrTuple(KindTuple, items, 0) }

// Count returns the length of a list or a tuple, as a float64.
func (v Value) Count() float64 { return float64(int64(v.n & lengthMask)) }

// ListLiteral makes a list whose elements must have one type. An invalid element fits any.
func ListLiteral(items ...Value) (Value, *Halt) { return checkUniform(List(items)) }

// checkUniform halts if the valid items of a list differ in kind. Otherwise it returns the list, with
// flagUniform unless an item is invalid.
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

// IsUniform tells whether a list is known to have items of one kind, none of them invalid.
func IsUniform(list Value) bool { return list.n&flagUniform != 0 }

// ListFrom boxes some of the items of a list, in any order. The result is uniform if that list is.
func ListFrom(list Value, items []Value) Value {
	return listOrTuple(KindList, items, list.n&flagUniform)
}

// PartOfList returns the items of a list in the range [from, to). The result shares their storage, and is
// neither growable nor owned.
func PartOfList(list Value, from, to int) Value {
	return ListFrom(list, list.Items()[from:to])
}

// ListOfLength stands in for a list that is not boxed, in a call that looks only at its kind and its length. It has
// no items to read.
func ListOfLength(length int) Value { return immediate(KindList, flagUniform|uint64(length)) }
