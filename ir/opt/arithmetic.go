package opt

import (
	"math"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

// chooseArithmetic is the pass `arithmetic`, which selects the instructions for operators on numbers.
//
// A number of rill is a float64, but one that is known to be whole is held as an int64. Go's operators on those
// give what float64 would only up to 2⁵³, and Go has no % for a float64 at all. So an operator stays only where the
// types prove it exact, and otherwise becomes the cheapest call of the runtime that the sizes of its operands
// allow. For the script
//
//	range(0, 99) -> fold(1, { $@ * 3 + 1 })
//
// nothing bounds the state, and so
//
//	result = ((acc * 3) + 1)
//	if !Finite(result)
//	  throw Overflow
//
// becomes
//
//	result = Offset(Scale(acc, 3), 1)
//	if !FiniteInt(result)
//	  throw Overflow
//
// The pass also picks the quicker functions for joining just two strings, and for looking up a small whole number.
//
// Until this pass, an operator in the IR has the meaning that rill gives it. So the pass is needed even with
// --no-opt.
func chooseArithmetic(in *ir.Instance) {
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr { return rewriteOperands(s, exactArithmetic) })
}

// onWholeNumbers gives the primitive for each operator that is right for whole numbers of any size.
var onWholeNumbers = map[ir.Operator]*ir.Prim{
	"+": builtin.Add, "-": builtin.Subtract, "*": builtin.Multiply, "%": builtin.Modulo, ir.Quotient: builtin.Divide,
}

// exactArithmetic gives the call that has to replace an operator, or e itself if Go's operator is right.
func exactArithmetic(e *ir.Expr) *ir.Expr {
	if e.Calls(builtin.Finite) && e.Args[0].Type.Layout() == ir.Int {
		return ir.Call(builtin.FiniteInt, nil, e.Args[0])
	}
	if e.Calls(builtin.Interpolate) && len(e.Args) == 3 && e.Args[1].Type.Kinds == ir.String && e.Args[2].Type.Kinds == ir.String {
		return calling(e, builtin.JoinTwo, e.Args...)
	}
	if e.Calls(builtin.TableFindNumber) && isWhole(e.Args[1].Type) && e.Args[1].Type.Numbers.Exact() {
		return calling(e, builtin.TableFindWhole, e.Args...)
	}
	if e.Op == ir.OpNarrow && isWhole(e.Type) {
		return withoutFloats(e)
	}
	if e.Op != ir.OpOperator || len(e.Args) != 2 || e.Type.Kinds != ir.Number {
		return e
	}
	a, b := e.Args[0], e.Args[1]
	call := func(prim *ir.Prim, args ...*ir.Expr) *ir.Expr {
		return ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, e.Type, ir.Call(prim, nil, args...))
	}
	isFactor := func(x *ir.Expr) bool { return x.Type.Numbers.Bits <= rt.SmallFactorBits }
	isTerm := func(x *ir.Expr) bool { return x.Type.Numbers.Bits < ir.ExactBits }
	switch {
	case e.Type.Layout() != ir.Int && e.Operator != "%":
		return e
	case e.Type.Layout() != ir.Int && b.Literal == ir.NumberOf(1):
		return call(builtin.Fraction, a)
	case e.Type.Layout() != ir.Int && b.Type.Layout() == ir.Int && b.Type.Numbers.Exact():
		return call(builtin.ModBy, a, b)
	case e.Type.Layout() != ir.Int:
		return call(builtin.ModFloat, a, b)
	case e.Type.Numbers.Exact() && a.Type.Numbers.Exact() && b.Type.Numbers.Exact():
		return withoutSign(e)
	case e.Operator == "%" && b.Literal.Number > 0:
		return call(builtin.ModuloBy, a, b)
	case e.Operator == ir.Quotient && b.Literal.Number > 0:
		return call(builtin.DivideBy, a, b)
	case e.Operator == "+" && isTerm(a):
		return call(builtin.Offset, b, a)
	case e.Operator == "+" && isTerm(b):
		return call(builtin.Offset, a, b)
	case e.Operator == "-" && isTerm(b):
		return call(builtin.Offset, a, ir.Negated(b))
	case e.Operator == "*" && isFactor(a):
		return call(builtin.Scale, b, a)
	case e.Operator == "*" && isFactor(b):
		return call(builtin.Scale, a, b)
	}
	return call(onWholeNumbers[e.Operator], a, b)
}

// withoutFloats computes floor(a / b) and abs(a) of whole numbers as integers. Below 2⁵³, a quotient is never so near
// the next whole number that float64 would round it up to that.
func withoutFloats(e *ir.Expr) *ir.Expr {
	call := e.Bare()
	if call.CallsBuiltin("abs") && isWhole(call.Args[0].Type) {
		return ir.Retyped(e, e.Type, ir.Call(builtin.AbsInt, nil, call.Args[0]))
	}
	division := wholeQuotient(call)
	if division == nil {
		return e
	}
	a, b := division.Args[0], division.Args[1]
	isPositive := b.Literal.Number > 0 || b.Type.Numbers.NotNegative
	switch {
	case !isPositive || !b.Type.Numbers.Exact():
		return e
	case a.Type.Numbers.NotNegative && a.Type.Numbers.Bits < ir.ExactBits:
		return withoutSign(ir.Retyped(&ir.Expr{Op: ir.OpOperator, Operator: ir.Quotient}, a.Type, a, b))
	}
	return ir.Retyped(e, e.Type, ir.Call(builtin.FloorDivide, nil, a, b))
}

// withoutSign divides a number that is not negative by a power of two with a mask or a shift. Go would add the
// instructions that round a negative one toward 0.
func withoutSign(e *ir.Expr) *ir.Expr {
	divisor, _ := e.Args[1].Number()
	fraction, exponent := math.Frexp(divisor)
	if fraction != 0.5 || !e.Args[0].Type.Numbers.NotNegative || e.Operator != "%" && e.Operator != ir.Quotient {
		return e
	}
	if e.Operator == "%" {
		return ir.Retyped(&ir.Expr{Op: ir.OpOperator, Operator: "&"}, e.Type, e.Args[0], ir.NumberConst(divisor-1))
	}
	return ir.Retyped(&ir.Expr{Op: ir.OpOperator, Operator: ">>"}, e.Type, e.Args[0], ir.NumberConst(float64(exponent-1)))
}
