package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

// chooseArithmetic calls the runtime where Go's operator would not give what float64 does: for the
// remainder of fractions, and for whole numbers that may be past 2⁵³.
func chooseArithmetic(in *ir.Instance) {
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr { return rewriteOperands(s, exactArithmetic) })
}

var onWholeNumbers = map[ir.Operator]*ir.Prim{
	"+": builtin.Add, "-": builtin.Subtract, "*": builtin.Multiply, "%": builtin.Modulo, ir.Quotient: builtin.Divide,
}

func exactArithmetic(e *ir.Expr) *ir.Expr {
	if e.Calls(builtin.Finite) && e.Args[0].Type.Layout() == ir.Int {
		return ir.Call(builtin.FiniteInt, nil, e.Args[0])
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
		return e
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
