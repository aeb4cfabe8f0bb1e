package rt

import (
	"math"
	"strconv"
)

// maxExact is the largest number below which every whole number is held exactly.
const maxExact = 1 << 53

// appendNumber writes the shortest text that reads back as x, with an exponent only where
// JavaScript has one.
func appendNumber(buf []byte, x float64) []byte {
	size := math.Abs(x)
	if whole := int64(x); size < maxExact && float64(whole) == x {
		return strconv.AppendInt(buf, whole, 10)
	}
	if size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(buf, x, 'f', -1, 64)
	}
	buf = strconv.AppendFloat(buf, x, 'e', -1, 64)
	if n := len(buf); buf[n-4] == 'e' && buf[n-2] == '0' {
		return append(buf[:n-2], buf[n-1])
	}
	return buf
}

// ToNumber is ToExactNumber for a result that only arithmetic uses.
func ToNumber(v Value) (float64, *Halt) {
	switch v.Kind() {
	case KindString:
		if x, ok := parseDecimal(v.Text()); ok {
			return x, nil
		}
		return 0, notDecimal(v)
	case KindNumber:
		return v.Number(), nil
	case KindBool:
		return float64(v.n & 1), nil
	default:
		return 0, inconvertible(v, namedTypes[KindNumber].value())
	}
}

func notDecimal(text Value) *Halt {
	if isDecimal(text.Text()) {
		return Overflow
	}
	return Fail(codeNotNumeric, "cannot convert %s to a number", quoted(text))
}

// parseDecimal reads plain decimal or scientific text that is finite.
func parseDecimal(s string) (float64, bool) {
	if x, ok := parseShort(s); ok {
		return x, true
	}
	if !isDecimal(s) {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}

// exactDigits is the most digits that a float64 always holds exactly.
const exactDigits = 15

var powersOfTen = [exactDigits]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// parseShort reads a few digits, perhaps with a minus and a point. Dividing two exact numbers rounds right.
func parseShort(s string) (x float64, ok bool) {
	if s == "" || len(s) > exactDigits {
		return 0, false
	}
	digits, point := int64(0), -1
	for i := range len(s) {
		switch c := s[i]; {
		case isDigit(c):
			digits, ok = digits*10+int64(c-'0'), true
		case c == '.' && point < 0:
			point = i
		case c != '-' || i > 0:
			return 0, false
		}
	}
	if x = float64(digits); point >= 0 {
		x /= powersOfTen[len(s)-1-point]
	}
	if s[0] == '-' {
		x = -x
	}
	return x, ok
}

func isDecimal(s string) bool {
	start := skipSign(s, 0)
	end := skipDigits(s, start)
	digits := end - start
	if end < len(s) && s[end] == '.' {
		start = end + 1
		end = skipDigits(s, start)
		digits += end - start
	}
	if digits > 0 && end < len(s) && s[end]|0x20 == 'e' {
		start = skipSign(s, end+1)
		end = skipDigits(s, start)
		digits = end - start
	}
	return digits > 0 && end == len(s)
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func skipSign(s string, at int) int {
	if at < len(s) && (s[at] == '-' || s[at] == '+') {
		return at + 1
	}
	return at
}

func skipDigits(s string, at int) int {
	for at < len(s) && isDigit(s[at]) {
		at++
	}
	return at
}

// clampInt converts x without overflow, to a size that no string or list reaches.
func clampInt(x float64) int {
	const most = math.MaxInt/2 + 1
	return int(max(-most, min(x, most)))
}
