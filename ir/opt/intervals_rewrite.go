package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// simplify gives a statement with what the intervals say of its numbers in their types, and without the tests that
// this decides.
func (a *intervalAnalysis) simplify(s *ir.Expr) *ir.Expr {
	args := slices.Clone(s.Args)
	for i, operand := range s.Operands() {
		if operand.Op != ir.OpLambda {
			args[i] = a.simplified(operand)
		}
	}
	a.evaluate(s)
	switch {
	case s.Op == ir.OpIf && args[0].IsBool(true):
		return args[1]
	case s.Op == ir.OpIf && args[0].IsBool(false):
		return args[2]
	case s.Op == ir.OpCount && isWhole(s.Var.Type) && !a.assigned[0].isEmpty():
		s.Var.Type = ir.Numeric(a.assigned[0].numbers(s.Var.Type.Numbers))
	}
	return ir.Statement(s, args...)
}

func (a *intervalAnalysis) simplified(e *ir.Expr) *ir.Expr {
	if e.Constant {
		return e
	}
	if e.Operator == "&&" || e.Operator == "||" {
		return a.simplifiedLogical(e)
	}
	within := a.of(e)
	simpler := ir.WithArgs(e, a.simplified)
	switch args := simpler.Args; {
	case e.Calls(builtin.Finite) && args[0].Type.Numbers.Finite():
		return ir.BoolConst(true)
	case e.Calls(builtin.SlicePosition) && args[0].Type.Numbers.NotNegative:
		return args[0]
	case e.Operator == "!":
		return ir.Not(args[0])
	case e.Op == ir.OpOperator && e.Operator.Compares() && isWhole(e.Args[0].Type) && isWhole(e.Args[1].Type):
		left, right := a.of(e.Args[0]), a.of(e.Args[1])
		if holds, fails := !left.satisfying(e.Operator, right).isEmpty(), !left.satisfying(e.Operator.Opposite(), right).isEmpty(); holds != fails {
			return ir.BoolConst(holds)
		}
	case !isWhole(e.Type) || within.isEmpty() || !e.Pure():
	case within.least == within.most:
		return ir.NumberConst(within.least)
	default:
		return a.narrowed(simpler, ir.Numeric(within.numbers(e.Type.Numbers)))
	}
	return simpler
}

// simplifiedLogical simplifies the second operand of && or || with what the first shows.
func (a *intervalAnalysis) simplifiedLogical(e *ir.Expr) *ir.Expr {
	goesOn := e.Operator == "&&"
	first, second := a.simplified(e.Args[0]), e.Args[1]
	a.scoped(ir.Block(), func() {
		a.narrow(e.Args[0], goesOn)
		second = a.simplified(second)
	})
	switch {
	case first.IsBool(goesOn):
		return second
	case first.IsBool(!goesOn), second.IsBool(goesOn):
		return first
	}
	return ir.Retyped(e, e.Type, first, second)
}

// narrowed gives a whole number its narrower type. Only an operator is held in the layout of its type.
func (a *intervalAnalysis) narrowed(e *ir.Expr, t *ir.Type) *ir.Expr {
	if e.Op != ir.OpOperator {
		return ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, t, e.Bare())
	}
	// A script divides whole numbers as (x - x % n) / n, which is what Go's x / n gives.
	if e.Operator == ir.Quotient {
		if difference := a.definition(e.Args[0]); difference.Operator == "-" && len(difference.Args) == 2 {
			x, remainder := difference.Args[0], a.definition(difference.Args[1])
			if remainder.Operator == "%" && x.Type.Numbers.Exact() && isSameValue(remainder.Args[0], x) && isSameValue(remainder.Args[1], e.Args[1]) {
				return ir.Retyped(e, t, x, e.Args[1])
			}
		}
	}
	return ir.Retyped(e, t, e.Args...)
}

// definition looks through a variable to the operator that gave its value, if that would give the same now.
func (a *intervalAnalysis) definition(e *ir.Expr) *ir.Expr {
	if known, ok := a.get(aboutVariable{e.Variable(), true}); ok {
		return known.definition
	}
	return e.Bare()
}

// isSameValue tells whether two plain values are the same, when both are evaluated at one point.
func isSameValue(a, b *ir.Expr) bool {
	a, b = a.Bare(), b.Bare()
	isLength := a.Calls(builtin.GoLength, builtin.Len, builtin.CharCount) && b.Calls(a.Prim)
	return a.Op == b.Op && (a.Op == ir.OpGet || a.Op == ir.OpConst || a.Op == ir.OpOperator || isLength) &&
		a.Var == b.Var && a.Literal == b.Literal && a.Operator == b.Operator && slices.EqualFunc(a.Args, b.Args, isSameValue)
}
