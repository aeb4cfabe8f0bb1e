package text

import (
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/bytescan"
	"github.com/rillc/rillc/runtime/internal/core"
)

// Upper is `.upper`. A letter may become several, as ß becomes SS.
func Upper(t core.Thread, s core.Value) (core.Value, *core.Halt) {
	return mapCase(t, s, 'a', appendUpper)
}

// Lower is `.lower`. A Σ at the end of a word becomes ς.
func Lower(t core.Thread, s core.Value) (core.Value, *core.Halt) {
	return mapCase(t, s, 'A', appendLower)
}

// alphabets is ASCII from A to z. The result for a single letter is a substring of it, and needs no
// allocation.
const alphabets = "ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz"

const alphabetSize, caseBit = 26, 0x20

// mapASCIICase flips the case of the 26 letters from first on, eight bytes at a time. The string must be
// ASCII, and at least eight bytes long.
func mapASCIICase(t core.Thread, s core.Value, first byte) (core.Value, *core.Halt) {
	text, last := s.Text(), core.SizeOf(s)-8
	for at := 0; bytescan.BytesWithin(bytescan.Load64(text[min(at, last):]), first, first+alphabetSize-1) == 0; at += 8 {
		if at >= last {
			return s, nil
		}
	}
	if h := core.ChargeValue(t, len(text)); h != nil {
		return core.Value{}, h
	}
	out := make([]byte, len(text))
	for next := 0; next < len(text); next += 8 {
		at := min(next, last)
		word := bytescan.Load64(text[at:])
		binary.LittleEndian.PutUint64(out[at:], word^bytescan.BytesWithin(word, first, first+alphabetSize-1)/(0x80/caseBit))
	}
	return core.ASCII(core.Frozen(out)), nil
}

// mapCase changes the case of a string. It flips the 26 ASCII letters from first on, and calls other to
// append each code point past ASCII. It returns s itself if it finds early that nothing changes.
func mapCase(t core.Thread, s core.Value, first byte, other func(out []byte, c rune, before, after string) []byte) (core.Value, *core.Halt) {
	text, at := s.Text(), 0
	if core.KnownASCII(s) && len(text) >= 8 && len(text) <= core.TextStride {
		return mapASCIICase(t, s, first)
	}
	for at < min(len(text), core.TextStride) && text[at] < utf8.RuneSelf && text[at]-first >= alphabetSize {
		at++
	}
	if at == len(text) {
		return s, nil
	}
	if len(text) == 1 {
		return core.ASCII(alphabets[text[0]^caseBit-'A':][:1]), nil
	}
	if h := core.ChargeBytes(t, len(text)); h != nil {
		return core.Value{}, h
	}
	out := append(make([]byte, 0, len(text)), text[:at]...)
	for {
		for end := min(len(text), at+core.TextStride); at < end; {
			c, width := text[at], 1
			switch {
			case c-first < alphabetSize:
				out = append(out, c^caseBit)
			case c < utf8.RuneSelf:
				out = append(out, c)
			default:
				var char rune
				char, width = utf8.DecodeRuneInString(text[at:])
				out = other(out, char, text[:at], text[at+width:])
			}
			at += width
		}
		if h := t.CheckSize(len(out)); h != nil || at == len(text) {
			return core.PartOfText(s, core.Frozen(out)), h
		}
		if h := t.Poll(); h != nil {
			return core.Value{}, h
		}
	}
}

func appendUpper(out []byte, c rune, _, _ string) []byte {
	upper := unicode.ToUpper(c)
	if greekWithIota := c >= 0x1F80 && c <= 0x1FFC; greekWithIota || upper == c && unicode.IsLower(c) {
		if _, rest, found := strings.Cut(longCapitals, " "+string(c)); found {
			return append(out, rest[:strings.IndexByte(rest, ' ')]...)
		}
	}
	return utf8.AppendRune(out, upper)
}

func appendLower(out []byte, c rune, before, after string) []byte {
	switch c {
	case 'İ':
		return append(out, "i\u0307"...)
	case 'Σ':
		previous, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(before, isCaseIgnorable))
		next, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(after, isCaseIgnorable))
		if isCased(previous) && !isCased(next) {
			return append(out, "ς"...)
		}
	}
	return utf8.AppendRune(out, unicode.ToLower(c))
}

func isCased(c rune) bool { return unicode.IsLower(c) || unicode.IsUpper(c) || unicode.IsTitle(c) }

