package regex

import (
	"strconv"
	"strings"
	"unicode/utf16"
)

// JavaScript holds a character past U+FFFF as a high and a low surrogate, and patterns name ranges
// of such characters by their halves. No text here has halves, so they become whole characters.
const (
	firstHigh       = 0xD800
	firstLow        = 0xDC00
	afterSurrogates = 0xE000

	// maxTranslated bounds a translation, in which one pair can become thousands of ranges.
	maxTranslated = 32 * MaxSource
)

// span is the characters from first to last.
type span struct{ first, last rune }

// clipped returns the parts of the spans that lie inside the span within.
func clipped(spans []span, within span) (parts []span) {
	for _, s := range spans {
		if part := (span{max(s.first, within.first), min(s.last, within.last)}); part.first <= part.last {
			parts = append(parts, part)
		}
	}
	return parts
}

func highs(spans []span) []span { return clipped(spans, span{firstHigh, firstLow - 1}) }
func lows(spans []span) []span  { return clipped(spans, span{firstLow, afterSurrogates - 1}) }

// cutSurrogate reads the \uXXXX of a surrogate.
func cutSurrogate(s string) (c rune, rest string, found bool) {
	const width = len(`\uXXXX`)
	if len(s) < width || !strings.HasPrefix(s, `\u`) {
		return 0, s, false
	}
	code, err := strconv.ParseUint(s[2:width], 16, 16)
	if err != nil || !utf16.IsSurrogate(rune(code)) {
		return 0, s, false
	}
	return rune(code), s[width:], true
}

// cutHalves reads a surrogate, or a class that has only surrogates. It returns nil if s starts with anything
// else.
func cutHalves(s string) (halves []span, rest string) {
	if c, rest, found := cutSurrogate(s); found {
		return []span{{c, c}}, rest
	}
	rest, found := strings.CutPrefix(s, "[")
	for found && !strings.HasPrefix(rest, "]") {
		var half span
		half.first, rest, found = cutSurrogate(rest)
		half.last = half.first
		if found && strings.HasPrefix(rest, "-") {
			half.last, rest, found = cutSurrogate(rest[1:])
		}
		halves, found = append(halves, half), found && half.first <= half.last
	}
	if !found {
		return nil, s
	}
	return halves, rest[1:]
}

// surrogatePair translates high surrogates that are followed by low ones, where at least one of the two is a
// class, to a class of whole characters. It tells whether it found that. A quantifier after them is dropped,
// since it would repeat only the low half, and a character has just one.
func (t *translator) surrogatePair() bool {
	first, after := cutHalves(t.rest)
	second, rest := cutHalves(after)
	if twice, found := strings.CutPrefix(after, "{2}"); found {
		second, rest = first, twice
	}
	if highs(first) == nil || lows(second) == nil || t.rest[0] != '[' && after[0] != '[' {
		return false
	}
	t.rest = strings.TrimLeft(rest, "+*?")
	t.out.WriteByte('[')
	t.wholeCharacters(first, second)
	t.out.WriteByte(']')
	return true
}

// wholeCharacters writes, inside a class, the characters that have these first and second halves.
func (t *translator) wholeCharacters(first, second []span) {
	for _, high := range highs(first) {
		for _, low := range lows(second) {
			if low == (span{firstLow, afterSurrogates - 1}) {
				t.characters(utf16.DecodeRune(high.first, low.first), utf16.DecodeRune(high.last, low.last))
				continue
			}
			for c := high.first; c <= high.last; c++ {
				t.characters(utf16.DecodeRune(c, low.first), utf16.DecodeRune(c, low.last))
			}
			if t.out.Len() > maxTranslated {
				t.fail("its surrogates stand for too many ranges")
				return
			}
		}
	}
}
