package core

import (
	"math"
	"unsafe"
)

// Value is any rill value. It is two words, so that a number, a bool, a substring or a slice of a list
// is made without allocating. The zero Value is the number 0.
//
// A plain number has no pointer, and all 64 bits of n are its float64. Any other value has a pointer,
// and n is divided like this:
//
//	 63     56  55  54  53  52  51  50  49  48  47                      0
//	+---------+---+---+---+---+---+---+---+---+-------------------------+
//	|  kind   | O | . | P | M | T | U | A | G |    length or payload    |
//	+---------+---+---+---+---+---+---+---+---+-------------------------+
//
// What the pointer, the flags and the low bits mean depends on the kind:
//
//	kind           p points at                    flags        low bits
//	big integer    a bigInteger                   -            0, so all of n is 0
//	bool           anchor                         -            0 or 1
//	string, atom   the first byte                 A G          bytes
//	list, tuple    the first item                 O P M U G    items
//	shaped dict    a head, then the values        O M, U A G   keys
//	table dict     a flatTable or a trie          O T P        keys
//	ordered        a head, then the values        O G          keys
//	datetime       anchor                         -            milliseconds since 1970, in bits 0 to 54
//	duration       anchor, or a Duration          -            milliseconds, with anchor
//	invalid        a Halt, or a fieldNil          G            the element that a nil was, from 1
//	unset          anchor                         -            0
//	any other      its own struct                 -            0
//
// The constants below name each flag, once for each kind that gives it a meaning.
type Value struct {
	p unsafe.Pointer
	n uint64
}

const (
	kindShift  = 56
	ownedShift = 55
	lengthMask = 1<<48 - 1
	// ValueSize is the bytes of a Value, by which the size of a collection is reckoned.
	ValueSize = int(unsafe.Sizeof(Value{}))
)

// The flags of strings and lists.
const (
	// flagGrowable (G) says that a growth header stands before the first element.
	flagGrowable = 1 << 48
	// flagASCII (A) says that a string is known to be ASCII, so that its bytes are its code points.
	flagASCII = 1 << 49
	// flagUniform (U) says that a list is known to have items of one kind, none of them invalid.
	flagUniform = 1 << 50
	// flagOwnsItems (M) says that an owned list may have items that are owned too.
	flagOwnsItems = 1 << 52
	// flagPointerFree (P) says that a growable list lies in memory that the collector does not scan.
	flagPointerFree = 1 << 53
	// flagOwned (O) says that this Value is the only reference to a list or a dict, which may thus be changed
	// in place.
	flagOwned = 1 << ownedShift
)

// The flags of dicts, beside flagOwned.
const (
	// slowPuts (U A G) is a count, in units of slowPut, of the updates of an owned shaped dict that a flat
	// table would have made faster.
	slowPut  = 1 << 48
	slowPuts = 7 * slowPut
	// flagTable (T) says that a dict is a flat table or a trie, and not a shape with a block of values.
	flagTable = 1 << 51
	// flagMethods (M) says that a dict holds a closure that is bound to it.
	flagMethods = 1 << 52
	// flagTrie (P) says that a table is a trie.
	flagTrie = 1 << 53
)

// flagFieldNil (G) says that an invalid value is a nil that knows which field it came from.
const flagFieldNil = 1 << 48

// headHasOrigins marks the head of a dict's block that points at a shapeWithOrigins. A head is no rill value,
// and its n is otherwise 0.
const headHasOrigins = 1

// anchor is what a value points at if it needs no storage, since a nil pointer would make it a plain number.
// It is all zeros, so the empty string, which points here too, has a first byte that can be read.
var anchor Value

// tagged makes a value of a kind from a pointer and a payload, which holds its flags and its length.
func tagged(kind Kind, p unsafe.Pointer, payload uint64) Value {
	return Value{p, uint64(kind)<<kindShift | payload}
}

// pointingAt makes a value of a kind whose content lies at p.
func pointingAt[T any](kind Kind, p *T, payload uint64) Value {
	return Value{unsafe.Pointer(p), uint64(kind)<<kindShift | payload}
}

// immediate makes a value that is all in its payload.
func immediate(kind Kind, payload uint64) Value {
	return Value{unsafe.Pointer(&anchor), uint64(kind)<<kindShift | payload}
}

func (v Value) isImmediate() bool { return v.p == unsafe.Pointer(&anchor) }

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
	if Checking {
		require(v.IsNumber(), "a value that is no plain number is read as one")
	}
	return math.Float64frombits(v.n)
}

// Bool unboxes a bool. It reads the zero Value as false, which is what a boxed flag holds in a new frame.
func (v Value) Bool() bool {
	if Checking {
		require(v.Is(KindBool) || v.p == nil && v.n == 0, "a value that is no bool is read as one")
	}
	return v.n&1 != 0
}

// SizeOf is the bytes of a string or atom, or the elements of a list, tuple or dict.
func SizeOf(v Value) int { return int(v.n & lengthMask) }

// CompareTo orders two numbers, of which either may be a big integer. Only the sign of the result has a
// meaning. It is a method because Go would not inline it through a forward in package rt.
func (v Value) CompareTo(other Value) float64 {
	if v.p != other.p {
		return compareUnlike(v, other)
	}
	// With math.Float64frombits, this method would be too large for Go to inline.
	return *(*float64)(unsafe.Pointer(&v.n)) - *(*float64)(unsafe.Pointer(&other.n))
}

// Len is the length of a list, a tuple, a dict or an ordered, or the bytes of a string.
func (v Value) Len() Int { return Int(v.n & lengthMask) }
