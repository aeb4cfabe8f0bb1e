package core

import (
	"strconv"
)

// Integer is every integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// ForeignFloat boxes a number from Go, and halts if it is infinite or NaN.
func ForeignFloat[T ~float32 | ~float64](x T) (Value, *Halt) {
	if !Finite(float64(x)) {
		return Value{}, Fail(CodeInvalidInput, "%v is not a finite number", float64(x))
	}
	return Number(float64(x)), nil
}

// ExactInt boxes a Go integer without loss, as a big integer if a plain number would not keep its digits.
func ExactInt[T Integer](n T) Value {
	x := float64(n)
	switch {
	case x <= -MaxExact:
		return integer(strconv.FormatInt(int64(n), 10), x)
	case x >= MaxExact:
		return integer(strconv.FormatUint(uint64(n), 10), x)
	}
	return Number(x)
}

// IntOf converts a number, which may be a big integer, to a T. It returns false if the number has a fraction
// or is out of T's range.
func IntOf[T Integer](v Value) (n T, fits bool) {
	if v.IsNumber() {
		return NativeInt[T](v.Float())
	}
	if v.big().nearest < 0 {
		signed, err := strconv.ParseInt(v.big().digits, 10, 64)
		n = T(signed)
		return n, err == nil && n < 0 && int64(n) == signed
	}
	unsigned, err := strconv.ParseUint(v.big().digits, 10, 64)
	n = T(unsigned)
	return n, err == nil && n > 0 && uint64(n) == unsigned
}

// NativeInt converts x to a T. It returns false if x has a fraction or is out of T's range.
func NativeInt[T Integer](x float64) (n T, fits bool) {
	// What an out-of-range float converts to depends on the machine, so the range comes first.
	if x >= -1<<63 && x < 1<<63 {
		n = T(int64(x))
	} else if x > 0 && x < 1<<64 {
		n = T(uint64(x))
	}
	return n, float64(n) == x
}
