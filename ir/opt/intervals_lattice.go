package opt

import (
	"math"

	"github.com/rillc/rillc/ir"
)

// interval has the whole numbers from least to most. A bound past 2⁵³ is infinite, so the arithmetic on bounds is
// exact. If least is greater than most it is empty, as for code that no run has been shown to reach.
type interval struct{ least, most float64 }

const (
	largestExact  = 1 << ir.ExactBits
	largestLength = 1 << 36
)

var (
	noNumber  = interval{math.Inf(1), math.Inf(-1)}
	anyNumber = interval{math.Inf(-1), math.Inf(1)}
)

func between(least, most float64) interval {
	if least <= -largestExact || least != least {
		least = math.Inf(-1)
	}
	if most >= largestExact || most != most {
		most = math.Inf(1)
	}
	return interval{min(least, largestExact/2), max(most, -largestExact/2)}
}

func intervalOf(t *ir.Type) interval {
	if t.Layout() != ir.Int || !t.Numbers.Exact() {
		return anyNumber
	}
	size := math.Ldexp(1, int(t.Numbers.Bits))
	return interval{-size, size}
}

func (a interval) isEmpty() bool { return a.least > a.most }

func (a interval) size() float64 { return max(-a.least, a.most) }

func (a interval) join(b interval) interval {
	return interval{min(a.least, b.least), max(a.most, b.most)}
}

func (a interval) meet(b interval) interval {
	if both := (interval{max(a.least, b.least), min(a.most, b.most)}); !both.isEmpty() {
		return both
	}
	return noNumber
}

// widened is an interval that has grown from old, with each bound that has moved raised to the next of a few. So
// one that grows in a loop soon stops.
func (a interval) widened(old interval) interval {
	raised := func(bound float64) float64 {
		for _, threshold := range [...]float64{-1, 0, 1, 1 << 10, 1 << 20, 1 << 31, 1 << 38, 1 << 46} {
			if bound <= threshold {
				return threshold
			}
		}
		return math.Inf(1)
	}
	if a.least < old.least {
		a.least = -raised(-a.least)
	}
	if a.most > old.most {
		a.most = raised(a.most)
	}
	return a
}

// apply gives the interval of the result of arithmetic. A divisor is not 0.
func (a interval) apply(op ir.Operator, b interval) interval {
	if a.isEmpty() || b.isEmpty() {
		return noNumber
	}
	switch op {
	case "+":
		return between(a.least+b.least, a.most+b.most)
	case "-":
		return between(a.least-b.most, a.most-b.least)
	case "*":
		product := func(x, y float64) float64 {
			if x == 0 || y == 0 {
				return 0
			}
			return x * y
		}
		w, x, y, z := product(a.least, b.least), product(a.least, b.most), product(a.most, b.least), product(a.most, b.most)
		return between(min(w, x, y, z), max(w, x, y, z))
	case "%":
		largest := max(b.size()-1, 0)
		return between(max(min(a.least, 0), -largest), min(max(a.most, 0), largest))
	case ir.Quotient:
		if b.least < 0 {
			return between(-a.size(), a.size())
		}
		// Rounding can only move these bounds outward, or onto the whole number that they fall just short of.
		by := max(b.least, 1)
		return between(min(math.Trunc(a.least/by), 0), max(math.Trunc(a.most/by), 0))
	}
	return anyNumber
}

// floorDivided gives the interval of floor(a / b). Only a division by a positive number is followed.
func (a interval) floorDivided(b interval) interval {
	quotient := a.apply(ir.Quotient, b)
	if quotient.isEmpty() || a.least >= 0 && b.least >= 0 {
		return quotient
	}
	return between(quotient.least-1, quotient.most)
}

func (a interval) absolute() interval {
	if a.isEmpty() {
		return a
	}
	return between(0, a.size())
}

// satisfying gives the numbers that can stand before a comparison which holds, with a number of b after it.
func (a interval) satisfying(op ir.Operator, b interval) interval {
	switch {
	case b.isEmpty():
		return noNumber
	case op == "<":
		return a.meet(interval{a.least, b.most - 1})
	case op == "<=":
		return a.meet(interval{a.least, b.most})
	case op == ">":
		return a.meet(interval{b.least + 1, a.most})
	case op == ">=":
		return a.meet(interval{b.least, a.most})
	case op == "==":
		return a.meet(b)
	case b.least == b.most && a.least == b.least:
		return a.meet(interval{a.least + 1, a.most})
	case b.least == b.most && a.most == b.most:
		return a.meet(interval{a.least, a.most - 1})
	}
	return a
}

// numbers adds what an interval says to what was known of a whole number.
func (a interval) numbers(known ir.Numbers) ir.Numbers {
	if a.size() <= largestExact {
		_, bits := math.Frexp(max(a.size()-1, 0))
		if uint16(bits) < known.Bits {
			known = ir.Wholes(uint16(bits))
		}
	}
	known.NotNegative = a.least >= 0
	return known
}
