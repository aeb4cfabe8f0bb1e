// Package codepage converts the Western single-byte encodings. Each can decode every byte, and encodes the
// decoded text as the same bytes again.
package codepage

import (
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Page is one of the encodings, which differ only in the bytes from 0x80 to 0x9F.
type Page struct {
	// controls is set if those bytes may be control characters, and signs if they may be printable ones such as
	// €.
	controls, signs bool
}

var (
	// ISO88591 reads each byte as the character of its number.
	ISO88591 = &Page{controls: true}
	// Windows1252 reads the five bytes that it leaves undefined as ISO88591 does, as Windows and browsers do.
	Windows1252 = &Page{signs: true}
	// Latin1 is for the name latin1, which is used for files in both encodings. It decodes as Windows1252 unless
	// the data has a byte that is undefined there, and then as ISO88591.
	Latin1 = &Page{controls: true, signs: true}
)

func undefined(b byte) bool { return charmap.Windows1252.DecodeByte(b) == utf8.RuneError }

// Decode gives data in UTF-8.
func (p *Page) Decode(data []byte) []byte {
	signs := p.signs && (!p.controls || !slices.ContainsFunc(data, undefined))
	text := make([]byte, 0, len(data))
	for _, b := range data {
		c := rune(b)
		if signs && !undefined(b) {
			c = charmap.Windows1252.DecodeByte(b)
		}
		text = utf8.AppendRune(text, c)
	}
	return text
}

// Encode gives the bytes of a text, unless the page lacks one of its characters.
func (p *Page) Encode(text string) ([]byte, bool) {
	if p.controls {
		if data, err := charmap.ISO8859_1.NewEncoder().Bytes([]byte(text)); err == nil || !p.signs {
			return data, err == nil
		}
	}
	data := make([]byte, 0, len(text))
	for _, c := range text {
		b, ok := charmap.Windows1252.EncodeRune(c)
		if !ok {
			b = byte(c)
			if p.controls || c > 0xFF || !undefined(b) {
				return nil, false
			}
		}
		data = append(data, b)
	}
	return data, true
}
