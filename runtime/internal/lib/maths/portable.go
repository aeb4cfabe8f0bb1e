package maths

import (
	"math"
)

// Package math computes Exp, Log and Pow in assembly on some processors, and with fused multiply-adds
// on others, so their last digits differ, and a journal of one machine would not replay on another.
// The functions here use only + - * / and sqrt, which IEEE 754 defines to the last bit.
//
// Go may fuse x*y + z into one operation that rounds once, unless a conversion stands between the
// two. So every product here that a sum takes goes through times, or is written as float64(x * y).

// times is x * y, rounded before anything is added to it.
func times(x, y float64) float64 { return float64(x * y) }

// ln 2 in two parts. The first has 32 bits, so its product with any exponent is exact.
const (
	ln2High = 6.93147180369123816490e-01
	ln2Low  = 1.90821492927058770002e-10
)

// wide is a number of about 106 bits, as the sum of two that do not overlap (a double-double).
type wide struct{ high, low float64 }

// exactSum is x + y with its rounding error, by Knuth's two-sum.
func exactSum(x, y float64) wide {
	sum := x + y
	fromY := sum - x
	return wide{sum, (x - (sum - fromY)) + (y - fromY)}
}

// exactProduct is x * y with its rounding error, by Dekker's splitting into halves of 26 bits.
func exactProduct(x, y float64) wide {
	halves := func(v float64) (high, low float64) {
		shifted := times(v, 1<<27+1)
		high = shifted - (shifted - v)
		return high, v - high
	}
	product := times(x, y)
	xHigh, xLow := halves(x)
	yHigh, yLow := halves(y)
	return wide{product, times(xHigh, yHigh) - product + times(xHigh, yLow) + times(xLow, yHigh) + times(xLow, yLow)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.high, b.high)
	return exactSum(sum.high, sum.low+(a.low+b.low))
}

func (a wide) times(b wide) wide {
	product := exactProduct(a.high, b.high)
	return exactSum(product.high, product.low+(times(a.high, b.low)+times(a.low, b.high)))
}

// quadratic is a + bx + cx², by Horner's rule. A longer polynomial has the rest of itself as c.
func quadratic(x, a, b, c float64) float64 { return a + times(x, b+times(x, c)) }

// exponential is e to the power of x, within 0.52 of a unit in the last place.
func exponential(x wide) float64 {
	const overflows, underflows = 710, -746
	switch {
	case x.high > overflows:
		return math.Inf(1)
	case x.high < underflows:
		return 0
	}
	// With x = k·ln 2 + r, the result is 2^k · e^r, and r is small enough for a short Taylor series.
	k := math.Floor(times(x.high, math.Log2E) + 0.5)
	reduced := exactSum(x.high-times(k, ln2High), x.low-times(k, ln2Low))
	r := reduced.high
	square := exactProduct(r, r)
	// The series is split into its even and odd terms, which a processor computes side by side.
	s := square.high
	even := quadratic(s, 1./24, 1./720, quadratic(s, 1./40320, 1./3628800, 1./479001600+times(s, 1./87178291200)))
	odd := quadratic(s, 1./6, 1./120, quadratic(s, 1./5040, 1./362880, 1./39916800+times(s, 1./6227020800)))
	tail := times(s, times(r, odd)+times(s, even))
	// The first three terms carry nearly all of the value, so their rounding errors are kept.
	linear := exactSum(1, r)
	head := exactSum(linear.high, times(s, 0.5))
	errors := linear.low + head.low + times(square.low, 0.5) + times(reduced.low, head.high)
	return timesPowerOfTwo(head.high+(tail+errors), int(k))
}

// timesPowerOfTwo returns x · 2^exponent for an x near 1. It multiplies where it can, since math.Ldexp is
// slow.
func timesPowerOfTwo(x float64, exponent int) float64 {
	const bias, fractionBits = 1023, 52
	if exponent <= -bias+1 || exponent >= bias {
		return math.Ldexp(x, exponent)
	}
	return times(x, math.Float64frombits(uint64(exponent+bias)<<fractionBits))
}

