package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// handOverLoops is the pass `handover`, which does loop versioning. Where nothing bounds a whole number, each operator
// on it has to test that it is small. The pass puts a second form of such a loop before it, which tests its state once
// for each step and then runs plainly. When a number has grown, that leaves the rest of the steps to the first form. For
// the script
//
//	1 -> while ($ != 1000) do { $ * 3 + 1 }
//
// it turns
//
//	loop
//	  result = ((state * 3) + 1)
//	  if !Finite(result)
//	    throw Overflow
//
// into
//
//	label grown
//	  loop
//	    if (state >= 1.099511627776e+12)
//	      jump grown
//	    result = ((state * 3) + 1)
//	loop
//	  result.2 = ((state * 3) + 1)
//	  if !Finite(result.2)
//	    throw Overflow
//
// Both forms are the same code on the same variables, so a script cannot tell which has run a step. The pass `intervals`
// is then run again, to draw the conclusions from the test.
func handOverLoops(program *ir.Program) {
	const largestLoop = 250
	changed := false
	for _, in := range program.Instances {
		u := usageOf(in)
		in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
			if s.Op != ir.OpLoop || !isSmaller(s, largestLoop) || s.Last().Contains(func(e *ir.Expr) bool { return isLoopOrLambda(e) || takesLong(e) }) {
				return s
			}
			hasGrown := testOfState(s.Last(), u)
			if hasGrown == nil {
				return s
			}
			changed = true
			grown := &ir.Label{Name: "grown"}
			plain := ir.Statement(s, ir.Block(ifAt(s, hasGrown, jumpAt(s, grown), ir.Block()), duplicate(s.Last(), u)))
			return ir.Block(ir.Statement(&ir.Expr{Op: ir.OpLabel, Label: grown, Line: s.Line}, ir.Block(plain)), s)
		})
	}
	if changed {
		boundNumbers(program)
	}
}

// takesLong tells whether a node is a call beside which the tests of numbers would hardly show.
func takesLong(e *ir.Expr) bool {
	return e.Op == ir.OpDirect || e.Op == ir.OpPrim && e.Effects&(ir.Observable|ir.Calls) != 0
}

// testOfState gives the condition that a step starts with a number that is large or negative. It is nil unless that takes fewer
// tests than the step has.
func testOfState(body *ir.Expr, whole *usage) *ir.Expr {
	const termBits, factorBits = 40, 26
	inside := usageOf(&ir.Instance{Body: body})
	var state []*ir.Var
	guards, bits := 0, termBits
	body.Visit(func(e *ir.Expr) {
		if e.Op != ir.OpOperator || !isWhole(e.Type) || exactArithmetic(e).Op == ir.OpOperator {
			return
		}
		guards++
		if e.Operator == "*" && !e.Args[0].Constant && !e.Args[1].Constant {
			bits = factorBits
		}
		for _, arg := range e.Args {
			v := arg.Variable()
			if v != nil && !arg.Type.Numbers.Exact() && isWhole(v.Type) && inside.writes[v] < whole.writes[v] && !whole.captured[v] && !slices.Contains(state, v) {
				state = append(state, v)
			}
		}
	})
	if len(state) == 0 || guards <= len(state) {
		return nil
	}
	var tests *ir.Expr
	for _, v := range state {
		test := ir.Binary(ir.Binary(ir.Get(v), "<", ir.NumberConst(0)), "||", ir.Binary(ir.Get(v), ">=", ir.NumberConst(float64(int64(1)<<bits))))
		if tests != nil {
			test = ir.Binary(tests, "||", test)
		}
		tests = test
	}
	return tests
}
