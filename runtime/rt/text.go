package rt

import (
	"strings"
	"unicode/utf8"
	"unsafe"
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
	if isASCII(s) {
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
	if checking {
		require(v.In(AnyString|AnyAtom), "a value that is no string is read as one")
	}
	return unsafe.String((*byte)(v.p), v.n&lengthMask)
}

func (v Value) knownASCII() bool { return v.n&flagASCII != 0 }

// part boxes a substring of v, which is ASCII if v is.
func (v Value) part(s string) Value { return textValue(s, v.n&flagASCII) }

func isASCII(s string) bool {
	if len(s) < 8 {
		var all byte
		for i := range len(s) {
			all |= s[i]
		}
		return all < utf8.RuneSelf
	}
	last := load64(s[len(s)-8:])
	for ; len(s) > 16; s = s[16:] {
		if (load64(s)|load64(s[8:]))&topBits != 0 {
			return false
		}
	}
	if len(s) > 8 {
		last |= load64(s)
	}
	return last&topBits == 0
}

// SameText compares two strings, or two atoms. Most pairs differ in their first byte, or have no other.
func SameText(a, b Value) bool {
	return *(*byte)(a.p) == *(*byte)(b.p) && (a.size() == 1 && b.size() == 1 || a.Text() == b.Text())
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

// frozen is the text of bytes that nothing will change.
func frozen(buf []byte) string { return unsafe.String(unsafe.SliceData(buf), len(buf)) }

// byteAt reads a byte of a string. Even the empty string has a first one, which is 0.
func (v Value) byteAt(i uint64) uint64 { return uint64(*(*byte)(unsafe.Add(v.p, i))) }

// ByteAt gives a character that HasByte has found.
func ByteAt[N position](s Value, i N) Value {
	return Value{unsafe.Add(s.p, int(i)), uint64(KindString)<<kindShift | flagASCII | 1}
}

// CharAt gives the code point at a byte offset of a string, and the offset of the next.
func CharAt(s Value, offset int) (char Value, next int) {
	p := unsafe.Add(s.p, offset)
	lead := *(*byte)(p)
	width := leadWidths >> (lead >> 4 * 4) & 15
	return Value{p, uint64(KindString)<<kindShift | uint64(^lead>>7)*flagASCII | width}, offset + int(width)
}

// growText gives size bytes that start with the text, in place if it can claim them. Only a
// string that is appended to a second time gets spare room.
func growText(t Thread, text Value, size int) []byte {
	room := size
	if text.n&flagGrowable != 0 {
		if t.claim(text.p, text.size(), size) {
			return unsafe.Slice((*byte)(text.p), size)
		}
		room += size / 2
	}
	t.allocate(room)
	block := make([]uint64, 1+(room+7)/8)
	block[0] = t.growthHeader(room, size)
	out := unsafe.Slice((*byte)(unsafe.Pointer(&block[1])), size)
	copy(out, text.Text())
	return out
}

// leadWidths holds, in a hex digit each, the width of a code point by the top bits of its first byte.
const leadWidths uint64 = 0x4322_1111_1111_1111

// address is where the bytes of a string lie.
func address(s string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(s))) }

// boxText is textValue for a caller that has a bool: whether the text is known to be ASCII.
func boxText(s string, ascii bool) Value {
	if ascii {
		return textValue(s, flagASCII)
	}
	return textValue(s, 0)
}