func isCaseIgnorable(c rune) bool {
	return strings.ContainsRune("'.:^`’·", c) || unicode.Is(unicode.Mn, c)
}

// longCapitals lists the letters whose capital is several letters. Each entry is the letter and then its
// capital, with spaces between the entries. It is the unconditional part of Unicode's SpecialCasing, which
// package unicode lacks.
const longCapitals = "" +
	" \u00DFSS \u0149\u02BCN \u01F0J\u030C \u0390\u0399\u0308\u0301 \u03B0\u03A5\u0308\u0301 \u0587\u0535\u0552 " +
	"\u1E96H\u0331 \u1E97T\u0308 \u1E98W\u030A \u1E99Y\u030A \u1E9AA\u02BE \u1F50\u03A5\u0313 " +
	"\u1F52\u03A5\u0313\u0300 \u1F54\u03A5\u0313\u0301 \u1F56\u03A5\u0313\u0342 \u1F80\u1F08\u0399 " +
	"\u1F81\u1F09\u0399 \u1F82\u1F0A\u0399 \u1F83\u1F0B\u0399 \u1F84\u1F0C\u0399 \u1F85\u1F0D\u0399 " +
	"\u1F86\u1F0E\u0399 \u1F87\u1F0F\u0399 \u1F88\u1F08\u0399 \u1F89\u1F09\u0399 \u1F8A\u1F0A\u0399 " +
	"\u1F8B\u1F0B\u0399 \u1F8C\u1F0C\u0399 \u1F8D\u1F0D\u0399 \u1F8E\u1F0E\u0399 \u1F8F\u1F0F\u0399 " +
	"\u1F90\u1F28\u0399 \u1F91\u1F29\u0399 \u1F92\u1F2A\u0399 \u1F93\u1F2B\u0399 \u1F94\u1F2C\u0399 " +
	"\u1F95\u1F2D\u0399 \u1F96\u1F2E\u0399 \u1F97\u1F2F\u0399 \u1F98\u1F28\u0399 \u1F99\u1F29\u0399 " +
	"\u1F9A\u1F2A\u0399 \u1F9B\u1F2B\u0399 \u1F9C\u1F2C\u0399 \u1F9D\u1F2D\u0399 \u1F9E\u1F2E\u0399 " +
	"\u1F9F\u1F2F\u0399 \u1FA0\u1F68\u0399 \u1FA1\u1F69\u0399 \u1FA2\u1F6A\u0399 \u1FA3\u1F6B\u0399 " +
	"\u1FA4\u1F6C\u0399 \u1FA5\u1F6D\u0399 \u1FA6\u1F6E\u0399 \u1FA7\u1F6F\u0399 \u1FA8\u1F68\u0399 " +
	"\u1FA9\u1F69\u0399 \u1FAA\u1F6A\u0399 \u1FAB\u1F6B\u0399 \u1FAC\u1F6C\u0399 \u1FAD\u1F6D\u0399 " +
	"\u1FAE\u1F6E\u0399 \u1FAF\u1F6F\u0399 \u1FB2\u1FBA\u0399 \u1FB3\u0391\u0399 \u1FB4\u0386\u0399 " +
	"\u1FB6\u0391\u0342 \u1FB7\u0391\u0342\u0399 \u1FBC\u0391\u0399 \u1FC2\u1FCA\u0399 \u1FC3\u0397\u0399 " +
	"\u1FC4\u0389\u0399 \u1FC6\u0397\u0342 \u1FC7\u0397\u0342\u0399 \u1FCC\u0397\u0399 \u1FD2\u0399\u0308\u0300 " +
	"\u1FD3\u0399\u0308\u0301 \u1FD6\u0399\u0342 \u1FD7\u0399\u0308\u0342 \u1FE2\u03A5\u0308\u0300 " +
	"\u1FE3\u03A5\u0308\u0301 \u1FE4\u03A1\u0313 \u1FE6\u03A5\u0342 \u1FE7\u03A5\u0308\u0342 \u1FF2\u1FFA\u0399 " +
	"\u1FF3\u03A9\u0399 \u1FF4\u038F\u0399 \u1FF6\u03A9\u0342 \u1FF7\u03A9\u0342\u0399 \u1FFC\u03A9\u0399 \uFB00FF " +
	"\uFB01FI \uFB02FL \uFB03FFI \uFB04FFL \uFB05ST \uFB06ST \uFB13\u0544\u0546 \uFB14\u0544\u0535 " +
	"\uFB15\u0544\u053B \uFB16\u054E\u0546 \uFB17\u0544\u053D "
