// Package prose implements the functions of text::, and of the extension text, that need only Go's standard
// library: decoding, splitting and tidying text, and finding its links. Those that need another module are in
// packages html, markdown and accents. Lengths count code points.
package prose

import (
	"encoding/hex"
	"html"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// isSpace tells whether c is white space, by the same rule as `.trim`.
func isSpace(c rune) bool { return c == '\uFEFF' || c != '\u0085' && unicode.IsSpace(c) }

func trim(text string) string { return strings.TrimFunc(text, isSpace) }

func listOf(t core.Thread, texts iter.Seq[string]) (core.Value, *core.Halt) {
	list := core.NewListBuilder(0)
	for text := range texts {
		h := list.CheckGrowth(t)
		if h == nil {
			h = t.Poll()
		}
		if h != nil {
			return core.Value{}, h
		}
		list.Add(core.String(text))
	}
	return list.UniformList(), nil
}

// DecodeEntities is `text::decode_entities`.
func DecodeEntities(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return provider.Result(t, html.UnescapeString(text.Text()))
}

// DecodeQuotedPrintable is `text::decode_quoted_printable`. Package mime/quotedprintable refuses
// long lines and stray = signs, while here plain text has to come back as it was.
func DecodeQuotedPrintable(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	var decoded []byte
	for rest := text.Text(); rest != ""; {
		plain, after, found := strings.Cut(rest, "=")
		decoded, rest = append(decoded, plain...), after
		if !found {
			break
		}
		if next, isBreak := strings.CutPrefix(strings.TrimLeft(rest, " \t\r"), "\n"); isBreak {
			rest = next
		} else if char, size := escapedChar(rest); size > 0 {
			decoded, rest = append(decoded, char...), rest[size:]
		} else {
			decoded = append(decoded, '=')
		}
	}
	return provider.Result(t, string(decoded))
}

// escapedChar reads the escapes of one UTF-8 character, from after the first =. A line may be broken
// between them. The size is 0 if there is no such character.
func escapedChar(text string) (char []byte, size int) {
	for rest, more := text, true; more && len(rest) >= 2; {
		var err error
		if char, err = hex.AppendDecode(char, []byte(rest[:2])); err != nil || utf8.FullRune(char) && !utf8.Valid(char) {
			break
		}
		rest = rest[2:]
		if utf8.FullRune(char) {
			return char, len(text) - len(rest)
		}
		rest, more = strings.CutPrefix(strings.TrimPrefix(strings.TrimPrefix(rest, "=\r\n"), "=\n"), "=")
	}
	return nil, 0
}

// paragraphs yields the pieces of a text that blank lines separate, each trimmed.
func paragraphs(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start, end := 0, 0
		for line := range strings.Lines(text) {
			end += len(line)
			if trim(line) != "" && end < len(text) {
				continue
			}
			if paragraph := trim(text[start:end]); paragraph != "" && !yield(paragraph) {
				return
			}
			start = end
		}
	}
}

// SplitParagraphs is `text::split_paragraphs`.
func SplitParagraphs(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return listOf(t, paragraphs(text.Text()))
}

// CollapseWhitespace is `text::collapse_whitespace`.
func CollapseWhitespace(t core.Thread, text, preserveNewlines core.Value) (core.Value, *core.Halt) {
	pieces := slices.Values([]string{text.Text()})
	if provider.BoolOr(preserveNewlines, false) {
		pieces = paragraphs(text.Text())
	}
	var out strings.Builder
	gap := ""
	for piece := range pieces {
		for word := range strings.FieldsFuncSeq(piece, isSpace) {
			out.WriteString(gap)
			out.WriteString(word)
			gap = " "
		}
		gap = "\n\n"
	}
	return provider.Result(t, out.String())
}

// Dedent is `text::dedent`. It removes the indentation that all lines which are not blank have in common.
func Dedent(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	shared, first := "", true
	for line := range strings.Lines(text.Text()) {
		if trim(line) == "" {
			continue
		}
		if first {
			shared, first = line[:len(line)-len(strings.TrimLeft(line, " \t"))], false
		}
		for !strings.HasPrefix(line, shared) {
			shared = shared[:len(shared)-1]
		}
	}
	var out strings.Builder
	for line := range strings.Lines(text.Text()) {
		out.WriteString(strings.TrimPrefix(line, shared))
	}
	return provider.Result(t, out.String())
}

// TrimLines is `text::trim_lines`.
func TrimLines(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return listOf(t, func(yield func(string) bool) {
		for line := range strings.Lines(text.Text()) {
			line = trim(line)
			if line != "" && !yield(line) {
				return
			}
		}
	})
}

// skip gives the byte offset that is count code points past another, or the end.
func skip(text string, from, count int) int {
	for at := range text[from:] {
		count--
		if count < 0 {
			return from + at
		}
	}
	return len(text)
}

// Window is `text::window`. It returns pieces of up to size code points that start step apart, and share the
// text's memory.
func Window(t core.Thread, text core.Value, size float64, step core.Value) (core.Value, *core.Halt) {
	length, h := provider.Count(size, "size", "invalid_window_size")
	if h != nil {
		return core.Value{}, h
	}
	stride, h := provider.Count(provider.NumberOr(step, size), "step", "invalid_window_step")
	if h != nil {
		return core.Value{}, h
	}
	whole := text.Text()
	return listOf(t, func(yield func(string) bool) {
		start, end := 0, skip(whole, 0, length)
		fits := end == len(whole)
		for start < len(whole) && yield(whole[start:end]) && !fits {
			start, end = skip(whole, start, stride), skip(whole, end, stride)
		}
	})
}

// Truncate is `text::truncate`. It keeps up to most code points, and adds the ellipsis after them if it has
// cut anything.
func Truncate(t core.Thread, text core.Value, most float64, wordBoundary, ellipsis core.Value) (core.Value, *core.Halt) {
	length, h := provider.Count(most, "max", "invalid_max")
	if h != nil {
		return core.Value{}, h
	}
	kept := text.Text()[:skip(text.Text(), 0, length)]
	if len(kept) == len(text.Text()) {
		return text, nil
	}
	if at := strings.LastIndexFunc(kept, isSpace); at >= 0 && provider.BoolOr(wordBoundary, false) {
		kept = kept[:at]
	}
	if ellipsis.Is(core.KindString) {
		kept += ellipsis.Text()
	}
	return provider.Result(t, kept)
}
