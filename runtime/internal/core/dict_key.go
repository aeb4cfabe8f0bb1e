package core

import (
	"cmp"
	"hash/maphash"
	"math"
	"math/bits"
	"strings"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// sameKey tells whether two keys of a dict are the same.
func sameKey(a, b Value) bool {
	if a.Is(KindString) {
		return b.Is(KindString) && a.Text() == b.Text()
	}
	return a.Kind() == b.Kind() && compareKeys(a, b) == 0
}

// sameLongKey is a test of two keys whose codes are hashes, and is small enough to be inlined. If it is true
// they are the same string. If it is false they may still be the same key, and the caller must ask sameKey.
func sameLongKey(a, b Value) bool {
	return a.n == b.n && a.n>>kindShift == uint64(KindString) && a.p != nil && b.p != nil && a.Text() == b.Text()
}

// compareKeys is the canonical order of a dict's keys: strings by code point, then numbers, then false and
// true.
func compareKeys(a, b Value) int {
	if a.Kind() != b.Kind() {
		return cmp.Compare(keyRank(a), keyRank(b))
	}
	switch a.Kind() {
	case KindString:
		return strings.Compare(a.Text(), b.Text())
	case KindNumber:
		return compareNumbers(a, b)
	default:
		return cmp.Compare(a.n, b.n)
	}
}

func keyRank(key Value) int {
	if key.Is(KindString) {
		return -1
	}
	return int(key.Kind())
}

// keyPrefix returns 64 bits that order as the key does, as far as they go. A sort compares these, and calls
// compareKeys only for keys whose prefixes are equal.
func keyPrefix(key Value) uint64 {
	switch key.Kind() {
	case KindString:
		var start [8]byte
		copy(start[:], key.Text())
		return bits.ReverseBytes64(bytescan.Load64(Frozen(start[:]))) >> 2
	case KindNumber:
		n := math.Float64bits(key.Number() + 0)
		return 1<<62 | (n^(uint64(int64(n)>>63)|1<<63))>>2
	default:
		return 2 << 62
	}
}

// keyCode is a key in 64 bits, such that equal keys have equal codes. The code of a number is its bits, and
// that of a string of up to seven bytes is its bytes and its length. So those keys are equal exactly if their
// codes are, and a search never reads them. The code of any other key is a hash.
//
// The top byte tells the three apart. As a float64, the top byte of a hash or a short string would be that of
// a hugely negative number, so such numbers are hashed too.
type keyCode uint64

const (
	hashedCode = 0xF7 << 56
	shortCode  = 0xF8 << 56 // plus the length, up to 7, in the same byte
)

// The seeds differ in each process, so that no input can be made to collide.
var (
	textSeed  = maphash.MakeSeed()
	wordSeeds = [2]uint64{maphash.String(textSeed, "0"), maphash.String(textSeed, "1")}
)

func codeOf(key Value) keyCode {
	if key.IsNumber() {
		return numberCode(key.Float())
	}
	if key.n>>kindShift != uint64(KindString) {
		return rareCode(key)
	}
	return textCode(key)
}

// LongestCodedText is the most bytes of a string whose code tells it from all others.
const LongestCodedText = 7

// TextCode returns the code of a string.
func TextCode(key Value) uint64 { return uint64(textCode(key)) }

// HashOfCode mixes the 64 bits that stand for a key into a hash.
func HashOfCode(code uint64) uint32 { return keyCode(code).cellHash() }

func textCode(key Value) keyCode {
	s := key.Text()
	n := uint64(len(s))
	switch {
	case n <= LongestCodedText:
		// Seven evenly spaced bytes take in all of them, with no branch on the length to mispredict.
		return keyCode(shortCode + n<<56 | RawByte(key, 0) | RawByte(key, 2*n/8)<<8 | RawByte(key, 3*n/8)<<16 |
			RawByte(key, 4*n/8)<<24 | RawByte(key, 5*n/8)<<32 | RawByte(key, 6*n/8)<<40 | RawByte(key, 7*n/8)<<48)
	case n <= 16:
		high, low := bits.Mul64(bytescan.Load64(s)^wordSeeds[0], bytescan.Load64(s[n-8:])^wordSeeds[1])
		return hashed(high ^ low ^ n)
	}
	return hashed(maphash.String(textSeed, s))
}

func numberCode(x float64) keyCode {
	n := math.Float64bits(x + 0) // adding 0 turns -0 into 0
	if n >= hashedCode {
		return hashed(n)
	}
	return keyCode(n)
}

// rareCode returns the code of a bool or a big integer. A big integer that a float64 holds exactly has the
// code of that number.
func rareCode(key Value) keyCode {
	if !key.IsBig() {
		return hashed(key.n)
	}
	if digits := key.numberKey().digits; digits != "" {
		return hashed(maphash.String(textSeed, digits))
	}
	return numberCode(key.Number())
}

func hashed(hash uint64) keyCode { return keyCode(hashedCode | (hash^hash>>56)&(1<<56-1)) }

func (c keyCode) isHash() bool { return c>>56 == hashedCode>>56 }

// spread mixes the bits of a code into a hash, whose top bits are the best mixed. It is a bijection, so
// different codes always part ways at some level of a trie.
func (c keyCode) spread() uint64 {
	x := (uint64(c) ^ wordSeeds[0]) * 0x9E3779B97F4A7C15
	return (x ^ x>>32) * 0xD6E8FEB86659FD93
}

// entry is a key and its value in a table.
type entry struct {
	code       keyCode
	key, value Value
}

func (e *entry) has(code keyCode, key Value) bool {
	return e.code == code && (!code.isHash() || sameKey(e.key, key))
}
