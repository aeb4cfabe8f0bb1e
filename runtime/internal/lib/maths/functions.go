package maths

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Floor is `floor`.
func Floor(x float64) float64 { return math.Floor(x) }

// Ceil is `ceil`.
func Ceil(x float64) float64 { return math.Ceil(x) + 0 } // adding 0 turns -0 into 0

// Abs is `abs`.
func Abs(x float64) float64 { return math.Abs(x) }

var negativeRoot = core.Reusable(core.Fail(core.CodeInvalidInput, "sqrt needs a number of 0 or more"))

// Sqrt is `sqrt`.
func Sqrt(x float64) (float64, *core.Halt) {
	if x < 0 {
		return 0, negativeRoot
	}
	return math.Sqrt(x), nil
}

// Pow is `pow`.
func Pow(x, y float64) (float64, *core.Halt) {
	if x == 10 && y == math.Trunc(y) && math.Abs(y) <= 308 {
		// Repeated multiplication misses most large powers of ten.
		return powerOfTen(int(y)), nil
	}
	result := power(x, y)
	if !core.Finite(result) {
		return 0, core.Fail(core.CodeInvalidInput, "pow(%s, %s) is not a finite number", core.Number(x), core.Number(y))
	}
	return result, nil
}

// powerOfTen is the number that 1eN is read as.
func powerOfTen(n int) float64 {
	if n >= 0 && n <= exactPowers {
		return math.Pow10(n)
	}
	x, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
	return x
}

// Ln is `ln`.
func Ln(x float64) (float64, *core.Halt) {
	if x <= 0 {
		return 0, core.Fail(core.CodeInvalidInput, "ln needs a number above 0, not %s", core.Number(x))
	}
	return logarithm(x), nil
}

// Exp is `exp`.
func Exp(x float64) (float64, *core.Halt) {
	result := exponential(wide{high: x})
	if !core.Finite(result) {
		return 0, core.Fail(core.CodeInvalidInput, "exp(%s) is not a finite number", core.Number(x))
	}
	return result, nil
}

const (
	// exactPowers is the highest power of ten that a number holds exactly.
	exactPowers = 22
	// mostPlaces is beyond the digits of any number, on either side of the point.
	mostPlaces = 400
	// mostFixedPlaces is JavaScript's limit too.
	mostFixedPlaces = 100
)

// Round is `round`. It rounds to a number of decimal places, which may be negative, or Unset for none. A half
// goes away from zero.
func Round(x float64, places core.Value) (float64, *core.Halt) {
	if places.Is(core.KindUnset) {
		return RoundWhole(x), nil
	}
	n := places.Number()
	if n != math.Trunc(n) {
		return 0, core.Fail(core.CodeInvalidInput, "round needs a whole number of places, not %s", places)
	}
	if n >= 0 && n <= exactPowers {
		// Scaling errs by far less than this margin, so away from a half it cannot change the outcome.
		const largest, margin = 1e12, 0.499
		scale := math.Pow10(int(n))
		if scaled := times(x, scale); math.Abs(scaled) < largest && math.Abs(scaled-math.Round(scaled)) < margin {
			return math.Round(scaled)/scale + 0, nil
		}
	}
	kept := int(max(-mostPlaces, min(n, mostPlaces)))
	rounded, err := strconv.ParseFloat(scaledDigits(core.Number(x), kept)+"e"+strconv.Itoa(-kept), 64)
	if err != nil {
		return 0, core.Overflow
	}
	return math.Copysign(rounded, x) + 0, nil
}

// RoundWhole is `round` without places.
func RoundWhole(x float64) float64 { return math.Round(x) + 0 }

// Fixed is `fixed`. It writes x with exactly that many decimal places, rounded as by Round.
func Fixed(x core.Value, places float64) (core.Value, *core.Halt) {
	n, ok := core.WholeCount(places, 0)
	if !ok || n > mostFixedPlaces {
		return core.Value{}, core.Fail(core.CodeInvalidInput, "fixed needs a whole number of places from 0 to %d, not %s", mostFixedPlaces, core.Number(places))
	}
	digits, sign := scaledDigits(x, n), ""
	if x.Number() < 0 && digits != "0" {
		sign = "-"
	}
	if n == 0 {
		return core.ASCII(sign + digits), nil
	}
	digits = strings.Repeat("0", max(0, n+1-len(digits))) + digits
	return core.ASCII(sign + digits[:len(digits)-n] + "." + digits[len(digits)-n:]), nil
}

// scaledDigits returns the digits of |x| times 10 to the power of places, rounded to a whole number. It works
// on the digits that x is written with: 1.005 is held as a little less than that, but whoever wrote it means
// a half.
func scaledDigits(x core.Value, places int) string {
	var scratch [40]byte
	digits, whole := writtenDigits(append(scratch[:0], '0'), x)
	keep := 1 + whole + places // the leading 0 takes a carry
	if keep < 1 {
		return "0"
	}
	for len(digits) <= keep {
		digits = append(digits, '0')
	}
	if digits[keep] >= '5' {
		at := keep - 1
		for ; digits[at] == '9'; at-- {
			digits[at] = '0'
		}
		digits[at]++
	}
	start := 0
	for start < keep-1 && digits[start] == '0' {
		start++
	}
	return string(digits[start:keep])
}

// writtenDigits appends the digits of x, and tells how many of them are before the point.
func writtenDigits(buf []byte, x core.Value) (digits []byte, whole int) {
	if x.IsBig() {
		text := strings.TrimPrefix(core.ScalarText(x), "-")
		return append(buf, text...), len(text)
	}
	start := len(buf)
	buf = strconv.AppendFloat(buf, math.Abs(x.Float()), 'f', -1, 64)
	if point := slices.Index(buf, '.'); point >= 0 {
		return slices.Delete(buf, point, point+1), point - start
	}
	return buf, len(buf) - start
}
