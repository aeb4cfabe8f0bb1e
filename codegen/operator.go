package codegen

import (
	"math"
	"math/bits"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

var precedences = map[ir.Operator]int{
	"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, "+": 4, "-": 4, "*": 5, "/": 5, "%": 5, "&": 5, ">>": 5,
}

func kindName(kind ir.Kinds) string { return exported(kind.String()) }

// kindTest tests for some of the possible kinds, or against the others if they are fewer.
func kindTest(v operand, kinds ir.Kinds, possible *ir.Type) operand {
	count := func(set ir.Kinds) int { return bits.OnesCount32(uint32(set)) }
	switch others := possible.Kinds &^ kinds; {
	case kinds == ir.Number && !possible.Numbers.Big:
		return v.method("IsNumber")
	case others != 0 && (count(others) < count(kinds) || others == ir.Number):
		return negated(kindTest(v, others, possible))
	case kinds.Single():
		return v.method("Is", rt("Kind"+kindName(kinds)))
	case kinds == ir.Iterable:
		return v.method("In", rt("AnyIterable"))
	}
	var names []jen.Code
	for kind := range kinds.Each() {
		names = append(names, rt("Any"+kindName(kind)))
	}
	return v.method("In", jen.Union(names...))
}

func negated(v operand) operand {
	if v.opposite != nil {
		return *v.opposite
	}
	return operand{code: jen.Op("!").Add(v.above(math.MaxInt)), opposite: &v}
}

func binary(a operand, op ir.Operator, b operand) operand {
	p := precedences[op]
	return operand{code: jen.Add(a.above(p - 1)).Op(string(op)).Add(b.above(p)), precedence: p}
}

func (f *function) operator(e *ir.Expr) operand {
	op, layout := e.Operator, e.OperandLayout()
	a, b := f.as(e.Args[0], layout), f.as(e.Last(), layout)
	// Go would work out a constant expression exactly, or refuse it.
	if zero := e.Last().Bare().Literal == ir.NumberOf(0); b.isLiteral && (a.isLiteral || zero && (op == "/" || op == "%" || op == "*") || zero && op == ir.Quotient) {
		b = converted(f.boxed(e.Last()), ir.Boxed, layout, ir.Floats)
	}
	switch {
	case op == "!":
		return negated(a)
	case len(e.Args) == 1:
		return operand{code: jen.Op("-").Add(b.above(math.MaxInt)), precedence: precedences["*"]}
	case op == ir.Quotient:
		return binary(a, "/", b)
	case layout == ir.Float && (op == "*" || op == "/" && mayBePowerOfTwo(e.Last())):
		// The conversion forbids a fused multiply-add, which rounds differently. Go makes a product of a
		// division by a power of two.
		return operand{code: jen.Float64().Call(binary(a, op, b).code)}
	}
	result := binary(a, op, b)
	if op.Compares() {
		result.opposite = new(binary(a, op.Opposite(), b))
		result.opposite.opposite = &result
	}
	return result
}

// mayBePowerOfTwo holds for any divisor but a literal that is none, since Go may find a variable to be constant.
func mayBePowerOfTwo(divisor *ir.Expr) bool {
	x, known := divisor.Bare().Number()
	fraction, _ := math.Frexp(x)
	return !known || math.Abs(fraction) == 0.5
}
