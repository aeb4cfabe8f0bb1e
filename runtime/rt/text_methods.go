package rt

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// TextLength is `.len` of a string.
func TextLength(s Value) float64 {
	if !s.knownASCII() {
		return float64(s.runeCount())
	}
	return s.Count()
}

// TextAt is `.at` of a string.
func TextAt(s Value, i float64) (Value, *Halt) {
	if HasByte(s, i) {
		return ByteAt(s, i), nil
	}
	return codePointAt(s, i)
}

func codePointAt(s Value, i float64) (Value, *Halt) {
	// No string has more code points than bytes.
	if whole, ok := Whole(i); ok && uint64(whole) < uint64(s.size()) {
		if offset := s.runeOffset(int(i)); offset < s.size() {
			char, _ := CharAt(s, offset)
			return char, nil
		}
	}
	return Value{}, OutOfRange(s, i)
}

var emptyText = Reusable(Fail(CodeType, "an empty string has no first or last character"))

// TextHead is `.head` of a string.
func TextHead(s Value) (Value, *Halt) {
	if s.size() == 0 {
		return Value{}, emptyText
	}
	char, _ := CharAt(s, 0)
	return char, nil
}

// TextTail is `.tail` of a string.
func TextTail(s Value) (Value, *Halt) {
	_, width := utf8.DecodeLastRuneInString(s.Text())
	return TextHead(s.part(s.Text()[s.size()-width:]))
}

// Contains is `.contains`.
func Contains(s, part Value) bool { return offsetOf(s, part) >= 0 }

// offsetOf spares one character the calls by which strings.Index gets to the same place.
func offsetOf(s, part Value) int {
	if text := part.Text(); len(text) != 1 {
		return strings.Index(s.Text(), text)
	}
	return strings.IndexByte(s.Text(), part.Text()[0])
}

// StartsWith is `.starts_with`.
func StartsWith(s, prefix Value) bool { return strings.HasPrefix(s.Text(), prefix.Text()) }

// EndsWith is `.ends_with`.
func EndsWith(s, suffix Value) bool { return strings.HasSuffix(s.Text(), suffix.Text()) }

// IndexOf is `.index_of`.
func IndexOf(s, part Value) float64 {
	return float64(s.runesBefore(offsetOf(s, part)))
}

// runesBefore turns a byte offset into an index. It leaves -1 as it is.
func (v Value) runesBefore(offset int) int {
	if offset <= 0 || v.knownASCII() {
		return offset
	}
	return countRunes(v.Text()[:offset])
}

// Trim is `.trim`.
func Trim(s Value) Value {
	if s.knownASCII() {
		return s.part(strings.TrimSpace(s.Text()))
	}
	return s.part(strings.TrimFunc(s.Text(), isSpace))
}

// isSpace is JavaScript's white space, which differs from Unicode's in two characters.
func isSpace(c rune) bool { return c == '\uFEFF' || c != '\u0085' && unicode.IsSpace(c) }

func textOr(v Value, fallback string) string {
	if v.Is(KindString) {
		return v.Text()
	}
	return fallback
}

// Split is `.split`. An empty separator gives the code points.
func Split(t Thread, s, separator Value) (Value, *Halt) { return (*Room)(nil).Split(t, s, separator) }

// Split is the function of that name.
func (r *Room) Split(t Thread, s, separator Value) (Value, *Halt) {
	text, by := s.Text(), textOr(separator, "\n")
	if len(by) != 1 || by[0] == 0 || len(text) < 8 || len(text) > textStride {
		return splitText(t, r, s, by, "")
	}
	count := strings.Count(text, by) + 1
	if h := t.checkCount(count); h != nil {
		return Value{}, h
	}
	parts := r.take(count)
	splitByWords(s, by[0], parts)
	return UniformList(parts...), nil
}

