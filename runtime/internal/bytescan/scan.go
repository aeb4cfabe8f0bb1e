// Package bytescan has the small scanning functions that the core and the library share. Several test eight
// bytes at once in a uint64, a technique known as SWAR, which spares a branch for each byte.
package bytescan

import "unicode/utf8"

// Load64 returns the first eight bytes of s as a little-endian word. Go compiles it to one load.
func Load64(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// IsDigit tells whether c is an ASCII digit.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// SkipSign returns the offset after a + or a - that stands at the given offset, or else that offset.
func SkipSign(s string, at int) int {
	if at < len(s) && (s[at] == '-' || s[at] == '+') {
		return at + 1
	}
	return at
}

// SkipDigits returns the offset at which the run of ASCII digits from the given offset ends.
func SkipDigits(s string, at int) int {
	for at < len(s) && IsDigit(s[at]) {
		at++
	}
	return at
}

// IsASCII tells whether s has only ASCII bytes.
func IsASCII(s string) bool {
	if len(s) < 8 {
		var all byte
		for i := range len(s) {
			all |= s[i]
		}
		return all < utf8.RuneSelf
	}
	last := Load64(s[len(s)-8:])
	for ; len(s) > 16; s = s[16:] {
		if (Load64(s)|Load64(s[8:]))&TopBits != 0 {
			return false
		}
	}
	if len(s) > 8 {
		last |= Load64(s)
	}
	return last&TopBits == 0
}
