package ir

import (
	"math"
	"strconv"
)

// Numbers is what is known of a number.
type Numbers struct {
	// Bits bounds its size, which is at most 2 to that power.
	Bits uint16
	// Whole is set if it has no fraction.
	Whole bool
	// Count is set for a whole number that starts small and moves by at most 2 at a time. Its Bits
	// stay at countBits, since no run lives to take that many steps.
	Count bool
	// Big is set if it may be an integer that keeps digits which a float64 would round.
	Big bool
	// NotNegative is known only from the pass `intervals` on, and is not kept when numbers are combined.
	NotNegative bool
}

// The bounds that have a meaning of their own.
const (
	// ExactBits bounds the whole numbers on which int64 and float64 arithmetic agree.
	ExactBits = 53
	// FiniteBits bounds nothing, but says that the number is finite. Any more says that it has yet to be checked.
	FiniteBits = 1024

	countBits      = 52
	countStartBits = 48
	countStepBits  = 1
	// harmlessBits bounds what can be added to any finite number without overflow.
	harmlessBits = 969
)

var (
	anyNumber = Numbers{Bits: FiniteBits, Big: true}
	// Floats is the numbers that a float64 holds.
	Floats = Numbers{Bits: FiniteBits}
	// Counts is the numbers that count steps.
	Counts = Numbers{Bits: countBits, Whole: true, Count: true}
)

// Wholes is the whole numbers of a size.
func Wholes(bits uint16) Numbers { return Numbers{Bits: min(bits, FiniteBits+1), Whole: true} }

func numbersAround(x float64) Numbers {
	if x != math.Trunc(x) || math.Abs(x) > 1<<ExactBits {
		return Floats
	}
	_, bits := math.Frexp(max(math.Abs(x)-1, 0))
	return Wholes(uint16(bits))
}

// Exact tells whether the number is whole, and small enough for Go's own integer operators.
func (n Numbers) Exact() bool { return n.Whole && n.Bits <= ExactBits }

// Finite tells whether the number needs no check for overflow.
func (n Numbers) Finite() bool { return n.Bits <= FiniteBits }

func (n Numbers) countable() bool { return n.Count || n.Whole && n.Bits <= countStartBits }

func (n Numbers) join(m Numbers) Numbers {
	switch {
	case n == Numbers{}:
		return m
	case m == Numbers{}:
		return n
	}
	return Numbers{
		Bits: max(n.Bits, m.Bits), Whole: n.Whole && m.Whole, Big: n.Big || m.Big,
		Count: (n.Count || m.Count) && n.countable() && m.countable(),
	}
}

func (n Numbers) meet(m Numbers) Numbers {
	if m.Bits < n.Bits {
		n, m = m, n
	}
	n.Whole, n.Big, n.Count = n.Whole || m.Whole, n.Big && m.Big, n.Count || m.Count && n.Bits == m.Bits
	return n
}

// rounded is the next of a few bounds, so that a number which grows in a loop soon stops.
func (n Numbers) rounded() Numbers {
	const squarable, scalable = 26, 36
	switch {
	case !n.Whole || n.Count:
		return n
	case n.Bits <= squarable:
		return Wholes(squarable)
	case n.Bits <= scalable:
		return Wholes(scalable)
	case n.Bits <= countStartBits:
		return Counts
	case n.Bits <= ExactBits:
		return Wholes(ExactBits)
	}
	return Wholes(max(n.Bits, FiniteBits))
}

// Apply gives what is known of the result of arithmetic. A divisor is not 0.
func (n Numbers) Apply(op Operator, m Numbers) Numbers {
	result := Numbers{Whole: n.Whole && m.Whole && op != "/", Bits: FiniteBits + 1}
	small, large := min(n.Bits, m.Bits), max(n.Bits, m.Bits)
	switch op {
	case "+", "-":
		if result.Whole && small <= countStepBits && (n.Count || m.Count) {
			return Counts
		}
		if large+1 < FiniteBits {
			result.Bits = large + 1
		} else if small <= harmlessBits {
			result.Bits = max(large, FiniteBits)
		}
	case "*":
		if small == 0 || small+large < FiniteBits {
			result.Bits = small + large
		}
	case "%":
		if result.Whole {
			return n.meet(m)
		}
		result.Bits = FiniteBits
	case Quotient:
		return n
	case "/":
		if m.Whole {
			result.Bits = n.Bits
		}
	}
	if !result.Whole {
		result.Bits = max(result.Bits, FiniteBits)
	}
	return result
}

// InRange gives what is known of the numbers of a range.
func InRange(start, end, step Numbers) Numbers {
	switch {
	case !start.Whole || !step.Whole:
		return Floats
	case start.Exact() && step.Exact() && end.Exact():
		return start.join(end)
	case start.countable() && step.Bits <= countStepBits:
		return Counts
	}
	return Wholes(FiniteBits)
}

func (n Numbers) String() string {
	switch {
	case n.Count:
		return "count"
	case n.Whole && n.Bits < FiniteBits:
		return "int" + strconv.Itoa(int(n.Bits))
	case n.Whole:
		return "int"
	case n.Big:
		return "number"
	}
	return "float"
}
