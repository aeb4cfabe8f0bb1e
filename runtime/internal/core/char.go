package core

import "unicode/utf8"

// Generated code holds a string of one character as a rune too, where it compares that.

// RuneOf returns the character of a string that has exactly one.
func RuneOf(char Value) rune {
	if *(*byte)(char.p) < utf8.RuneSelf {
		return rune(*(*byte)(char.p))
	}
	return wideRuneOf(char)
}

//go:noinline
func wideRuneOf(char Value) rune {
	r, _ := utf8.DecodeRuneInString(char.Text())
	return r
}

// RuneAt returns the character at an index for which HasByte holds.
func RuneAt[N Position](s Value, i N) rune { return rune(RawByte(s, uint64(i))) }

// CharOf returns the string of one character.
func CharOf(r rune) Value { return String(string(r)) }

// InSet tells whether a character is in a set of ASCII ones, which has a bit for each in its two halves.
func InSet(r rune, low, high uint64) bool { return (low>>uint(r)|high>>uint(r-64))&1 != 0 }
