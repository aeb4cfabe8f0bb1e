package core

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// bigInteger is an integer that a float64 would round, or would write with other digits, such as a 64-bit id
// from JSON. Its Value points at it and has 0 in n, which reads as KindNumber. So arithmetic gets the nearest
// float64 from Value.Number, and only code that compares or writes numbers has to know about big integers.
// Every other number is called plain.
type bigInteger struct {
	nearest float64
	// digits has a "-" or no sign, and no leading zero.
	digits string
	// side is -1, 0 or 1, as the integer is below nearest, at it or above it.
	side int
}

// IsBig tells whether v is a big integer, which is a number that keeps digits of its own.
func (v Value) IsBig() bool { return v.p != nil && v.n == 0 }

// IsLargeNumber tells whether v is a number of 2⁵³ or more in size. Only there can a big integer and a plain
// number be confused, so a fast path that compares float64s must leave such numbers out.
func IsLargeNumber(v Value) bool { return v.Is(KindNumber) && math.Abs(v.Number()) >= MaxExact }

func (v Value) big() *bigInteger { return (*bigInteger)(v.p) }

// Digits boxes an integer that is written in decimal, with or without a sign, and is not too large
// for a number. It is a plain number where that loses nothing.
func Digits(text string) Value {
	nearest, err := strconv.ParseFloat(text, 64)
	if Checking {
		require(err == nil, "what should be the digits of an integer is not")
	}
	return integer(text, nearest)
}

// integer boxes the integer that text spells, given the float64 that is nearest to it. The result is a plain
// number if that is exact and is written with the same digits.
func integer(text string, nearest float64) Value {
	size := math.Abs(nearest)
	if size < MaxExact {
		return Number(nearest)
	}
	var scratch [32]byte
	digits := strings.TrimLeft(text, "+-0")
	side := compareDigits(digits, string(appendWhole(scratch[:0], size)))
	if side == 0 && digits == string(appendNumber(scratch[:0], size)) {
		return Number(nearest)
	}
	if nearest < 0 {
		return pointingAt(KindNumber, &bigInteger{nearest, "-" + digits, -side}, 0)
	}
	// The digits are copied, or one id could keep the whole document that it came from alive.
	return pointingAt(KindNumber, &bigInteger{nearest, strings.Clone(digits), side}, 0)
}

// appendWhole writes every digit of a whole number that is not negative.
func appendWhole(buf []byte, x float64) []byte {
	if x < 1<<64 {
		return strconv.AppendUint(buf, uint64(x), 10)
	}
	return strconv.AppendFloat(buf, x, 'f', 0, 64)
}

// compareDigits orders two runs of digits that have the same sign and no leading zero, by size.
func compareDigits(a, b string) int {
	switch {
	case len(a) != len(b):
		return cmp.Compare(len(a), len(b))
	case a < b:
		return -1
	case a > b:
		return 1
	}
	return 0
}

// side returns -1, 0 or 1, as a number is below v.Number(), equal to it or above it.
func (v Value) side() int {
	if v.IsNumber() {
		return 0
	}
	return v.big().side
}

// sameNumber tells whether two numbers, of which either may be a big integer, are exactly equal.
func sameNumber(a, b Value) bool {
	if a.IsNumber() && b.IsNumber() {
		return a.Float() == b.Float()
	}
	return compareNumbers(a, b) == 0
}

// orderNumbers orders two numbers as a script's operators do. That is their exact order, except that a plain
// number also equals the big integer whose digits it is written with, so that a number which went through
// JSON or a string comes back equal. This equality is not transitive, so keys use compareNumbers.
func orderNumbers(a, b Value) int {
	order := compareNumbers(a, b)
	if order != 0 && a.Number() == b.Number() && (spells(a, b) || spells(b, a)) {
		return 0
	}
	return order
}

// spells tells whether a big integer has the digits that a plain number is written with.
func spells(big, plain Value) bool {
	return big.IsBig() && plain.IsNumber() && big.big().digits == strconv.FormatFloat(plain.Float(), 'f', -1, 64)
}

// compareNumbers orders two numbers exactly.
func compareNumbers(a, b Value) int {
	x, y := a.Number(), b.Number()
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	case a.side() == 0 || b.side() == 0:
		return cmp.Compare(a.side(), b.side())
	case x < 0:
		return compareDigits(b.big().digits, a.big().digits)
	}
	return compareDigits(a.big().digits, b.big().digits)
}

// numberKey is a number as a key of a Go map. Two are equal if the numbers are.
type numberKey struct {
	nearest float64
	digits  string // "" if nearest is exact
}

func (v Value) numberKey() numberKey {
	if v.side() == 0 {
		return numberKey{nearest: v.Number() + 0} // adding 0 turns -0 into 0
	}
	return numberKey{v.big().nearest, v.big().digits}
}

// ParseNumber reads decimal or scientific text as a finite number. An integer keeps its digits if a float64
// would lose them, even if it is written with a fraction of zeros.
func ParseNumber(s string) (Value, bool) {
	x, ok := ParseDecimal(s)
	if ok && math.Abs(x) >= MaxExact {
		whole, fraction, _ := strings.Cut(s, ".")
		if bytescan.SkipDigits(whole, bytescan.SkipSign(whole, 0)) == len(whole) && strings.Trim(fraction, "0") == "" {
			return integer(whole, x), true
		}
	}
	return Number(x), ok
}

// ToExactNumber is `-> number`. A big integer, or the text of one, keeps its digits.
func ToExactNumber(v Value) (Value, *Halt) {
	switch v.Kind() {
	case KindNumber:
		return v, nil
	case KindString:
		if number, ok := ParseNumber(v.Text()); ok {
			return number, nil
		}
	}
	x, h := ToNumber(v)
	return Number(x), h
}

// compareUnlike is the slow path of Value.CompareTo, for two numbers of which at least one is a big integer.
//
//go:noinline
func compareUnlike(a, b Value) float64 { return float64(orderNumbers(a, b)) }
