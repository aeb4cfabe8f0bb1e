// Package charset reads text as editors and other systems save it: with a byte-order mark, in UTF-16, or with
// CRLF or CR as the line end. Any other text is taken to be UTF-8, because a code page cannot be detected from
// the bytes.
package charset

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var mark = []byte("\uFEFF")

// Form is how a text is encoded.
type Form struct {
	// Mark is the length of its byte-order mark.
	Mark int
	// Order is set for UTF-16.
	Order binary.ByteOrder
}

// Detect tells a text's form from its first four bytes.
func Detect(start []byte) Form {
	switch {
	case bytes.HasPrefix(start, mark):
		return Form{Mark: 3}
	case bytes.HasPrefix(start, []byte{0xFF, 0xFE, 0, 0}): // UTF-32, which BadLine then refuses
		return Form{}
	case bytes.HasPrefix(start, []byte{0xFF, 0xFE}):
		return Form{2, binary.LittleEndian}
	case bytes.HasPrefix(start, []byte{0xFE, 0xFF}):
		return Form{2, binary.BigEndian}
	case len(start) < 4:
		return Form{}
	case start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0:
		return Form{0, binary.LittleEndian}
	case start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0:
		return Form{0, binary.BigEndian}
	}
	return Form{}
}

// Encode gives text in this form, without a mark.
func (f Form) Encode(text string) []byte {
	if f.Order == nil {
		return []byte(text)
	}
	units := utf16.Encode([]rune(text))
	data := make([]byte, 2*len(units))
	for i, unit := range units {
		f.Order.PutUint16(data[2*i:], unit)
	}
	return data
}

// ToUTF8 drops the mark and converts UTF-16. Other bytes stay as they are.
func ToUTF8(data []byte) []byte {
	if form := Detect(data); form.Order == nil {
		return data[form.Mark:]
	}
	converted, _ := io.ReadAll(NewReader(bytes.NewReader(data))) // Memory cannot fail.
	return converted
}

// NewReader converts a stream to UTF-8, and drops its byte-order mark. It waits for no more input than it needs
// to detect the encoding, so it suits a terminal or a slow pipe.
func NewReader(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	form := Peek(in)
	_, _ = in.Discard(form.Mark) // It is buffered.
	if form.Order == nil {
		return in
	}
	return NewUTF16Reader(in, form.Order)
}

// Peek tells the form of a stream, and takes nothing from it.
func Peek(in *bufio.Reader) Form {
	if first, _ := in.Peek(1); len(first) == 1 && (first[0] == 0 || first[0] >= 0xEF) {
		_, _ = in.Peek(4) // A read that fails here fails again for the caller.
	}
	start, _ := in.Peek(min(4, in.Buffered()))
	return Detect(start)
}

// NewUTF16Reader converts a stream that is known to be UTF-16 to UTF-8.
func NewUTF16Reader(in *bufio.Reader, order binary.ByteOrder) io.Reader {
	return &utf16Reader{in: in, order: order}
}

type utf16Reader struct {
	in    *bufio.Reader
	order binary.ByteOrder
	out   bytes.Buffer
}

// broken is written in place of an unpaired surrogate or an odd last byte. It is not valid UTF-8, so BadLine
// reports its line.
const broken = 0xFF

func (r *utf16Reader) Read(p []byte) (int, error) {
	for r.out.Len() == 0 || r.in.Buffered() >= 2 && r.out.Len() < len(p) {
		if err := r.convertOne(); err != nil {
			return 0, err
		}
	}
	return r.out.Read(p)
}

func (r *utf16Reader) convertOne() error {
	data, err := r.in.Peek(2)
	if len(data) == 0 || err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	c, size := rune(-1), len(data)
	if size == 2 {
		c = rune(r.order.Uint16(data))
	}
	if utf16.IsSurrogate(c) {
		data, _ = r.in.Peek(4)
		if len(data) == 4 {
			if pair := utf16.DecodeRune(c, rune(r.order.Uint16(data[2:]))); pair != utf8.RuneError {
				c, size = pair, 4
			}
		}
	}
	if utf8.ValidRune(c) {
		r.out.WriteRune(c)
	} else {
		r.out.WriteByte(broken)
	}
	_, err = r.in.Discard(size)
	return err
}

// BadLine gives the number of the first line that is not UTF-8, or 0.
func BadLine(data []byte) int {
	if utf8.Valid(data) {
		return 0
	}
	number := 0
	for line := range strings.Lines(WithLF(data)) {
		number++
		if !utf8.ValidString(line) {
			break
		}
	}
	return number
}

// WithLF converts the line ends of a whole text to LF. A bare CR counts as a line end only if the text has no LF
// at all. Otherwise it is part of a line, as in the output of a progress bar.
func WithLF(data []byte) string {
	if bytes.IndexByte(data, '\n') < 0 {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return CRLFToLF(data)
}

// CRLFToLF converts each CRLF to LF, and drops a byte-order mark at the start of any line. It leaves a bare CR
// alone, so it is for a text whose lines are known to end in LF.
func CRLFToLF(data []byte) string {
	if bytes.IndexByte(data, '\r') < 0 && !bytes.Contains(data, mark) {
		return string(data)
	}
	var out strings.Builder
	out.Grow(len(data))
	for line := range bytes.Lines(data) {
		if !bytes.HasSuffix(line, []byte("\n")) {
			out.Write(bytes.TrimPrefix(line, mark))
			break
		}
		out.Write(Content(line))
		out.WriteByte('\n')
	}
	return out.String()
}

// Content returns a line without its line end. That may be CR CR LF, if Windows has converted a CRLF a second
// time. It also drops a byte-order mark at the start, which is left there when files are concatenated.
func Content(line []byte) []byte {
	return bytes.TrimPrefix(bytes.TrimRight(bytes.TrimSuffix(line, []byte("\n")), "\r"), mark)
}