// splitByWords fills in the parts of a text of at least one word. The separator is not 0.
func splitByWords(s Value, separator byte, parts []Value) {
	text, start, count := s.Text(), 0, 0
	for at := 0; at < len(text); at += 8 {
		// The last word is read from further back, and shifted, which leaves zeros past the end.
		from := min(at, len(text)-8)
		for mask := bytesEqual(load64(text[from:])>>(8*uint(at-from)&63), separator); mask != 0; mask &= mask - 1 {
			end := at + firstByte(mask)
			parts[count] = s.part(text[start:end])
			start, count = end+1, count+1
		}
	}
	parts[count] = s.part(text[start:])
}

// Lines is `.lines`.
func Lines(t Thread, s Value) (Value, *Halt) { return splitText(t, nil, s, "\n", "\r") }

// splitText also drops an optional text before each separator.
func splitText(t Thread, r *Room, s Value, separator, optional string) (Value, *Halt) {
	count, h := countParts(t, s, separator)
	if h == nil {
		h = t.checkCount(count)
	}
	if h != nil {
		return Value{}, h
	}
	parts, rest := r.take(count), s.Text()
	for i := range parts {
		if h := t.pollAt(i); h != nil {
			return Value{}, h
		}
		switch {
		case separator == "":
			parts[i], _ = CharAt(s, s.size()-len(rest))
			rest = rest[parts[i].size():]
		case i == count-1:
			parts[i] = s.part(rest)
		default:
			end := strings.Index(rest, separator)
			parts[i], rest = s.part(strings.TrimSuffix(rest[:end], optional)), rest[end+len(separator):]
		}
	}
	return UniformList(parts...), nil
}

func countParts(t Thread, s Value, separator string) (count int, h *Halt) {
	switch len(separator) {
	case 0:
		return s.runeCount(), nil
	case 1:
		return strings.Count(s.Text(), separator) + 1, nil
	}
	for rest, found := s.Text(), true; found && h == nil; count++ {
		_, rest, found = strings.Cut(rest, separator)
		h = t.pollAt(count)
	}
	return count, h
}

// checkCount is allocateValue for a collection of that many values.
func (t Thread) checkCount(count int) *Halt {
	if count > t.maxSize/valueSize {
		return t.tooLarge()
	}
	return t.allocate(count * valueSize)
}

// RepeatText is `.repeat`.
func RepeatText(t Thread, s Value, count float64) (Value, *Halt) {
	return surround(t, s.part(""), s, max(clampInt(count), 0), "", false)
}

// PadStart is `.pad_start`.
func PadStart(t Thread, s Value, length float64, fill Value) (Value, *Halt) {
	return pad(t, s, length, fill, true)
}

// PadEnd is `.pad_end`.
func PadEnd(t Thread, s Value, length float64, fill Value) (Value, *Halt) {
	return pad(t, s, length, fill, false)
}

func pad(t Thread, s Value, length float64, fill Value, atStart bool) (Value, *Halt) {
	if !fill.Is(KindString) {
		fill = ASCII(" ")
	}
	missing, width := clampInt(length)-s.runeCount(), fill.runeCount()
	if missing <= 0 || width == 0 {
		return s, nil
	}
	return surround(t, s, fill, missing/width, fill.Text()[:fill.runeOffset(missing%width)], atStart)
}

// surround puts count copies of fill and then the start of another before or after s.
func surround(t Thread, s, fill Value, count int, partial string, atStart bool) (Value, *Halt) {
	if fill.size() > 0 && count > maxSizeOf(t)/fill.size() {
		return Value{}, t.tooLarge()
	}
	size := s.size() + count*fill.size() + len(partial)
	if h := t.allocateValue(size); h != nil {
		return Value{}, h
	}
	out := make([]byte, size)
	padding := out[s.size():]
	if atStart {
		padding = out[:len(padding)]
		copy(out[len(padding):], s.Text())
	} else {
		copy(out, s.Text())
	}
	// The pattern doubles until it is a stride long, and is then copied with a poll each time.
	for done, unit := copy(padding, fill.Text()), fill.size(); done < len(padding); {
		done += copy(padding[done:], padding[:unit])
		if unit < textStride {
			unit = done
		} else if h := t.Poll(); h != nil {
			return Value{}, h
		}
	}
	return boxText(frozen(out), s.knownASCII() && fill.knownASCII()), nil
}
