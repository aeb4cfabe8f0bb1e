package core

import (
	"math"
	"testing"
)

func TestModAgreesWithMathMod(t *testing.T) {
	random := seeded()
	numbers := []float64{0, 1, -1, 0.1, 1 << 53, 1 << 63, -1 << 63, math.MaxFloat64, math.SmallestNonzeroFloat64}
	for range 60 {
		x := math.Ldexp(random.NormFloat64(), random.IntN(140)-40)
		numbers = append(numbers, x, math.Round(x))
	}
	for _, a := range numbers {
		for _, b := range numbers {
			if i, j, whole := Wholes(a, b); b != 0 && whole && float64(i%j) != math.Mod(a, b) {
				t.Fatalf("%v and %v are taken for %v and %v", a, b, i, j)
			}
			if b != 0 && Mod(a, b) != math.Mod(a, b) {
				t.Fatalf("%v %% %v is %v, want %v", a, b, Mod(a, b), math.Mod(a, b))
			}
		}
	}
}

//go:noinline
func nextValue(v Value) Value {
	if !v.IsNumber() {
		return v
	}
	return Number(v.Number() + 1)
}

//go:noinline
func nextAny(v any) any {
	if n, ok := v.(float64); ok {
		return n + 1
	}
	return v
}

// BenchmarkBoxing is the reason that Value is not an interface.
func BenchmarkBoxing(b *testing.B) {
	b.Run("Value", func(b *testing.B) {
		for v := Number(1); b.Loop(); {
			v = nextValue(v)
		}
	})
	b.Run("any", func(b *testing.B) {
		for v := any(1.0); b.Loop(); {
			v = nextAny(v)
		}
	})
}
