package bytescan

import (
	"math/bits"
)

// These work on the eight bytes of a word at once. A mask has the top bit of each byte that passes.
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

// FirstByte is the position of the first byte of a mask.
func FirstByte(mask uint64) int { return bits.TrailingZeros64(mask) / 8 }
