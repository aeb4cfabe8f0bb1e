package ir

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomType(r *rand.Rand, depth int) *Type {
	part := func() *Type { return randomType(r, depth-1) }
	switch choice := r.IntN(9); {
	case depth == 0 || choice < 2:
		return []*Type{NumberType, FloatType, CountType, Numeric(Wholes(4)), StringType, BoolType, AnyType, OfKinds(Invalid)}[r.IntN(8)]
	case choice < 4:
		return Holding(List, part())
	case choice < 6:
		return RecordOf(Field{Name: "a", Type: part()}, Field{Name: []string{"b", "c"}[r.IntN(2)], Type: part()})
	case choice < 7:
		return NewType(Type{Kinds: Tuple, Elements: []*Type{part(), part()}})
	case choice < 8:
		return NewType(Type{Kinds: Dict, Keys: String, Entry: part()})
	}
	return Join(part(), part())
}

func TestJoinHoldsBothSidesInEitherOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		a, b := randomType(r, 3), randomType(r, 3)
		both := Join(a, b)
		if !both.Same(Join(b, a)) {
			t.Fatalf("%s and %s join to %s, but also to %s", a.Detail(), b.Detail(), both.Detail(), Join(b, a).Detail())
		}
		for _, side := range []*Type{a, b} {
			if !side.Kinds.Within(both.Kinds) || !side.Positions().Kinds.Within(both.Positions().Kinds) ||
				!side.ValueAt("b").Kinds.Within(both.ValueAt("b").Kinds) || both.Has("b") && side.Kinds&Dict != 0 && !side.Has("b") {
				t.Fatalf("%s is not within %s", side.Detail(), both.Detail())
			}
		}
	}
}

func TestTypesThatKeepGrowingStop(t *testing.T) {
	nested := NumberConst(0).Type
	for round := 0; ; round++ {
		wider := Join(nested, RecordOf(Field{Name: "a", Type: Holding(List, nested)}, Field{Name: "n", Type: nested})).Rounded()
		if wider.Same(nested) {
			return
		}
		if nested = wider; round > 20 {
			t.Fatalf("still growing: %s", nested.Detail())
		}
	}
}

func TestArithmeticStaysWithinItsBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	number := func() float64 { return math.Trunc(math.Ldexp(r.Float64()*2-1, r.IntN(54))) }
	for range 20_000 {
		x, y := number(), number()
		for op, z := range map[Operator]float64{"+": x + y, "-": x - y, "*": x * y, "%": math.Mod(x, y)} {
			if bound := numbersAround(x).Apply(op, numbersAround(y)); math.Abs(z) > math.Ldexp(1, int(bound.Bits)) {
				t.Fatalf("%v %s %v is not %s", x, op, y, bound)
			}
		}
	}
}
