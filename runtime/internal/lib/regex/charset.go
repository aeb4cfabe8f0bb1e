package regex

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// charSet is the characters that one step of a pattern takes.
type charSet struct {
	// ascii tells whether the set has each ASCII character. It has an entry for every byte, so that it needs
	// no check of bounds, and those past ASCII are false.
	ascii [256]bool
	// ranges has the first and the last character of each range, in order.
	ranges []rune
	// stop is the only character that the set lacks, if that is ASCII, and otherwise -1.
	stop int
}

// setOf gives the set of a tree that takes exactly one character, or nil.
func setOf(re *syntax.Regexp) *charSet {
	switch {
	case re.Op == syntax.OpCharClass:
		return newCharSet(re.Rune)
	case re.Op == syntax.OpAnyChar:
		return newCharSet([]rune{0, unicode.MaxRune})
	case re.Op == syntax.OpAnyCharNotNL:
		return newCharSet([]rune{0, '\n' - 1, '\n' + 1, unicode.MaxRune})
	case re.Op == syntax.OpNoMatch:
		return newCharSet(nil)
	case re.Op == syntax.OpLiteral && len(re.Rune) == 1:
		return characterSet(re.Rune[0], re.Flags)
	}
	return nil
}

// characterSet has all the cases of c if the flags say so, which is how the parser writes [Aa].
func characterSet(c rune, flags syntax.Flags) *charSet {
	ranges := []rune{c, c}
	for other := unicode.SimpleFold(c); flags&syntax.FoldCase != 0 && other != c; other = unicode.SimpleFold(other) {
		ranges = append(ranges, other, other)
	}
	slices.Sort(ranges)
	return newCharSet(ranges)
}

func newCharSet(ranges []rune) *charSet {
	s := &charSet{ranges: ranges, stop: -1}
	for pair := range slices.Chunk(ranges, 2) {
		for c := pair[0]; c <= min(pair[1], utf8.RuneSelf-1); c++ {
			s.ascii[c] = true
		}
	}
	if len(ranges) == 4 && ranges[0] == 0 && ranges[2] == ranges[1]+2 && ranges[2] <= utf8.RuneSelf && ranges[3] == unicode.MaxRune {
		s.stop = int(ranges[1] + 1)
	}
	return s
}

// wideAt gives the width of the character past ASCII that starts text, or 0 if the set lacks it.
func (s *charSet) wideAt(text string) int {
	c, width := utf8.DecodeRuneInString(text)
	if i, isEnd := slices.BinarySearch(s.ranges, c); isEnd || i%2 == 1 {
		return width
	}
	return 0
}

// skip moves from at over up to most characters of the set, and returns where they end and their count. If
// most is unbounded the count may be of bytes, so it then only tells none from some.
func (s *charSet) skip(text string, at, most int) (end, count int) {
	if s.stop >= 0 && most == unbounded {
		count = strings.IndexByte(text[at:], byte(s.stop))
		if count < 0 {
			count = len(text) - at
		}
		return at + count, count
	}
	for {
		part, n := text[at:at+min(len(text)-at, most-count)], 0
		for n < len(part) && s.ascii[part[n]] {
			n++
		}
		at, count = at+n, count+n
		if n == len(part) || part[n] < utf8.RuneSelf {
			return at, count
		}
		width := s.wideAt(text[at:])
		if width == 0 {
			return at, count
		}
		at, count = at+width, count+1
	}
}

// starts returns the bytes that a character of the set can start with. If it has any character past ASCII,
// that is taken to be every leading byte.
func (s *charSet) starts() (starts byteSet) {
	for c := range utf8.RuneSelf {
		if s.ascii[c] {
			starts.add(c)
		}
	}
	if len(s.ranges) > 0 && s.ranges[len(s.ranges)-1] >= utf8.RuneSelf {
		starts[3] = anyStart[3]
	}
	return starts
}

// byteSet has a bit for each byte, and one for the end of the text. It never has a byte from the
// middle of a character, so a search that asks it can move by bytes.
type byteSet [5]uint64

const endOfText = 256

var anyStart = byteSet{1<<64 - 1, 1<<64 - 1, 0, 1<<64 - 1, 1}

func (s *byteSet) add(c int) { s[c/64] |= 1 << (c % 64) }

// admits tells whether the set has the byte at an offset of the text, or the end if the offset is there.
func (s *byteSet) admits(text string, at int) bool {
	if uint(at) >= uint(len(text)) {
		return s[endOfText/64] != 0
	}
	return s[text[at]/64]>>(text[at]%64)&1 != 0
}

func union(a, b byteSet) byteSet {
	for i := range a {
		a[i] |= b[i]
	}
	return a
}

func disjoint(a, b byteSet) bool {
	for i := range a {
		if a[i]&b[i] != 0 {
			return false
		}
	}
	return true
}
