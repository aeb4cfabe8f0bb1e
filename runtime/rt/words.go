package rt

import "math/bits"

// These work on the eight bytes of a word at once. A mask has the top bit of each byte that passes.
const (
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

// bytesEqual is the mask of the bytes that are c.
func bytesEqual(word uint64, c byte) uint64 {
	x := word ^ uint64(c)*eachByte
	return ^((x&^topBits + (topBits - eachByte)) | x) & topBits
}

// bytesWithin is the mask of the bytes from first to last, in a word of ASCII.
func bytesWithin(word uint64, first, last byte) uint64 {
	return (word + uint64(0x80-first)*eachByte) &^ (word + uint64(0x7F-last)*eachByte) & topBits
}

// firstByte is the position of the first byte of a mask.
func firstByte(mask uint64) int { return bits.TrailingZeros64(mask) / 8 }
