package parser

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

func encodeUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestSavedFormsDecodeAlike(t *testing.T) {
	const clean = "\"\"\"\né 😀\n\"\"\"\n  -> log\n"
	windows := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, data := range map[string]string{
		"marked UTF-8":     "\uFEFF" + clean,
		"CRLF":             windows,
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"CR CR LF":         strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"marked UTF-16 LE": encodeUTF16("\uFEFF"+windows, binary.LittleEndian),
		"marked UTF-16 BE": encodeUTF16("\uFEFF"+clean, binary.BigEndian),
		"bare UTF-16 LE":   encodeUTF16(clean, binary.LittleEndian),
		"bare UTF-16 BE":   encodeUTF16(windows, binary.BigEndian),
	} {
		if got := parseValid(t, data).File.Text; got != clean {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestUndecodableFilesNameTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"1\n\"caf\xE9\"":                "2:5: error RILL-L002: byte 0xE9 is not UTF-8",
		"\"abc\"\x00":                   "1:6: error RILL-L002: the file has a NUL byte",
		"\xFF\xFE\x00\x001\x00\x00\x00": "UTF-32",
		"\xFF\xFE1\x002":                "cut short",
		"\xFF\xFE\x00\xD81\x00":         "damaged",
	} {
		_, diagnostics := Parse("a.rill", []byte(data))
		if len(diagnostics) != 1 || !strings.Contains(diagnostics[0].Human(), want) {
			t.Errorf("%q: got %v, want %q", data, diagnostics, want)
		}
	}
}
