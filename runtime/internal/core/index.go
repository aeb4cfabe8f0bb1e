package core

// The quick halves of indexing, which Go inlines. Each Has… guards the function after it.

// Position is a number, as an int64 where the compiler knows that it is whole.
type Position interface{ float64 | int64 | int }

// shortSize needs no register for a mask. It is a list's size, by largestSize, and at most a string's.
func (v Value) shortSize() uint64 { return uint64(uint32(v.n)) }

// HasItem tells whether i is a plain index of a list.
func HasItem[N Position](list Value, i N) bool {
	return uint64(int64(i)) < list.shortSize() && N(int64(i)) == i
}

// ItemAt gives an element that HasItem has found.
func ItemAt[N Position](list Value, i N) Value { return list.Item(int(i)) }

// HasIndex is HasItem for an index that counts from the end if it is negative.
func HasIndex[N Position](list Value, i N) bool {
	return uint64(list.fromEitherEnd(int64(i))) < list.shortSize() && N(int64(i)) == i
}

// AtIndex gives an element that HasIndex has found.
func AtIndex[N Position](list Value, i N) Value { return list.Item(int(list.fromEitherEnd(int64(i)))) }

func (v Value) fromEitherEnd(i int64) int64 { return i + i>>63&int64(v.shortSize()) }

// HasByte tells whether i is a plain index of a string that is known to be ASCII.
func HasByte[N Position](s Value, i N) bool {
	return s.n&flagASCII != 0 && uint64(int64(i)) < s.shortSize() && N(int64(i)) == i
}

// OutOfRange is the halt of `.at` on a list or a string.
func OutOfRange(v Value, i float64) *Halt {
	length := v.Count()
	if v.Is(KindString) {
		length = TextLength(v)
	}
	return Fail(CodeType, "index %s is outside this %s of length %s", Number(i), v.Kind(), Number(length))
}
