package core

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// Scripts index strings by code point, but strings are UTF-8. For an ASCII string the two agree, and a short
// one is scanned. Scanning a long one at each index would make a loop over it quadratic, so it gets a
// runeIndex, which has the offset of every 32nd code point.
//
// A Value has no field for the index, so indexes are kept in a small cache that all runs share, and are found
// by the address of the text. One index thus serves every substring of its text too. The cache holds them
// weakly, so an index may have to be built again after a garbage collection.

func isContinuation(c byte) bool { return c&0xC0 == 0x80 }

// runesInWord counts the code points that start in the first eight bytes of s.
func runesInWord(s string) int {
	word := bytescan.Load64(s)
	return 8 - bits.OnesCount64(word&^(word<<1)&0x8080808080808080)
}

// CountRunes counts the code points of valid UTF-8, eight bytes at a time.
func CountRunes(s string) (count int) {
	for ; len(s) >= 8; s = s[8:] {
		count += runesInWord(s)
	}
	for i := range len(s) {
		if !isContinuation(s[i]) {
			count++
		}
	}
	return count
}

// skipRunes gives the byte offset that is count code points past another, or the end.
func skipRunes(s string, at, count int) int {
	for ; count >= 8 && at+8 <= len(s); at += 8 {
		count -= runesInWord(s[at:])
	}
	for ; at < len(s); at++ {
		if !isContinuation(s[at]) {
			count--
			if count < 0 {
				break
			}
		}
	}
	return at
}

// RuneCount is the length of a string in code points.
func RuneCount(v Value) int {
	switch s := v.Text(); {
	case KnownASCII(v):
		return len(s)
	case len(s) < indexedFrom:
		return CountRunes(s)
	default:
		index, start := indexFor(s)
		return index.rank(start+len(s)) - index.rank(start)
	}
}

// RuneOffset returns the byte offset of the i-th code point of a string, or the string's size if it has no
// such code point. The index must not be negative.
func RuneOffset(v Value, i int) int {
	switch s := v.Text(); {
	case KnownASCII(v) || i >= len(s):
		return min(i, len(s))
	case len(s) < indexedFrom || i < markStride:
		return skipRunes(s, 0, i)
	default:
		index, start := indexFor(s)
		return min(index.offset(index.rank(start)+i)-start, len(s))
	}
}

const (
	indexedFrom = 256 // bytes; a shorter string is scanned
	markStride  = 32  // code points between two marks
)

// runeIndex finds the code points of a long text, and of every slice of it, without a scan.
type runeIndex struct {
	text  string
	count int
	marks []int // the offset of every markStride-th code point
}

// rank counts the code points before a byte offset.
func (x *runeIndex) rank(offset int) int {
	switch offset {
	case 0:
		return 0
	case len(x.text):
		return x.count
	}
	after, _ := slices.BinarySearch(x.marks, offset+1)
	return (after-1)*markStride + CountRunes(x.text[x.marks[after-1]:offset])
}

// offset returns the byte offset of the i-th code point, or the end of the text.
func (x *runeIndex) offset(i int) int {
	if i >= x.count {
		return len(x.text)
	}
	return skipRunes(x.text, x.marks[i/markStride], i%markStride)
}

// cachedIndex holds its index weakly, so that the cache keeps no text alive. While the index
// lives so does the text, and no other string can have its addresses.
type cachedIndex struct {
	start, end uintptr
	index      weak.Pointer[runeIndex]
}

// indexes is the cache. It has a row for each range of sizes, so that many short texts do not push out a long
// one.
var indexes struct {
	rows    [7][8]atomic.Pointer[cachedIndex]
	writing sync.Mutex
	turn    int
}

func indexRow(size int) int { return min(bits.Len(uint(size/indexedFrom))/3, len(indexes.rows)-1) }

// indexFor gives the index of a text that s is part of, and where in that s starts.
func indexFor(s string) (*runeIndex, int) {
	start := address(s)
	for row := indexRow(len(s)); row < len(indexes.rows); row++ {
		for i := range indexes.rows[row] {
			if c := indexes.rows[row][i].Load(); c != nil && c.start <= start && start+uintptr(len(s)) <= c.end {
				if index := c.index.Value(); index != nil {
					return index, int(start - c.start)
				}
			}
		}
	}
	return buildIndex(s, start), 0
}

// buildIndex makes the index of s, and caches it. If s has grown in place from a string whose index is in the
// same row, it extends that index and takes its slot.
func buildIndex(s string, start uintptr) *runeIndex {
	indexes.writing.Lock()
	defer indexes.writing.Unlock()
	row := &indexes.rows[indexRow(len(s))]
	indexes.turn++
	slot := &row[indexes.turn%len(row)]
	var marks []int
	for i := range row {
		if c := row[i].Load(); c != nil && c.start == start && c.end <= start+uintptr(len(s)) {
			if shorter := c.index.Value(); shorter != nil {
				slot, marks = &row[i], shorter.marks
			}
		}
	}
	if marks == nil {
		marks = make([]int, 1, 1+len(s)/markStride)
	}
	last := marks[len(marks)-1]
	for at := skipRunes(s, last, markStride); at < len(s); at = skipRunes(s, at, markStride) {
		marks, last = append(marks, at), at
	}
	index := &runeIndex{s, (len(marks)-1)*markStride + CountRunes(s[last:]), marks}
	slot.Store(&cachedIndex{start, start + uintptr(len(s)), weak.Make(index)})
	return index
}

// RunesBefore converts a byte offset in a string to an index in code points. It returns -1 for -1, the result
// of a failed search.
func RunesBefore(v Value, offset int) int {
	if offset <= 0 || KnownASCII(v) {
		return offset
	}
	return CountRunes(v.Text()[:offset])
}
