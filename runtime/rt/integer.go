package rt

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// This arithmetic lives here, and not behind forwards, because it takes all of Go's budget for inlining.

const (
	// exactTerms bounds the operands whose sum is exact.
	exactTerms = 1 << 52
	// farOffset is the bits of a float64 of 2⁵³ or more, less its Int.
	farOffset   = (1023+53)<<52 - core.MaxExact
	infiniteInt = 0x7FF<<52 - farOffset

	// SmallFactorBits bounds the factor that Scale takes.
	SmallFactorBits = 12
)

// IntOfFloat converts a whole number of any size.
func IntOfFloat(x float64) core.Int {
	if x*x < core.MaxExact*core.MaxExact {
		return core.Int(x)
	}
	return farInt(x)
}

// farInt takes NaN as infinite, since all that matters of either is that it is not finite.
//
//go:noinline
func farInt(x float64) core.Int {
	size := min(core.Int(math.Float64bits(math.Abs(x))-farOffset), infiniteInt)
	if x < 0 {
		return -size
	}
	return size
}

// FloatOfInt converts an Int of any size.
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

// FiniteInt is Finite for an Int.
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

// Offset is Add of a term of at most 2⁵².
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

// Scale is Multiply by a factor of at most SmallFactorBits bits.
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

// ModuloBy is Modulo by a positive constant. Go divides what has no sign faster.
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

// DivideBy is Divide by a positive constant.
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

// ModBy is ModFloat by a whole number of up to 2⁵³. Once it is inlined, Go multiplies in place of dividing by a constant.
func ModBy(a float64, b core.Int) float64 {
	if a*a < 1<<124 {
		return float64(core.Int(a)%b) + (a - float64(core.Int(a)))
	}
	return farModBy(a, b)
}

//go:noinline
func farModBy(a float64, b core.Int) float64 { return core.Mod(a, float64(b)) }

// RangeEnd is the end of a range of whole numbers that goes up, or down if step is negative.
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