// aroundOne gives x as m · 2^k, with m between √½ and √2. X is positive.
func aroundOne(x float64) (m, k float64) {
	m, exponent := math.Frexp(x)
	if m < math.Sqrt2/2 {
		return m + m, float64(exponent - 1)
	}
	return m, float64(exponent)
}

// logarithm is ln x for a positive x, within one unit in the last place. The method and the
// coefficients are those of Sun's fdlibm, which JavaScript engines and Go on amd64 use too.
func logarithm(x float64) float64 {
	m, k := aroundOne(x)
	f := m - 1
	s := f / (2 + f)
	square := times(s, s)
	fourth := times(square, square)
	odd := quadratic(fourth, 6.666666666666735130e-01, 2.857142874366239149e-01, 1.818357216161805012e-01+times(fourth, 1.479819860511658591e-01))
	even := quadratic(fourth, 3.999999999940941908e-01, 2.222219843214978396e-01, 1.531383769920937332e-01)
	series := times(square, odd) + times(fourth, even)
	halfSquare := times(times(0.5, f), f)
	return times(k, ln2High) - ((halfSquare - (times(s, halfSquare+series) + times(k, ln2Low))) - f)
}

// wideLogarithm is ln x to about 64 bits, as a power multiplies the error of its logarithm by up to 709.
// With s = (m-1)/(m+1), ln m is 2s + 2s³/3 + 2s⁵/5 and so on.
func wideLogarithm(x float64) wide {
	m, k := aroundOne(x)
	above, below := m-1, exactSum(m, 1)
	s := wide{high: above / below.high}
	back := exactProduct(s.high, below.high)
	s.low = (above - back.high - back.low - times(s.high, below.low)) / below.high
	square := s.times(s)
	rest := 0.0
	for _, coefficient := range [...]float64{2. / 27, 2. / 25, 2. / 23, 2. / 21, 2. / 19, 2. / 17, 2. / 15, 2. / 13, 2. / 11, 2. / 9, 2. / 7, 2. / 5} {
		rest = times(square.high, coefficient+rest)
	}
	twoThirds := wide{2. / 3, 3.700743415417188e-17}
	series := s.times(wide{high: 2}.plus(square.times(twoThirds.plus(wide{high: rest}))))
	return exactSum(times(k, ln2High), times(k, ln2Low)).plus(series)
}

// power is x to the power of y. Where there is no such number, the result is infinite or NaN.
func power(x, y float64) float64 {
	switch {
	case y == math.Trunc(y):
		return wholePower(x, y)
	case y == 0.5:
		return math.Sqrt(x)
	case y == -0.5:
		return 1 / math.Sqrt(x)
	case x < 0:
		return math.NaN()
	case x == 0:
		return wholePower(0, math.Copysign(1, y))
	}
	return exponential(wideLogarithm(x).times(wide{high: y}))
}

// wholePower multiplies by repeated squaring, as Go's math.Pow does, so the two agree. It keeps the
// exponent apart from the fraction, so that no step overflows before the result does.
func wholePower(x, y float64) float64 {
	const beyondAnyNumber = 1 << 12
	result, exponent := 1.0, 0
	square, squareExponent := math.Frexp(x)
	// Any larger y is even, and takes every x but 1 and -1 out of range.
	for n := uint64(min(math.Abs(y), 1<<63)); n != 0; n >>= 1 {
		if squareExponent < -beyondAnyNumber || squareExponent > beyondAnyNumber {
			exponent += squareExponent
			break
		}
		if n&1 == 1 {
			result, exponent = times(result, square), exponent+squareExponent
		}
		square, squareExponent = times(square, square), 2*squareExponent
		if square < 0.5 {
			square, squareExponent = square+square, squareExponent-1
		}
	}
	if y < 0 {
		return math.Ldexp(1/result, -exponent)
	}
	return math.Ldexp(result, exponent)
}
