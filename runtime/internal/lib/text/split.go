package text

import (
	"strings"

	"github.com/rillc/rillc/runtime/internal/bytescan"
	"github.com/rillc/rillc/runtime/internal/core"
)

// Split is `.split`. The separator may be Unset, for a line feed. An empty one gives the code points.
func Split(t core.Thread, s, separator core.Value) (core.Value, *core.Halt) {
	return (*Buffer)(nil).Split(t, s, separator)
}

// Split is `.split`, with its result in the buffer.
func (b *Buffer) Split(t core.Thread, s, separator core.Value) (core.Value, *core.Halt) {
	text, by := s.Text(), textOr(separator, "\n")
	if len(by) != 1 || by[0] == 0 || len(text) < 8 || len(text) > core.TextStride {
		return SplitText(t, b, s, by, "")
	}
	count := strings.Count(text, by) + 1
	if h := core.ChargeItems(t, count); h != nil {
		return core.Value{}, h
	}
	parts := b.take(count)
	splitEightAtATime(s, by[0], parts)
	return core.UniformList(parts...), nil
}

// splitEightAtATime fills parts with the pieces of s between separators, and must be given exactly as many as
// there are. The string has at least eight bytes, and the separator is not 0.
func splitEightAtATime(s core.Value, separator byte, parts []core.Value) {
	text, start, count := s.Text(), 0, 0
	for at := 0; at < len(text); at += 8 {
		// The last word is read from further back, and shifted, which leaves zeros past the end.
		from := min(at, len(text)-8)
		for mask := bytescan.BytesEqual(bytescan.Load64(text[from:])>>(8*uint(at-from)&63), separator); mask != 0; mask &= mask - 1 {
			end := at + bytescan.FirstByte(mask)
			parts[count] = core.PartOfText(s, text[start:end])
			start, count = end+1, count+1
		}
	}
	parts[count] = core.PartOfText(s, text[start:])
}

// Lines is `.lines`. A line ends at LF or at CRLF.
func Lines(t core.Thread, s core.Value) (core.Value, *core.Halt) {
	return SplitText(t, nil, s, "\n", "\r")
}

// SplitText splits s at each separator, or into code points if that is empty. Where the text optional stands
// right before a separator, it is dropped too. The buffer may be nil.
func SplitText(t core.Thread, b *Buffer, s core.Value, separator, optional string) (core.Value, *core.Halt) {
	count, h := countParts(t, s, separator)
	if h == nil {
		h = core.ChargeItems(t, count)
	}
	if h != nil {
		return core.Value{}, h
	}
	parts, rest := b.take(count), s.Text()
	for i := range parts {
		if h := core.PollAt(t, i); h != nil {
			return core.Value{}, h
		}
		switch {
		case separator == "":
			parts[i], _ = core.CharAt(s, core.SizeOf(s)-len(rest))
			rest = rest[core.SizeOf(parts[i]):]
		case i == count-1:
			parts[i] = core.PartOfText(s, rest)
		default:
			end := strings.Index(rest, separator)
			parts[i], rest = core.PartOfText(s, strings.TrimSuffix(rest[:end], optional)), rest[end+len(separator):]
		}
	}
	return core.UniformList(parts...), nil
}

func countParts(t core.Thread, s core.Value, separator string) (count int, h *core.Halt) {
	switch len(separator) {
	case 0:
		return core.RuneCount(s), nil
	case 1:
		return strings.Count(s.Text(), separator) + 1, nil
	}
	for rest, found := s.Text(), true; found && h == nil; count++ {
		_, rest, found = strings.Cut(rest, separator)
		h = core.PollAt(t, count)
	}
	return count, h
}
