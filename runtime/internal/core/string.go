package core

import (
	"strings"
	"unsafe"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// textValue boxes a string with the given flags. The empty string points at a zero byte, so the first byte of
// any string can be read without a test.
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

// KnownASCII tells whether a string is marked as ASCII. One that is not marked may still be.
func KnownASCII(v Value) bool { return v.n&flagASCII != 0 }

// PartOfText boxes s, which is a substring of v or is otherwise sure to be ASCII if v is. It takes v's mark,
// and so need not scan s.
func PartOfText(v Value, s string) Value { return textValue(s, v.n&flagASCII) }

// SameText tells whether two strings, or two atoms, are equal. It compares their first bytes in line, since
// most pairs differ there or have only that byte.
func SameText(a, b Value) bool {
	return *(*byte)(a.p) == *(*byte)(b.p) && (SizeOf(a) == 1 && SizeOf(b) == 1 || a.Text() == b.Text())
}

// CompareText orders two strings by code point. The result is -1, 0 or 1.
func CompareText(a, b Value) float64 { return float64(strings.Compare(a.Text(), b.Text())) }

// CompareByte orders a string against the string of one ASCII character, which must not be NUL. Only the sign
// of the result has a meaning.
func CompareByte(s Value, char int) float64 {
	order := 2 * (int(*(*byte)(s.p)) - char)
	if s.n&lengthMask > 1 {
		order++
	}
	return float64(order)
}

// Frozen returns the bytes as a string, without copying them. Nothing may change them afterwards.
func Frozen(buf []byte) string { return unsafe.String(unsafe.SliceData(buf), len(buf)) }

// RawByte reads a byte of a string without checking the bounds. Even the empty string has a byte at 0, which
// is 0.
func RawByte(v Value, i uint64) uint64 { return uint64(*(*byte)(unsafe.Add(v.p, i))) }

// ByteAt returns the character at an index for which HasByte holds.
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

// BoxText boxes valid UTF-8 without scanning it. The flag ascii says whether it is known to be ASCII.
func BoxText(s string, ascii bool) Value {
	if ascii {
		return textValue(s, flagASCII)
	}
	return textValue(s, 0)
}

// AppendText appends s to out. It avoids the call of memmove for a single byte.
func AppendText(out []byte, s string) []byte {
	if len(s) == 1 {
		return append(out, s[0])
	}
	return append(out, s...)
}

// CharCount returns the length of a string in code points. It is a method because Go would not inline it
// through a forward in package rt.
func (v Value) CharCount() Int {
	if v.n&flagASCII != 0 {
		return Int(v.n & lengthMask)
	}
	return Int(RuneCount(v))
}

// TextLength is `.len` of a string, which counts code points.
func TextLength(s Value) float64 { return float64(s.CharCount()) }
