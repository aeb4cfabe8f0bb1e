package rt

// Integer is every integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// ForeignFloat boxes a number from outside, which need not be finite.
func ForeignFloat[T ~float32 | ~float64](x T) (Value, *Halt) {
	if !Finite(float64(x)) {
		return Value{}, Fail(CodeInvalidInput, "%v is not a finite number", float64(x))
	}
	return Number(float64(x)), nil
}

// ForeignInt boxes an integer. One that would be rounded halts, since it is most likely an id.
func ForeignInt[T Integer](n T) (Value, *Halt) {
	if back, fits := NativeInt[T](float64(n)); !fits || back != n {
		return Value{}, Fail(CodeArgumentType, "%d is too large for a number to hold exactly; pass it as a string", n)
	}
	return Number(float64(n)), nil
}

// NativeInt gives x as a T, unless it has a fraction or is out of T's range.
func NativeInt[T Integer](x float64) (n T, fits bool) {
	// What an out-of-range float converts to depends on the machine, so the range comes first.
	if x >= -1<<63 && x < 1<<63 {
		n = T(int64(x))
	} else if x > 0 && x < 1<<64 {
		n = T(uint64(x))
	}
	return n, float64(n) == x
}
