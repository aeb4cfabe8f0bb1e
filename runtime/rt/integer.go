package rt

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// This file has the arithmetic on whole numbers, which generated code holds as a core.Int. Up to 2⁵³ an Int is
// the integer itself. Beyond that it counts float64s, and is called far. Each operation tests in line whether
// its operands are small enough for Go's operator to be exact. If not, a far… function computes in float64,
// so the result is always the one that float64 arithmetic gives.
//
// These functions are declared here, and not behind forwards, because they take all of Go's budget for inlining.

const (
	// exactTerms bounds the size of two operands whose sum is sure to be exact.
	exactTerms = 1 << 52
	// farOffset is what must be added to a far Int to get the bits of its float64.
	farOffset = (1023+53)<<52 - core.MaxExact
	// infiniteInt is the Int that stands for infinity.
	infiniteInt = 0x7FF<<52 - farOffset

	// SmallFactorBits is the most bits of the factor that Scale takes.
	SmallFactorBits = 12
)

// IntOfFloat converts a whole number of any size to an Int.
func IntOfFloat(x float64) core.Int {
	if x*x < core.MaxExact*core.MaxExact {
		return core.Int(x)
	}
	return farInt(x)
}

// farInt converts a float64 of 2⁵³ or more in size. It treats NaN as infinite, since all that matters of
// either is that it is not finite.
//
//go:noinline
func farInt(x float64) core.Int {
	size := min(core.Int(math.Float64bits(math.Abs(x))-farOffset), infiniteInt)
	if x < 0 {
		return -size
	}
	return size
}

// FloatOfInt converts an Int of any size to a float64.
func FloatOfInt(n core.Int) float64 {
	if uint64(n+core.MaxExact) <= 2*core.MaxExact {
		return float64(n)
	}
	return farFloat(n)
}

//go:noinline
func farFloat(n core.Int) float64 {
	if n < 0 {
		return -math.Float64frombits(uint64(farOffset - n))
	}
	return math.Float64frombits(uint64(farOffset + n))
}

// FiniteInt tells whether n stands for a finite number, and not for the result of an overflow.
func FiniteInt(n core.Int) bool { return uint64(n+infiniteInt-1) < 2*infiniteInt-1 }

// Add is a + b.
func Add(a, b core.Int) core.Int {
	if uint64((a+exactTerms)|(b+exactTerms)) < 2*exactTerms {
		return a + b
	}
	return farAdd(a, b)
}

// Subtract is a - b.
func Subtract(a, b core.Int) core.Int {
	if uint64((a+exactTerms)|(b+exactTerms)) < 2*exactTerms {
		return a - b
	}
	return farAdd(a, -b)
}

// Offset is a + term, for a term that is known to be at most 2⁵² in size. It has less to test than Add.
func Offset(a, term core.Int) core.Int {
	if uint64((a+term)>>52+1) < 2 {
		return a + term
	}
	return farAdd(a, term)
}

//go:noinline
func farAdd(a, b core.Int) core.Int { return IntOfFloat(FloatOfInt(a) + FloatOfInt(b)) }

// Multiply is a * b.
func Multiply(a, b core.Int) core.Int {
	if uint64((a+1<<26)|(b+1<<26)) < 1<<27 {
		return a * b
	}
	return farMultiply(a, b)
}

// Scale is a * factor, for a factor that is known to have at most SmallFactorBits bits. Its fast path takes a
// larger a than that of Multiply.
func Scale(a, factor core.Int) core.Int {
	if uint64(a>>(53-SmallFactorBits)+1) < 2 {
		return a * factor
	}
	return farMultiply(a, factor)
}

//go:noinline
func farMultiply(a, b core.Int) core.Int { return IntOfFloat(FloatOfInt(a) * FloatOfInt(b)) }

// Modulo is a % b, for a b that is not 0.
func Modulo(a, b core.Int) core.Int {
	if uint64((a+exactTerms)|(b+exactTerms)) < 2*exactTerms {
		return a % b
	}
	return farModulo(a, b)
}

// ModuloBy is a % b, for a b that is a positive constant. Its fast path is for an a that is not negative,
// since Go divides unsigned numbers faster.
func ModuloBy(a, b core.Int) core.Int {
	if a>>53 == 0 {
		return core.Int(uint64(a) % uint64(b))
	}
	return farModulo(a, b)
}

//go:noinline
func farModulo(a, b core.Int) core.Int { return IntOfFloat(ModFloat(FloatOfInt(a), FloatOfInt(b))) }

// Divide is a / b without its fraction, for a b that is not 0. The compiler calls it only where
// that is what the script's own arithmetic gives.
func Divide(a, b core.Int) core.Int {
	if uint64((a+exactTerms)|(b+exactTerms)) < 2*exactTerms {
		return a / b
	}
	return farDivide(a, b)
}

// DivideBy is a / b without its fraction, for a b that is a positive constant.
func DivideBy(a, b core.Int) core.Int {
	if a>>53 == 0 {
		return core.Int(uint64(a) / uint64(b))
	}
	return farDivide(a, b)
}

//go:noinline
func farDivide(a, b core.Int) core.Int {
	x, y := FloatOfInt(a), FloatOfInt(b)
	return IntOfFloat((x - ModFloat(x, y)) / y)
}

// FloorDivide is floor(a / b), for a b that is positive and at most 2⁵³.
func FloorDivide(a, b core.Int) core.Int {
	if a>>53 == 0 {
		return core.Int(uint64(a) / uint64(b))
	}
	return farFloorDivide(a, b)
}

//go:noinline
func farFloorDivide(a, b core.Int) core.Int {
	return IntOfFloat(math.Floor(FloatOfInt(a) / float64(b)))
}

// AbsInt is abs(a).
func AbsInt(a core.Int) core.Int { return max(a, -a) }

// Truncate is x - x % 1.
func Truncate(x float64) float64 { return math.Trunc(x) }

// Fraction is x % 1.
func Fraction(x float64) float64 { return x - math.Trunc(x) }

// ModFloat is a % b, for a b that is not 0.
func ModFloat(a, b float64) float64 {
	if x, y, ok := core.Wholes(a, b); ok {
		return float64(x % y)
	}
	return core.Mod(a, b)
}

// ModBy is a % b, for a whole b of up to 2⁵³ that is not 0. Once it is inlined with a constant b, Go
// multiplies in place of dividing.
func ModBy(a float64, b core.Int) float64 {
	if a*a < 1<<124 {
		return float64(core.Int(a)%b) + (a - float64(core.Int(a)))
	}
	return farModBy(a, b)
}

//go:noinline
func farModBy(a float64, b core.Int) float64 { return core.Mod(a, float64(b)) }

// RangeEnd rounds the end of a range of whole numbers to the Int at which a loop over it stops. That is up,
// or down if step is negative.
func RangeEnd(end float64, step core.Int) core.Int {
	if step < 0 {
		return IntOfFloat(math.Floor(end))
	}
	return IntOfFloat(math.Ceil(end))
}

// Before tells whether a range that moves by step has yet to reach its end.
func Before[N float64 | core.Int](at, end, step N) bool {
	if step > 0 {
		return at < end
	}
	return at > end
}
