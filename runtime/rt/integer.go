package rt

import "math"

// Int is a number that the compiler has shown to be whole.
//
// Up to 2⁵³ it is that integer. Beyond, where a float64 skips integers, it counts float64s. So every
// whole float64 has one Int, Go's comparisons order them rightly, and nothing has to fall back to
// another version of the code. Where the compiler can bound the operands it writes Go's own
// operators. Elsewhere it calls the functions here, which test for the usual case in line.
type Int = int64

const (
	// roomy bounds the operands whose sum is exact.
	roomy = 1 << 52
	// farOffset is the bits of a float64 of 2⁵³ or more, less its Int.
	farOffset   = (1023+53)<<52 - maxExact
	infiniteInt = 0x7FF<<52 - farOffset

	// SmallFactorBits bounds the factor that Scale takes.
	SmallFactorBits = 12
)

// IntOfFloat converts a whole number of any size.
func IntOfFloat(x float64) Int {
	if x*x < maxExact*maxExact {
		return Int(x)
	}
	return farInt(x)
}

// farInt takes NaN as infinite, since all that matters of either is that it is not finite.
//
//go:noinline
func farInt(x float64) Int {
	size := min(Int(math.Float64bits(math.Abs(x))-farOffset), infiniteInt)
	if x < 0 {
		return -size
	}
	return size
}

// FloatOfInt converts an Int of any size.
func FloatOfInt(n Int) float64 {
	if uint64(n+maxExact) <= 2*maxExact {
		return float64(n)
	}
	return farFloat(n)
}

//go:noinline
func farFloat(n Int) float64 {
	if n < 0 {
		return -math.Float64frombits(uint64(farOffset - n))
	}
	return math.Float64frombits(uint64(farOffset + n))
}

// FiniteInt is Finite for an Int.
func FiniteInt(n Int) bool { return uint64(n+infiniteInt-1) < 2*infiniteInt-1 }

// Add is a + b.
func Add(a, b Int) Int {
	if uint64((a+roomy)|(b+roomy)) < 2*roomy {
		return a + b
	}
	return farAdd(a, b)
}

// Subtract is a - b.
func Subtract(a, b Int) Int {
	if uint64((a+roomy)|(b+roomy)) < 2*roomy {
		return a - b
	}
	return farAdd(a, -b)
}

// Offset is Add of a term of at most 2⁵².
func Offset(a, term Int) Int {
	if uint64((a+term)>>52+1) < 2 {
		return a + term
	}
	return farAdd(a, term)
}

//go:noinline
func farAdd(a, b Int) Int { return IntOfFloat(FloatOfInt(a) + FloatOfInt(b)) }

// Multiply is a * b.
func Multiply(a, b Int) Int {
	if uint64((a+1<<26)|(b+1<<26)) < 1<<27 {
		return a * b
	}
	return farMultiply(a, b)
}

// Scale is Multiply by a factor of at most SmallFactorBits bits.
func Scale(a, factor Int) Int {
	if uint64(a>>(53-SmallFactorBits)+1) < 2 {
		return a * factor
	}
	return farMultiply(a, factor)
}

//go:noinline
func farMultiply(a, b Int) Int { return IntOfFloat(FloatOfInt(a) * FloatOfInt(b)) }

// Modulo is a % b, for a b that is not 0.
func Modulo(a, b Int) Int {
	if uint64((a+roomy)|(b+roomy)) < 2*roomy {
		return a % b
	}
	return farModulo(a, b)
}

// ModuloBy is Modulo by a positive constant. Go divides what has no sign faster.
func ModuloBy(a, b Int) Int {
	if a>>53 == 0 {
		return Int(uint64(a) % uint64(b))
	}
	return farModulo(a, b)
}

//go:noinline
func farModulo(a, b Int) Int { return IntOfFloat(ModFloat(FloatOfInt(a), FloatOfInt(b))) }

// Divide is a / b without its fraction, for a b that is not 0. The compiler calls it only where
// that is what the script's own arithmetic gives.
func Divide(a, b Int) Int {
	if uint64((a+roomy)|(b+roomy)) < 2*roomy {
		return a / b
	}
	return farDivide(a, b)
}

// DivideBy is Divide by a positive constant.
func DivideBy(a, b Int) Int {
	if a>>53 == 0 {
		return Int(uint64(a) / uint64(b))
	}
	return farDivide(a, b)
}

//go:noinline
func farDivide(a, b Int) Int {
	x, y := FloatOfInt(a), FloatOfInt(b)
	return IntOfFloat((x - ModFloat(x, y)) / y)
}

// Truncate is x - x % 1.
func Truncate(x float64) float64 { return math.Trunc(x) }

// Fraction is x % 1.
func Fraction(x float64) float64 { return x - math.Trunc(x) }

// ModFloat is a % b, for a b that is not 0.
func ModFloat(a, b float64) float64 {
	if x, y, ok := Wholes(a, b); ok {
		return float64(x % y)
	}
	return Mod(a, b)
}

// ModBy is ModFloat by a whole number of up to 2⁵³. Once it is inlined, Go multiplies in place of dividing by a constant.
func ModBy(a float64, b Int) float64 {
	if a*a < 1<<124 {
		return float64(Int(a)%b) + (a - float64(Int(a)))
	}
	return farModBy(a, b)
}

//go:noinline
func farModBy(a float64, b Int) float64 { return Mod(a, float64(b)) }

// RangeEnd is the end of a range of whole numbers that goes up, or down if step is negative.
func RangeEnd(end float64, step Int) Int {
	if step < 0 {
		return IntOfFloat(math.Floor(end))
	}
	return IntOfFloat(math.Ceil(end))
}

// Before tells whether a range that moves by step has yet to reach its end.
func Before[N float64 | Int](at, end, step N) bool {
	if step > 0 {
		return at < end
	}
	return at > end
}
