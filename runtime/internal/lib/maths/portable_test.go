package maths

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const precision = 200

func exactly(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// exactExp sums the Taylor series of x / 2²⁰, and squares that twenty times.
func exactExp(x *big.Float) *big.Float {
	small := exactly(0).SetMantExp(x, -20)
	sum, term := exactly(1), exactly(1)
	for n := 1.0; n < 20; n++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), exactly(n)))
	}
	for range 20 {
		sum.Mul(sum, sum)
	}
	return sum
}

// exactLn improves a first guess by Newton's method.
func exactLn(x float64) *big.Float {
	fraction, exponent := math.Frexp(x)
	y := exactly(math.Log(fraction) + float64(exponent)*math.Ln2)
	for range 3 {
		ratio := exactly(0).Quo(exactly(x), exactExp(y))
		y.Add(y, ratio.Sub(ratio, exactly(1)))
	}
	return y
}

// unitsOff is the error of got in units of its last place.
func unitsOff(got float64, want *big.Float) float64 {
	unit := math.Abs(got) - math.Nextafter(math.Abs(got), 0)
	gap := exactly(0).Sub(exactly(got), want)
	off, _ := gap.Quo(gap, exactly(unit)).Float64()
	return math.Abs(off)
}

func anyPositive(random *rand.Rand) float64 {
	if random.IntN(2) == 0 {
		return 0.5 + random.Float64()
	}
	return math.Float64frombits(1 + random.Uint64N(0x7FF<<52-1)>>random.IntN(4))
}

func between(random *rand.Rand, least, most float64) float64 {
	return least + times(random.Float64(), most-least)
}

func TestExpLnAndPowAreWithinAUnitOfTheTruth(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		x := math.Ldexp(between(random, -708, 709.7), -random.IntN(12))
		if off := unitsOff(exponential(wide{high: x}), exactExp(exactly(x))); off > 0.53 {
			t.Errorf("exp(%v) is %.3f units off", x, off)
		}
		x = anyPositive(random)
		ln := exactLn(x)
		if off := unitsOff(logarithm(x), ln); off > 1 {
			t.Errorf("ln(%v) is %.3f units off", x, off)
		}
		y := math.Ldexp(between(random, -700, 700), -random.IntN(10)) / logarithm(x)
		if off := unitsOff(power(x, y), exactExp(ln.Mul(ln, exactly(y)))); off > 1 && y != math.Trunc(y) {
			t.Errorf("pow(%v, %v) is %.3f units off", x, y, off)
		}
	}
}

func TestExpLnAndPowAtTheEdges(t *testing.T) {
	infinity := math.Inf(1)
	for i, c := range [][2]float64{
		{logarithm(1e-310), -713.8013788281542}, {logarithm(5e-324), -744.4400719213812}, {logarithm(1), 0}, {logarithm(math.E), 1},
		{exponential(wide{}), 1}, {exponential(wide{high: 1}), math.E}, {exponential(wide{high: 709.5}), 1.3549863193146328e308},
		{exponential(wide{high: 709.79}), infinity}, {exponential(wide{high: 1e300}), infinity},
		{exponential(wide{high: -745}), 5e-324}, {exponential(wide{high: -1e300}), 0},
		{power(16, 0.25), 2}, {power(4, 1.5), 8}, {power(1e6, -1.5), 1e-9}, {power(1, 0.3), 1}, {power(0, 0.3), 0}, {power(0, -0.3), infinity},
		{power(0, 0), 1}, {power(0, -1), infinity}, {power(-2, 3), -8}, {power(2, -1074), 5e-324}, {power(2, 1024), infinity},
		{power(-1, 1e300), 1}, {power(1, -1e300), 1}, {power(0.9, 1e300), 0}, {power(0, 1e300), 0}, {power(1.1, 1e300), infinity},
		{power(2, 1e15+0.5), infinity}, {power(2, -1e15-0.5), 0},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d gives %v, want %v", i, c[0], c[1])
		}
	}
	if !math.IsNaN(power(-8, 1./3)) || !math.IsNaN(power(-4, 0.5)) {
		t.Error("a negative number has a fractional power")
	}
}

func TestWholePowersAreThoseOfGo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20_000 {
		x, y := between(random, -3, 3), float64(random.IntN(4000)-2000>>random.IntN(10))
		if got, want := power(x, y), math.Pow(x, y); got != want {
			t.Fatalf("pow(%v, %v) is %v, want %v", x, y, got, want)
		}
	}
}

// A journal holds hashes of what a script has computed, so these bits may never change.
func TestExpLnAndPowHaveTheSameBitsEverywhere(t *testing.T) {
	random, sum := rand.New(rand.NewPCG(7, 8)), sha256.New()
	for range 20_000 {
		x, y := anyPositive(random), between(random, -3, 3)
		for _, result := range []float64{exponential(wide{high: times(y, 250)}), logarithm(x), power(x, y), power(y, math.Floor(times(y, 50)))} {
			sum.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(result)))
		}
	}
	if got, want := fmt.Sprintf("%.8x", sum.Sum(nil)), "9438dfe004c47896"; got != want {
		t.Errorf("the results have the hash %s, want %s", got, want)
	}
}
