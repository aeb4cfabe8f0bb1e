package timepattern

import (
	"fmt"
	"time"
)

// Append writes a time as the clocks of its zone show it.
func (p *Pattern) Append(text []byte, at time.Time) []byte {
	if p.has[offset] {
		at = WithWholeOffset(at)
	}
	values := fieldsOf(at)
	for _, piece := range p.pieces {
		switch n := values[piece.field]; {
		case piece.field == literal:
			text = append(text, piece.text...)
		case piece.names != nil:
			text = append(text, piece.names[n-1]...)
		case piece.field == offset:
			text = at.AppendFormat(text, "-0700")
		case piece.digits == yearDigits:
			text = AppendYear(text, n)
		case piece.digits == 1 && n > 9:
			text = appendDigits(text, n, 2)
		default:
			text = appendDigits(text, n, piece.digits)
		}
	}
	return text
}

// WithWholeOffset returns the same moment with its offset rounded to minutes. A historical offset may have
// seconds, which ISO 8601 cannot write.
func WithWholeOffset(at time.Time) time.Time {
	if _, seconds := at.Zone(); seconds%60 != 0 {
		return at.In(time.FixedZone("", int((time.Duration(seconds) * time.Second).Round(time.Minute).Seconds())))
	}
	return at
}

const yearDigits, expandedYearDigits = 4, 6

// AppendYear appends a year of four digits. One outside 0 to 9999 is written as ISO 8601 has it, with a sign
// and six digits.
func AppendYear(text []byte, year int) []byte {
	if year < 0 || year > 9999 {
		return fmt.Appendf(text, "%+0*d", 1+expandedYearDigits, year)
	}
	return appendDigits(text, year, yearDigits)
}

func appendDigits(text []byte, n, width int) []byte {
	text = append(text, "0000"[:width]...)
	for i := len(text) - 1; n > 0; i, n = i-1, n/10 {
		text[i] += byte(n % 10)
	}
	return text
}
