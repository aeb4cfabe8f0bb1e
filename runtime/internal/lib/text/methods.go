package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

// At is `.at` of a string.
func At(s core.Value, i float64) (core.Value, *core.Halt) {
	if core.HasByte(s, i) {
		return core.ByteAt(s, i), nil
	}
	return codePointAt(s, i)
}

func codePointAt(s core.Value, i float64) (core.Value, *core.Halt) {
	// No string has more code points than bytes.
	if whole, ok := core.Whole(i); ok && uint64(whole) < uint64(core.SizeOf(s)) {
		if offset := core.RuneOffset(s, int(i)); offset < core.SizeOf(s) {
			char, _ := core.CharAt(s, offset)
			return char, nil
		}
	}
	return core.Value{}, core.OutOfRange(s, i)
}

var emptyText = core.Reusable(core.Fail(core.CodeType, "an empty string has no first or last character"))

// Head is `.head` of a string.
func Head(s core.Value) (core.Value, *core.Halt) {
	if core.SizeOf(s) == 0 {
		return core.Value{}, emptyText
	}
	char, _ := core.CharAt(s, 0)
	return char, nil
}

// Tail is `.tail` of a string.
func Tail(s core.Value) (core.Value, *core.Halt) {
	_, width := utf8.DecodeLastRuneInString(s.Text())
	return Head(core.PartOfText(s, s.Text()[core.SizeOf(s)-width:]))
}

// Contains is `.contains`.
func Contains(s, part core.Value) bool { return offsetOf(s, part) >= 0 }

// offsetOf returns the byte offset of part in s, or -1. For one byte it calls strings.IndexByte directly,
// which strings.Index would reach only through further calls.
func offsetOf(s, part core.Value) int {
	if text := part.Text(); len(text) != 1 {
		return strings.Index(s.Text(), text)
	}
	return strings.IndexByte(s.Text(), part.Text()[0])
}

// StartsWith is `.starts_with`.
func StartsWith(s, prefix core.Value) bool { return strings.HasPrefix(s.Text(), prefix.Text()) }

// EndsWith is `.ends_with`.
func EndsWith(s, suffix core.Value) bool { return strings.HasSuffix(s.Text(), suffix.Text()) }

// IndexOf is `.index_of`. It returns the index in code points at which part first stands, or -1.
func IndexOf(s, part core.Value) float64 {
	return float64(core.RunesBefore(s, offsetOf(s, part)))
}

// Trim is `.trim`.
func Trim(s core.Value) core.Value {
	if core.KnownASCII(s) {
		return core.PartOfText(s, strings.TrimSpace(s.Text()))
	}
	return core.PartOfText(s, strings.TrimFunc(s.Text(), isSpace))
}

// isSpace is JavaScript's white space, which differs from Unicode's in two characters.
func isSpace(c rune) bool { return c == '\uFEFF' || c != '\u0085' && unicode.IsSpace(c) }

func textOr(v core.Value, fallback string) string {
	if v.Is(core.KindString) {
		return v.Text()
	}
	return fallback
}

// RepeatText is `.repeat`.
func RepeatText(t core.Thread, s core.Value, count float64) (core.Value, *core.Halt) {
	return surround(t, core.PartOfText(s, ""), s, max(core.ClampInt(count), 0), "", false)
}

// PadStart is `.pad_start`.
func PadStart(t core.Thread, s core.Value, length float64, fill core.Value) (core.Value, *core.Halt) {
	return pad(t, s, length, fill, true)
}

// PadEnd is `.pad_end`.
func PadEnd(t core.Thread, s core.Value, length float64, fill core.Value) (core.Value, *core.Halt) {
	return pad(t, s, length, fill, false)
}

func pad(t core.Thread, s core.Value, length float64, fill core.Value, atStart bool) (core.Value, *core.Halt) {
	if !fill.Is(core.KindString) {
		fill = core.ASCII(" ")
	}
	missing, width := core.ClampInt(length)-core.RuneCount(s), core.RuneCount(fill)
	if missing <= 0 || width == 0 {
		return s, nil
	}
	return surround(t, s, fill, missing/width, fill.Text()[:core.RuneOffset(fill, missing%width)], atStart)
}

// surround returns s with padding before or after it. The padding is count copies of fill and then partial,
// which is a prefix of fill.
func surround(t core.Thread, s, fill core.Value, count int, partial string, atStart bool) (core.Value, *core.Halt) {
	if core.SizeOf(fill) > 0 && count > core.MaxSizeOf(t)/core.SizeOf(fill) {
		return core.Value{}, core.TooLarge(t)
	}
	size := core.SizeOf(s) + count*core.SizeOf(fill) + len(partial)
	if h := core.ChargeValue(t, size); h != nil {
		return core.Value{}, h
	}
	out := core.MakeText(t, size)
	padding := out[core.SizeOf(s):]
	if atStart {
		padding = out[:len(padding)]
		copy(out[len(padding):], s.Text())
	} else {
		copy(out, s.Text())
	}
	// Each copy doubles the padding until it is TextStride long. From then on there is a poll after each.
	for done, unit := copy(padding, fill.Text()), core.SizeOf(fill); done < len(padding); {
		done += copy(padding[done:], padding[:unit])
		if unit < core.TextStride {
			unit = done
		} else if h := t.Poll(); h != nil {
			return core.Value{}, h
		}
	}
	return core.BoxText(core.Frozen(out), core.KnownASCII(s) && core.KnownASCII(fill)), nil
}
