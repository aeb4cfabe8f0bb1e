package parser

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const saveAsUTF8 = "save the file as UTF-8"

// Decode turns the bytes of a text file into a File. It takes UTF-8 and UTF-16, with or without a
// byte-order mark, and any kind of line end. Anything else gives one diagnostic that names the cause.
func Decode(name string, data []byte) (*File, []Diagnostic) {
	refuse := func(text string, span Span, p problem) (*File, []Diagnostic) {
		file := NewFile(name, text)
		return file, []Diagnostic{p.at(file, span)}
	}
	if len(data) > MaxSourceSize {
		return refuse("", Span{}, tooLarge)
	}
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return refuse("", Span{}, problem{idBadCharacter, "the file is encoded as UTF-32", saveAsUTF8})
	}
	text := string(data)
	if order := utf16Order(data); order != nil {
		var intact bool
		text, intact = decodeUTF16(data, order)
		if !intact {
			return refuse("", Span{}, problem{idBadCharacter, "the file is UTF-16, but damaged or cut short", saveAsUTF8})
		}
	}
	text = normalizeLineEnds(strings.TrimPrefix(text, "\uFEFF"))
	if at := strings.IndexByte(text, 0); at >= 0 {
		at = len(repair(text[:at]))
		return refuse(repair(text), Span{at, at + 1}, problem{idBadCharacter,
			"the file has a NUL byte, so it is binary or in a mix of encodings",
			"check that this is the right file, and " + saveAsUTF8})
	}
	if at := firstInvalidByte(text); at >= 0 {
		return refuse(repair(text), Span{at, at + utf8.RuneLen(utf8.RuneError)}, problem{idBadCharacter,
			fmt.Sprintf("byte 0x%02X is not UTF-8: the file seems to be in a legacy encoding such as Windows-1252 or Latin-1", text[at]),
			saveAsUTF8})
	}
	return NewFile(name, text), nil
}

// utf16Order gives the byte order of UTF-16 data, and nil for anything else. With no byte-order
// mark it relies on a script being largely ASCII, whose high bytes are zero.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE")):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xFE\xFF")):
		return binary.BigEndian
	case len(data) < 2 || len(data)%2 != 0:
		return nil
	}
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	enough := len(data)/8 + 1
	switch {
	case data[0] != 0 && data[1] == 0 && zeros[1] >= enough:
		return binary.LittleEndian
	case data[0] == 0 && data[1] != 0 && zeros[0] >= enough:
		return binary.BigEndian
	}
	return nil
}

func decodeUTF16(data []byte, order binary.ByteOrder) (text string, intact bool) {
	var out []byte
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			data = data[2:]
			if len(data) < 2 {
				return "", false
			}
			r = utf16.DecodeRune(r, rune(order.Uint16(data)))
			if r == utf8.RuneError {
				return "", false
			}
		}
		out = utf8.AppendRune(out, r)
	}
	return string(out), len(data) == 0
}

// normalizeLineEnds takes a lone CR for a line end only in a file that has no other kind.
// Several CRs before an LF are a CRLF that Windows converted more than once.
func normalizeLineEnds(text string) string {
	if !strings.Contains(text, "\n") {
		return strings.ReplaceAll(text, "\r", "\n")
	}
	if !strings.Contains(text, "\r\n") {
		return text
	}
	lines := strings.Split(text, "\n")
	for i := range len(lines) - 1 {
		lines[i] = strings.TrimRight(lines[i], "\r")
	}
	return strings.Join(lines, "\n")
}

func firstInvalidByte(text string) int {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return -1
}

func repair(text string) string { return strings.ToValidUTF8(text, string(utf8.RuneError)) }
