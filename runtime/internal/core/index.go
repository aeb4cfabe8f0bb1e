package core

// This file has the fast paths of indexing, which Go inlines into generated code. They come in pairs. The
// Has… function tests the index, and the other reads the item without any check, so it may be called only if
// the test has passed.

// Position is the Go type of an index: a float64, or an integer where the compiler knows that it is whole.
type Position interface{ float64 | int64 | int }

// shortSize returns the low 32 bits of the length, which unlike SizeOf needs no register for a mask. For a
// list that is the whole length, because of largestSize. For a huge string it may be less, which only sends
// an index the slow way.
func (v Value) shortSize() uint64 { return uint64(uint32(v.n)) }

// HasItem tells whether i is a whole number from 0 to below the length of a list.
func HasItem[N Position](list Value, i N) bool {
	return uint64(int64(i)) < list.shortSize() && N(int64(i)) == i
}

// ItemAt returns the item at an index for which HasItem holds.
func ItemAt[N Position](list Value, i N) Value { return list.Item(int(i)) }

// HasIndex tells whether i is an index of a list, where a negative one counts from the end.
func HasIndex[N Position](list Value, i N) bool {
	return uint64(list.fromEitherEnd(int64(i))) < list.shortSize() && N(int64(i)) == i
}

// AtIndex returns the item at an index for which HasIndex holds.
func AtIndex[N Position](list Value, i N) Value { return list.Item(int(list.fromEitherEnd(int64(i)))) }

// ItemOr returns the item at an index, or the fallback if HasIndex does not hold.
func ItemOr[N Position](list Value, i N, fallback Value) Value {
	if HasIndex(list, i) {
		return AtIndex(list, i)
	}
	return fallback
}

// fromEitherEnd adds the length to a negative index, without a branch.
func (v Value) fromEitherEnd(i int64) int64 { return i + i>>63&int64(v.shortSize()) }

// HasByte tells whether a string is known to be ASCII, and i is a whole number from 0 to below its length.
func HasByte[N Position](s Value, i N) bool {
	return s.n&flagASCII != 0 && uint64(int64(i)) < s.shortSize() && N(int64(i)) == i
}

// OutOfRange returns the halt for an index that `.at` does not find in a list or a string.
func OutOfRange(v Value, i float64) *Halt {
	length := v.Count()
	if v.Is(KindString) {
		length = TextLength(v)
	}
	return Fail(CodeType, "index %s is outside this %s of length %s", Number(i), v.Kind(), Number(length))
}
