package core

import (
	"math"
	"strconv"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// MaxExact is 2⁵³. A float64 holds every whole number up to this size exactly.
const MaxExact = 1 << 53

// appendNumber writes the shortest text that reads back as x, with an exponent only where
// JavaScript has one.
func appendNumber(buf []byte, x float64) []byte {
	size := math.Abs(x)
	if whole := int64(x); size < MaxExact && float64(whole) == x {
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

// ToNumber converts a string, a number or a bool as `-> number` does, but rounds a big integer to the nearest
// float64.
func ToNumber(v Value) (float64, *Halt) {
	switch v.Kind() {
	case KindString:
		if x, ok := ParseDecimal(v.Text()); ok {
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
	return Fail(codeNotNumeric, "cannot convert %s to a number", Quoted(text))
}

// ParseDecimal reads plain decimal or scientific text that is finite.
func ParseDecimal(s string) (float64, bool) {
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

// parseShort is the fast path for up to 15 characters of digits, with perhaps a minus and a point. The digits
// and the power of ten are both exact as float64s, so their quotient is correctly rounded.
func parseShort(s string) (x float64, ok bool) {
	if s == "" || len(s) > exactDigits {
		return 0, false
	}
	digits, point := int64(0), -1
	for i := range len(s) {
		switch c := s[i]; {
		case bytescan.IsDigit(c):
			digits, ok = digits*10+int64(c-'0'), true
		case c == '.' && point < 0:
			point = i
		case c != '-' || i > 0:
			return 0, false
		}
	}
	x = float64(digits)
	if point >= 0 {
		x /= powersOfTen[len(s)-1-point]
	}
	if s[0] == '-' {
		x = -x
	}
	return x, ok
}

func isDecimal(s string) bool {
	start := bytescan.SkipSign(s, 0)
	end := bytescan.SkipDigits(s, start)
	digits := end - start
	if end < len(s) && s[end] == '.' {
		start = end + 1
		end = bytescan.SkipDigits(s, start)
		digits += end - start
	}
	if digits > 0 && end < len(s) && s[end]|0x20 == 'e' {
		start = bytescan.SkipSign(s, end+1)
		end = bytescan.SkipDigits(s, start)
		digits = end - start
	}
	return digits > 0 && end == len(s)
}

// ClampInt converts x to an int, toward zero. A number too large for that becomes one that is beyond the
// length of any string or list, but still far from overflow.
func ClampInt(x float64) int {
	const most = math.MaxInt/2 + 1
	return int(max(-most, min(x, most)))
}

// Int is a number that the compiler has shown to be whole.
//
// Up to 2⁵³ it is that integer. Beyond, where a float64 skips integers, it counts float64s: adding 1 to the
// Int gives the next float64. So every whole float64 has one Int, Go's comparisons order them rightly, and
// nothing has to fall back to another version of the code. Where the compiler can bound the operands it
// writes Go's own operators. Elsewhere it calls the functions in runtime/rt/integer.go, which test for the
// usual case in line.
type Int = int64

// WholeCount converts an argument that counts something, and tells whether it is a whole number of least or
// more. A huge one is reduced to an int that is still beyond any length.
func WholeCount(x, least float64) (count int, ok bool) {
	return int(min(x, math.MaxInt/4)), x >= least && x == math.Trunc(x)
}
