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

// Whole converts x if it is a whole number that fits. Out of range, a conversion gives the
// smallest int64 on amd64, and may give the largest elsewhere, which would convert back wrongly.
func Whole(x float64) (int64, bool) {
	whole := int64(x)
	return whole, float64(whole) == x && (runtime.GOARCH == "amd64" || whole != math.MaxInt64)
}

// FromWhole is the number that an int64 stands for.
func FromWhole(x int64) float64 { return float64(x) }

// Wholes is Whole for two numbers.
func Wholes(x, y float64) (a, b int64, ok bool) {
	a, b = int64(x), int64(y)
	return a, b, float64(a) == x && float64(b) == y && (runtime.GOARCH == "amd64" || max(a, b) != math.MaxInt64)
}

// Mod is a % b, with the sign of a. B is not 0.
func Mod(a, b float64) float64 { return Remainder(a, math.Abs(b)) }

// Remainder is a % b for a positive b, by long division, of which every step is exact. It is
// inlined and calls nothing, so the loop around it keeps its variables in registers.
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

// Reaches tells whether a range includes the position at, which is a number of steps from its start.
func (s Span) Reaches(at float64) bool {
	if s.Step > 0 {
		return at < s.End
	}
	return at > s.End
}

// StepLimit converts the N of `do<limit: N>`.
func StepLimit(limit float64) int {
	if limit >= math.MaxInt {
		return math.MaxInt
	}
	return int(limit)
}

// AutoInvoke readies an operand: a closure is invoked with $, if that is bound.
func AutoInvoke(t Thread, v, pipe Value) (Value, *Halt) {
	if v.Is(KindClosure) && !pipe.Is(KindUnset) {
		var h *Halt
		if v, h = CallBare(t, v, pipe); h != nil {
			return Value{}, h
		}
	}
	if v.Is(KindInvalid) {
		return Value{}, Access(v)
	}
	return v, nil
}

// NumberOperand is the slow path of an operand of arithmetic.
func NumberOperand(t Thread, v, pipe Value, op string) (float64, *Halt) {
	v, h := AutoInvoke(t, v, pipe)
	if h != nil {
		return 0, h
	}
	if !v.Is(KindNumber) {
		return 0, WrongKind(CodeType, "an operand of "+op+" must be a number", v)
	}
	return v.Number(), nil
}

// BoolOperand is the slow path of an operand of !, && or ||.
func BoolOperand(t Thread, v, pipe Value, op string) (bool, *Halt) {
	v, h := AutoInvoke(t, v, pipe)
	if h == nil && !v.Is(KindBool) {
		h = WrongKind(CodeType, "an operand of "+op+" must be a bool", v)
	}
	return h == nil && v.Bool(), h
}

// SameKey tells whether a and b are the same string, atom, number or bool.
func SameKey(a, b Value) bool {
	switch kind := a.Kind(); {
	case kind != b.Kind():
		return false
	case kind == KindString || kind == KindAtom:
		return SameText(a, b)
	case kind == KindNumber:
		return sameNumber(a, b)
	default:
		return kind == KindBool && a.n == b.n
	}
}

// VacantNumber is Vacant for a number or an invalid value.
func VacantNumber(v Value) bool {
	if v.IsNumber() {
		return v.Float() == 0
	}
	return !v.IsBig()
}
