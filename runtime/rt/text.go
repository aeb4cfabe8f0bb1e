package rt

import (
	"strings"
	"unicode/utf8"
	"unsafe"
)

// textValue points the empty string at a zero byte, so the first byte of any string can be read.
func textValue(s string, flags uint64) Value {
	if s == "" {
		return tagged(KindString, unsafe.Pointer(&anchor), flagASCII)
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
