package bytescan

import (
	"math/bits"
)

// These constants and the functions below work on the eight bytes of a word at once. A test gives a mask, in
// which the top bit of each byte says whether that byte passed.
const (
	EachByte = 0x0101010101010101
	TopBits  = 0x80 * EachByte
)

// BytesEqual is the mask of the bytes that are c.
func BytesEqual(word uint64, c byte) uint64 {
	x := word ^ uint64(c)*EachByte
	return ^((x&^TopBits + (TopBits - EachByte)) | x) & TopBits
}

// BytesWithin is the mask of the bytes from first to last, in a word of ASCII.
func BytesWithin(word uint64, first, last byte) uint64 {
	return (word + uint64(0x80-first)*EachByte) &^ (word + uint64(0x7F-last)*EachByte) & TopBits
}

// FirstByte returns the position, from 0 to 7, of the first byte that is set in a mask which is not 0.
func FirstByte(mask uint64) int { return bits.TrailingZeros64(mask) / 8 }
