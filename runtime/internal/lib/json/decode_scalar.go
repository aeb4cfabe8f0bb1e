package json

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/bytescan"
	"github.com/rillc/rillc/runtime/internal/core"
)

func (d *decoder) digits() {
	end := bytescan.SkipDigits(d.text, d.at)
	if end == d.at {
		d.expected("a digit")
	}
	d.at = end
}

func (d *decoder) number() core.Value {
	// Most numbers are short whole ones.
	text, end, whole := d.text, d.at, 0
	for ; end < len(text) && bytescan.IsDigit(text[end]); end++ {
		whole = whole*10 + int(text[end]-'0')
	}
	if length := end - d.at; length == 0 || length > 9 || length > 1 && text[d.at] == '0' ||
		end < len(text) && (text[end] == '.' || text[end]|0x20 == 'e') {
		return d.anyNumber()
	}
	d.at = end
	return core.Number(float64(whole))
}

func (d *decoder) anyNumber() core.Value {
	start := d.at
	d.word("-")
	if !d.word("0") {
		d.digits()
	}
	if d.word(".") {
		d.digits()
	}
	if d.word("e") || d.word("E") {
		d.at = bytescan.SkipSign(d.text, d.at)
		d.digits()
	}
	number, ok := core.ParseNumber(d.text[start:d.at])
	if !ok {
		d.at = start
		d.expected("a number that is not too large")
	}
	if d.rounds {
		return core.Number(number.Number())
	}
	return number
}

// skipPlainJSON gives the offset of the next byte that a JSON string cannot hold as it is, or the end.
func skipPlainJSON(s string, at int) int {
	for ; at+8 <= len(s); at += 8 {
		// A borrow can set the bits of later bytes too, so only the first bit that is set in this mask is right.
		word := bytescan.Load64(s[at:])
		if mask := (((word ^ '"'*bytescan.EachByte) - bytescan.EachByte) | ((word ^ '\\'*bytescan.EachByte) - bytescan.EachByte) | (word - ' '*bytescan.EachByte)) &^ word & bytescan.TopBits; mask != 0 {
			return at + bytescan.FirstByte(mask)
		}
	}
	for at < len(s) && s[at] >= ' ' && s[at] != '"' && s[at] != '\\' {
		at++
	}
	return at
}

// string reads a string. If keep is false it only checks it, and the result must not be used.
func (d *decoder) string(keep bool) core.Value {
	start := d.at + 1
	end := skipPlainJSON(d.text, start)
	d.Steps += (end - start) / 64
	if end == len(d.text) || d.text[end] != '"' {
		return d.escapedString(start, end, keep)
	}
	d.at = end + 1
	if d.ascii || !keep {
		return core.BoxText(d.text[start:end], true)
	}
	return core.String(d.text[start:end])
}

// escapedString is the slow path for a string whose text from start to end needs no decoding, but which does
// not close there.
func (d *decoder) escapedString(start, end int, keep bool) core.Value {
	var scratch [128]byte
	decoded := scratch[:0]
	for d.at = end; d.Step(); start, d.at = d.at, skipPlainJSON(d.text, d.at) {
		if keep {
			decoded = append(decoded, d.text[start:d.at]...)
		}
		if d.word(`"`) {
			return core.String(string(decoded))
		}
		if !d.word(`\`) {
			d.expected("a closing quote")
		} else if c := d.escape(); keep {
			decoded = utf8.AppendRune(decoded, c)
		}
	}
	return core.String("")
}

func (d *decoder) escape() rune {
	if !d.word("u") {
		if d.at < len(d.text) {
			if i := strings.IndexByte(jsonEscapes, d.text[d.at]); i >= 0 {
				d.at++
				return rune(jsonEscaped[i])
			}
		}
		d.expected("an escape such as n or u0041")
		return 0
	}
	first := d.codeUnit()
	if resume := d.at; utf16.IsSurrogate(first) && d.word(`\u`) {
		if pair := utf16.DecodeRune(first, d.codeUnit()); pair != utf8.RuneError {
			return pair
		}
		d.at = resume
	}
	return first
}

func (d *decoder) codeUnit() rune {
	const width = 4
	digits := d.text[d.at:min(d.at+width, len(d.text))]
	unit, err := strconv.ParseUint(digits, 16, 16)
	if err != nil || len(digits) < width {
		d.expected("four hexadecimal digits")
		return 0
	}
	d.at += width
	return rune(unit)
}
