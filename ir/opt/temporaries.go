package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

const (
	// largestExpression is the most nodes of a value that is moved into another, which keeps the lines of Go short.
	largestExpression = 30
	// farthestUse bounds the number of statements that a value is moved past.
	farthestUse = 8
)

// foldTemporaries is the pass `temporaries`, which does forward substitution to make the generated Go readable. It
// writes a temporary's value in the one place that reads it, and an `if` that only picks a bool as && or ||. For
// the script
//
//	range(0, 9) -> filter({ $ % 2 == 0 && $ % 3 == 0 })
//
// it turns
//
//	operand = (item % 2)
//	operand.2 = (operand == 0)
//	if operand.2
//	  operand.3 = (item % 3)
//	  operand.4 = (operand.3 == 0)
//	  value = operand.4
//	else
//	  value = false
//	if value
//
// into
//
//	if (((item % 2) == 0) && ((item % 3) == 0))
//
// That is safe because only a pure value is moved, and never past a statement that could change a variable or the
// memory that it reads. A variable that the script has named stays.
func foldTemporaries(in *ir.Instance) {
	u := usageOf(in)
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for i := range statements {
			statements[i] = asLogical(statements[i], u)
		}
		for i, s := range statements {
			if v, _ := soleTarget(s); v != nil && isPlainAssign(s) && isMovable(v, s.Args[0], u) && moveToUse(v, s.Args[0], statements[i+1:]) {
				statements[i] = ir.Block()
			}
		}
		for i := 1; i < len(statements); i++ {
			if direct := withoutCopy(statements[i-1], statements[i], u); direct != nil {
				statements[i-1], statements[i] = ir.Block(), direct
			}
		}
		return statements
	})
	// Folding may have dropped the last read of a variable.
	removeDeadCode(in)
}

// withoutCopy merges a call with the next statement, if that only copies its result to another variable. It gives
// the call that writes there directly, or nil. A call with a handler is left alone, because it would overwrite the
// variable even when it halts, and the handler might read the old value.
func withoutCopy(call, next *ir.Expr, u *usage) *ir.Expr {
	result, _ := soleTarget(call)
	to, value := soleTarget(next)
	if result == nil || to == nil || call.Invocation() == nil || call.Catch != nil || value.Variable() != result {
		return nil
	}
	if u.reads[result] > 1 || u.writes[result] > 1 || u.captured[to] || to.Type.Layout() != result.Type.Layout() {
		return nil
	}
	return setAt(call, to, call.Args[0])
}

// isMovable tells whether v is a temporary that is written once and read once, and whose value is small enough to
// replace it.
func isMovable(v *ir.Var, value *ir.Expr, u *usage) bool {
	// Most values that are not rill's, such as a builder or a cursor, have an identity or methods that change them.
	// They have to stay in their variables.
	copyable := v.Type.Layout() != ir.Native || v.Type.Storage != nil || v.Type == builtin.TableFindText.Result || v.Type == ir.HaltType || v.Type == ir.GoIntType || v.Type == ir.RuneType || v.Type.Go == "Pattern" || value.Op == ir.OpFrameOf
	return copyable && !v.Named && u.reads[v] == 1 && u.writes[v] == 1 && !u.captured[v] && isSmaller(value, largestExpression) &&
		!value.Contains(func(e *ir.Expr) bool { return e.Op == ir.OpGet && u.captured[e.Var] && u.writes[e.Var] > 1 })
}

// moveToUse substitutes value for v in the first of the following statements that reads v, and tells whether it
// did. It gives up at a statement that could change the value. The slice is changed in place.
func moveToUse(v *ir.Var, value *ir.Expr, following []*ir.Expr) bool {
	readsMemory := value.Contains(func(e *ir.Expr) bool { return e.Op == ir.OpPrim || e.Op == ir.OpSlot || e.Op == ir.OpLoad })
	for i, next := range following[:min(len(following), farthestUse)] {
		isRead := false
		next.EachRead(func(read *ir.Var) { isRead = isRead || read == v })
		if isRead && next.Op != ir.OpStep {
			following[i] = rewriteOperands(next, func(e *ir.Expr) *ir.Expr {
				if e.Op == ir.OpGet && e.Var == v {
					return value
				}
				return folded(e)
			})
			return true
		}
		if !isSmaller(next, 4*largestExpression) || writesAny(next, value) || readsMemory && next.Contains(mayChangeMemory) {
			break
		}
	}
	return false
}

func mayChangeMemory(s *ir.Expr) bool {
	return s.Invocation() != nil || s.Op == ir.OpStore || s.Op == ir.OpEnter || s.Op == ir.OpStep || s.Op.IsLoop()
}

// asLogical rewrites an `if` whose arms each assign a bool to the same variable as one assignment, if && or || can
// express it. It gives any other statement back unchanged.
func asLogical(s *ir.Expr, u *usage) *ir.Expr {
	if s.Op != ir.OpIf || len(s.Args[1].Args) != 1 || len(s.Args[2].Args) != 1 {
		return s
	}
	arms := []*ir.Expr{s.Args[1].Args[0], s.Args[2].Args[0]}
	v, _ := soleTarget(arms[0])
	if other, _ := soleTarget(arms[1]); v == nil || v != other || !isSmaller(s, 2*largestExpression) ||
		slices.ContainsFunc(arms, func(arm *ir.Expr) bool { return !isPlainAssign(arm) || arm.Args[0].Type.Kinds != ir.Bool }) {
		return s
	}
	value := logical(s.Args[0], arms[0].Args[0], arms[1].Args[0])
	if value == nil || s.Args[0].Type.Kinds != ir.Bool {
		return s
	}
	u.writes[v]--
	return setAt(s, v, value)
}

// logical gives an expression without a branch for `condition ? yes ! no`, or nil if neither arm is a constant.
func logical(condition, yes, no *ir.Expr) *ir.Expr {
	switch {
	case yes.IsBool(true) && no.IsBool(false):
		return condition
	case yes.IsBool(false) && no.IsBool(true):
		return ir.Not(condition)
	case no.IsBool(false):
		return ir.Binary(condition, "&&", yes)
	case no.IsBool(true):
		return ir.Binary(ir.Not(condition), "||", yes)
	case yes.IsBool(true):
		return ir.Binary(condition, "||", no)
	case yes.IsBool(false):
		return ir.Binary(ir.Not(condition), "&&", no)
	}
	return nil
}
