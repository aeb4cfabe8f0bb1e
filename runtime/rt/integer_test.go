package rt

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
)

func randomWhole(r *rand.Rand) float64 {
	edges := []float64{0, 1, 2, 10, 1 << 26, 1 << 41, 1 << 52, 1 << 53, 1 << 54, 1 << 63, 1e300, math.MaxFloat64}
	x := edges[r.IntN(len(edges))] + float64(r.IntN(5)-2)
	if r.IntN(2) == 0 {
		x = math.Trunc(math.Ldexp(r.Float64(), r.IntN(70)))
	}
	return x * float64(1-2*r.IntN(2))
}

func TestIntArithmeticIsFloatArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		x, y, factor := randomWhole(r), randomWhole(r), core.Int(r.IntN(2<<SmallFactorBits+1)-1<<SmallFactorBits)
		a, b := IntOfFloat(x), IntOfFloat(y)
		same := func(op string, got core.Int, want float64) {
			if FiniteInt(got) != core.Finite(want) || core.Finite(want) && (FloatOfInt(got) != want || got != IntOfFloat(want)) {
				t.Fatalf("%s of %v and %v (factor %d) is %v, want %v", op, x, y, factor, FloatOfInt(got), want)
			}
		}
		same("identity", a, x)
		same("negation", -a, -x)
		same("Add", Add(a, b), x+y)
		same("Subtract", Subtract(a, b), x-y)
		same("Multiply", Multiply(a, b), x*y)
		same("Scale", Scale(a, factor), x*float64(factor))
		same("an overflow times 0", Scale(Multiply(a, b), 0), float64(x*y)*0)
		same("AbsInt", AbsInt(a), math.Abs(x))
		if 0 < y && y <= core.MaxExact {
			same("FloorDivide", FloorDivide(a, b), math.Floor(x/y))
		}
		if y != 0 {
			same("Modulo", Modulo(a, b), math.Mod(x, y))
			if math.Abs(x) <= core.MaxExact || math.Mod(x, y) == 0 {
				same("Divide", Divide(a, b), (x-math.Mod(x, y))/y)
			}
		}
		if cmp.Compare(a, b) != cmp.Compare(x, y) {
			t.Fatalf("%v and %v are ordered differently as Ints", x, y)
		}
	}
}
