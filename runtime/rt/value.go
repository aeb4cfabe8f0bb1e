package rt

import (
	"math"
	"unsafe"
)

// Value is any rill value. The zero Value is the number 0.
//
// A plain number has no pointer, and its bits in n. Any other value has its kind in the top byte
// of n, flags in the next, and a length or a payload in the rest. So plain numbers, bools, strings
// and slices of lists become Values without allocating. The other numbers are big integers.
type Value struct {
	p unsafe.Pointer
	n uint64
}

const (
	kindShift  = 56
	ownedShift = 55
	lengthMask = 1<<48 - 1
	valueSize  = int(unsafe.Sizeof(Value{}))

	// flagGrowable: a string or list has a growth header before its first element.
	flagGrowable = 1 << 48
	// flagASCII: a string is known to be ASCII, so bytes and code points coincide.
	flagASCII = 1 << 49
	// flagUniform: a list is known to have one element type and no invalid element.
	flagUniform = 1 << 50
	// flagTable: a dict is a flat table or a trie, rather than a shape and values.
	flagTable = 1 << 51
	// flagMethods: a dict holds a closure that is bound to it.
	flagMethods = 1 << 52
	// flagPointerFree: a growable list lies in memory that the collector does not scan.
	flagPointerFree = 1 << 53
	// flagTrie: a table is a trie. The bit is a list's too, as no value is both.
	flagTrie = flagPointerFree
	// flagOwned: this Value is the only way to its storage, which may thus be changed in place.
	flagOwned = 1 << ownedShift
)

// anchor is the pointer of values that need none; it only has to be non-nil and aligned.
var anchor Value

func tagged(kind Kind, p unsafe.Pointer, payload uint64) Value {
	return Value{p, uint64(kind)<<kindShift | payload}
}

// Number boxes a finite number.
func Number(x float64) Value { return Value{n: math.Float64bits(x)} }

// Bool boxes a bool.
func Bool(b bool) Value {
	var bit uint64
	if b {
		bit = 1
	}
	return Value{unsafe.Pointer(&anchor), uint64(KindBool)<<kindShift | bit}
}

// Unset is the absence of a value.
func Unset() Value { return Value{unsafe.Pointer(&anchor), uint64(KindUnset) << kindShift} }

// Kind tells what v is.
func (v Value) Kind() Kind {
	if v.p == nil {
		return KindNumber
	}
	return Kind(v.n >> kindShift)
}

// IsNumber tells whether v is a plain number, which is the quickest test. Is(KindNumber) takes a
// big integer too.
func (v Value) IsNumber() bool { return v.p == nil }

// Is tests for one kind.
func (v Value) Is(kind Kind) bool { return v.Kind() == kind }

// In tests for a set of kinds, with one bit for each.
func (v Value) In(kinds uint32) bool { return kinds>>(v.Kind()&31)&1 != 0 }

// Number unboxes a number. For a big integer it gives the nearest.
func (v Value) Number() float64 {
	if v.IsBig() {
		return v.big().nearest
	}
	return v.Float()
}

// Float unboxes a number that is known to be plain.
func (v Value) Float() float64 {
	if checking {
		require(v.IsNumber(), "a value that is no plain number is read as one")
	}
	return math.Float64frombits(v.n)
}

// Bool unboxes a bool.
func (v Value) Bool() bool {
	if checking {
		require(v.Is(KindBool), "a value that is no bool is read as one")
	}
	return v.n&1 != 0
}

// size is the bytes of a string or atom, or the elements of a list, tuple or dict.
func (v Value) size() int { return int(v.n & lengthMask) }
