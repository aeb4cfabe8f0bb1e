package core

import (
	"math"
	"runtime"
)

// The halts of arithmetic.
var (
	DivisionByZero = Reusable(Fail(CodeType, "division by zero"))
	Overflow       = Reusable(Fail(CodeInvalidInput, "the result is too large for a number"))
)

// Finite tells whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x <= 0 }

// Whole converts x to an int64, and tells whether it is a whole number that fits one. A conversion that is
// out of range gives the smallest int64 on amd64. Elsewhere it may give the largest, which converts back to
// 2⁶³ and would so pass for exact.
func Whole(x float64) (int64, bool) {
	whole := int64(x)
	return whole, float64(whole) == x && (runtime.GOARCH == "amd64" || whole != math.MaxInt64)
}

// Wholes converts two numbers to int64s, and tells whether both are whole numbers that fit.
func Wholes(x, y float64) (a, b int64, ok bool) {
	a, b = int64(x), int64(y)
	return a, b, float64(a) == x && float64(b) == y && (runtime.GOARCH == "amd64" || max(a, b) != math.MaxInt64)
}

// Mod returns a % b, with the sign of a. The divisor must not be 0.
func Mod(a, b float64) float64 { return Remainder(a, math.Abs(b)) }

// Remainder returns a % b for a positive b. It uses binary long division, in which every step is exact.
// Unlike math.Mod it is inlined and calls nothing, so the loop around it keeps its variables in registers.
func Remainder(a, b float64) float64 {
	sign, multiple := 1.0, b
	if a < 0 {
		sign, a = -1, -a
	}
	for multiple+multiple <= a {
		multiple += multiple
	}
	for ; a >= b; multiple /= 2 {
		if a >= multiple {
			a -= multiple
		}
	}
	return sign * a
}
