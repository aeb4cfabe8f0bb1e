package core

import (
	"strings"
	"unsafe"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// textValue points the empty string at a zero byte, so the first byte of any string can be read.
func textValue(s string, flags uint64) Value {
	if s == "" {
		return immediate(KindString, flagASCII)
	}
	return tagged(KindString, unsafe.Pointer(unsafe.StringData(s)), flags|uint64(len(s)))
}

// String boxes valid UTF-8. It reads the text once, to learn whether it is ASCII.
func String(s string) Value {
	if bytescan.IsASCII(s) {
		return textValue(s, flagASCII)
	}
	return textValue(s, 0)
}

// ASCII boxes text that is known to be ASCII and not empty.
func ASCII(s string) Value {
	return Value{unsafe.Pointer(unsafe.StringData(s)), uint64(KindString)<<kindShift | flagASCII | uint64(len(s))}
}

// Atom is the atom of a name, which is not empty. Atoms are compared by name.
func Atom(name string) Value {
	return Value{unsafe.Pointer(unsafe.StringData(name)), uint64(KindAtom)<<kindShift | flagASCII | uint64(len(name))}
}

// Text unboxes a string, or an atom's name.
func (v Value) Text() string {
	if Checking {
		require(v.In(AnyString|AnyAtom), "a value that is no string is read as one")
	}
	return unsafe.String((*byte)(v.p), v.n&lengthMask)
}

func KnownASCII(v Value) bool { return v.n&flagASCII != 0 }

// PartOfText boxes a substring of v, which is ASCII if v is.
func PartOfText(v Value, s string) Value { return textValue(s, v.n&flagASCII) }

// SameText compares two strings, or two atoms. Most pairs differ in their first byte, or have no other.
func SameText(a, b Value) bool {
	return *(*byte)(a.p) == *(*byte)(b.p) && (SizeOf(a) == 1 && SizeOf(b) == 1 || a.Text() == b.Text())
}

// CompareText is Compare for two strings.
func CompareText(a, b Value) float64 { return float64(strings.Compare(a.Text(), b.Text())) }

// CompareByte is CompareText with one ASCII character other than NUL.
func CompareByte(s Value, char int) float64 {
	order := 2 * (int(*(*byte)(s.p)) - char)
	if s.n&lengthMask > 1 {
		order++
	}
	return float64(order)
}

// Frozen is the text of bytes that nothing will change.
func Frozen(buf []byte) string { return unsafe.String(unsafe.SliceData(buf), len(buf)) }

// RawByte reads a byte of a string. Even the empty string has a first one, which is 0.
func RawByte(v Value, i uint64) uint64 { return uint64(*(*byte)(unsafe.Add(v.p, i))) }

// ByteAt gives a character that HasByte has found.
func ByteAt[N Position](s Value, i N) Value {
	return Value{unsafe.Add(s.p, int(i)), uint64(KindString)<<kindShift | flagASCII | 1}
}

// CharAt gives the code point at a byte offset of a string, and the offset of the next.
func CharAt(s Value, offset int) (char Value, next int) {
	p := unsafe.Add(s.p, offset)
	lead := *(*byte)(p)
	width := leadWidths >> (lead >> 4 * 4) & 15
	return Value{p, uint64(KindString)<<kindShift | uint64(^lead>>7)*flagASCII | width}, offset + int(width)
}

// leadWidths holds, in a hex digit each, the width of a code point by the top bits of its first byte.
const leadWidths uint64 = 0x4322_1111_1111_1111

// address is where the bytes of a string lie.
func address(s string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(s))) }

// BoxText is textValue for a caller that has a bool: whether the text is known to be ASCII.
func BoxText(s string, ascii bool) Value {
	if ascii {
		return textValue(s, flagASCII)
	}
	return textValue(s, 0)
}

// AppendText spares a single byte the call that copies.
func AppendText(out []byte, s string) []byte {
	if len(s) == 1 {
		return append(out, s[0])
	}
	return append(out, s...)
}

// CharCount is `.len` of a string. It is a method because Go would not inline it through a forward in package rt.
func (v Value) CharCount() Int {
	if v.n&flagASCII != 0 {
		return Int(v.n & lengthMask)
	}
	return Int(RuneCount(v))
}

// TextLength is `.len` of a string.
func TextLength(s Value) float64 { return float64(s.CharCount()) }
