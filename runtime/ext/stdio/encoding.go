package stdio

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/rillc/rillc/runtime/ext/internal/codepage"
	"github.com/rillc/rillc/runtime/internal/charset"
)

// A decoder converts a stream to UTF-8. What it cannot convert becomes bytes that are not UTF-8, so that the
// error names their line.
type decoder func(io.Reader) io.Reader

// decoderOf returns the decoder for the name of an encoding. A byte-order mark overrides the name. Encodings of
// several bytes, such as Shift JIS, are left out because their tables would add a megabyte to every binary.
func decoderOf(name string) (decoder, error) {
	key, isKnown := charset.Key(cmp.Or(strings.TrimSpace(name), "utf-8"))
	switch key {
	case "utf8", "ascii", "utf16":
		return charset.NewReader, nil
	case "utf16le":
		return unlessMarked(func(in *bufio.Reader) io.Reader { return charset.NewUTF16Reader(in, binary.LittleEndian) }), nil
	case "utf16be":
		return unlessMarked(func(in *bufio.Reader) io.Reader { return charset.NewUTF16Reader(in, binary.BigEndian) }), nil
	case "1252", "latin1":
		return byBytes(codepage.Windows1252.Decode), nil
	case "iso88591":
		return byBytes(codepage.ISO88591.Decode), nil
	}
	for _, encoding := range charmap.All {
		if page, ok := encoding.(*charmap.Charmap); ok && isKnown {
			if pageKey, _ := charset.Key(page.String()); pageKey == key {
				return byBytes(func(data []byte) []byte { return decodeBytes(page, data) }), nil
			}
		}
	}
	return nil, fmt.Errorf("%s is %q, but must be %s", charset.StdinVariable, name, charset.StdinEncodings)
}

func decodeBytes(page *charmap.Charmap, data []byte) []byte {
	const undefined = 0xFF
	text := make([]byte, 0, len(data))
	for _, b := range data {
		if c := page.DecodeByte(b); c == utf8.RuneError {
			text = append(text, undefined)
		} else {
			text = utf8.AppendRune(text, c)
		}
	}
	return text
}

func unlessMarked(decode func(*bufio.Reader) io.Reader) decoder {
	return func(r io.Reader) io.Reader {
		in := bufio.NewReader(r)
		if charset.Peek(in).Mark > 0 {
			return charset.NewReader(in)
		}
		return decode(in)
	}
}

func byBytes(decode func([]byte) []byte) decoder {
	return unlessMarked(func(in *bufio.Reader) io.Reader { return &pageReader{in: in, decode: decode} })
}

// pageReader converts a stream in a code page of one byte.
type pageReader struct {
	in     io.Reader
	decode func([]byte) []byte
	out    bytes.Reader
}

func (r *pageReader) Read(p []byte) (int, error) {
	if r.out.Len() == 0 {
		size, err := r.in.Read(p)
		if size == 0 {
			return 0, err
		}
		r.out.Reset(r.decode(p[:size]))
	}
	return r.out.Read(p)
}
