package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// mergeFiniteTests is the pass `finite`. A float that is not finite makes every sum, difference and product that it
// is part of not finite either. So of a chain of such operations only the last has to be tested, and the path that
// halts finds which of them failed first. For the script
//
//	0.5 -> while ($ < 9) do {
//	  $ * 1.5 => $more
//	  $more * $more
//	}
//
// the pass turns
//
//	more = (state * 1.5)
//	if !Finite(more)
//	  throw Overflow
//	result = (more * more)
//	if !Finite(result)
//	  throw Overflow
//
// into
//
//	more = (state * 1.5)
//	result = (more * more)
//	if !Finite(result)
//	  if !Finite(more)
//	    throw Overflow
//	  throw Overflow
//
// Between the two tests there may only be assignments to temporaries, and other tests that halt. Each of those looks
// for the earlier failure first too, so the script halts at the same place.
func mergeFiniteTests(in *ir.Instance) {
	u := usageOf(in)
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for at := len(statements) - 1; at >= 0; at-- {
			test := statements[at]
			v := finiteTested(test).Variable()
			if v == nil || !isSmaller(test, largestExpression*4) {
				continue
			}
			if covering := coveringTest(statements[at+1:], v, u); covering >= 0 {
				for i := at + 1; i <= at+1+covering; i++ {
					if s := statements[i]; s.Op == ir.OpIf {
						statements[i] = ir.Statement(s, s.Args[0], ir.Block(followedBy(ir.Block(), []*ir.Expr{test}), s.Args[1]), s.Args[2])
					}
				}
				statements = slices.Delete(statements, at, at+1)
			}
		}
		return statements
	})
}

// isHaltingTest tells whether a statement is an `if` that does nothing but halt.
func isHaltingTest(s *ir.Expr) bool {
	return s.Op == ir.OpIf && len(s.Args[2].Args) == 0 && s.Args[1].Type.Never() &&
		!slices.ContainsFunc(s.Args[1].Args, func(inner *ir.Expr) bool { return inner.Op != ir.OpThrow && !isHaltingTest(inner) })
}

// finiteTested gives the float that a statement halts for if it is not finite, or else ir.Nothing.
func finiteTested(s *ir.Expr) *ir.Expr {
	if isHaltingTest(s) && s.Args[0].Operator == "!" && s.Args[0].Args[0].Calls(builtin.Finite) && s.Args[0].Args[0].Args[0].Type.Layout() == ir.Float {
		return s.Args[0].Args[0].Args[0]
	}
	return ir.Nothing
}

// coveringTest gives the position of a test among the following statements that is sure to fail if v is not
// finite, or -1.
func coveringTest(following []*ir.Expr, v *ir.Var, u *usage) int {
	const farthest, mostOtherTests = 16, 3
	infected, others := map[*ir.Var]bool{v: true}, 0
	var isInfected func(e *ir.Expr) bool
	isInfected = func(e *ir.Expr) bool {
		e = e.Bare()
		switch e.Operator {
		case "+", "-", "*":
			return e.Type.Layout() == ir.Float && slices.ContainsFunc(e.Args, isInfected)
		case "/":
			return isInfected(e.Args[0])
		}
		return e.Op == ir.OpGet && infected[e.Var]
	}
	// Any other use of a number that may not be finite could loop for ever, or be converted to an index.
	var isHarmless func(e *ir.Expr) bool
	isHarmless = func(e *ir.Expr) bool {
		switch {
		case isInfected(e) && e.Type.Layout() == ir.Float, e.Operator == "!", e.Calls(builtin.Finite), e.Op == ir.OpOperator && e.Operator.Compares():
			return !slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return !isHarmless(arg) })
		default:
			return !e.Contains(func(part *ir.Expr) bool { return part.Op == ir.OpGet && infected[part.Var] })
		}
	}
	for i, s := range following[:min(len(following), farthest)] {
		target, _ := soleTarget(s)
		switch {
		case !isHaltingTest(s) && (target == nil || !isPlainAssign(s) || u.writes[target] > 1), !isHarmless(s.Args[0]):
			return -1
		case isInfected(finiteTested(s)):
			return i
		case target != nil && isInfected(s.Args[0]) && target.Type.Layout() != ir.Float:
			return -1
		case target != nil:
			infected[target] = isInfected(s.Args[0])
		case finiteTested(s) == ir.Nothing:
			others++
		}
		if others > mostOtherTests {
			return -1
		}
	}
	return -1
}
