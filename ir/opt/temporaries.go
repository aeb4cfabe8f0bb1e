package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

const (
	// largestExpression bounds the nodes of a value that is moved into another.
	largestExpression = 30
	// farthestUse bounds the statements that it is moved past.
	farthestUse = 8
)

// foldTemporaries writes a value that is used once where it is used, and an `if` that only picks a bool as && or ||.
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

// withoutCopy gives a call that writes its result where the next statement would copy it, or nil.
// A handler might read the old value there.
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

func isMovable(v *ir.Var, value *ir.Expr, u *usage) bool {
	// Other values of Go have an identity, or methods that change them.
	copyable := v.Type.Layout() != ir.Native || v.Type == ir.HaltType || v.Type == ir.GoIntType || v.Type.Go == "Pattern" || value.Op == ir.OpFrameOf
	return copyable && !v.Named && u.reads[v] == 1 && u.writes[v] == 1 && !u.captured[v] && isSmaller(value, largestExpression) &&
		!value.Contains(func(e *ir.Expr) bool { return e.Op == ir.OpGet && u.captured[e.Var] && u.writes[e.Var] > 1 })
}

// moveToUse changes in place the one of some statements that reads v, and tells whether it has.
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

// logical gives `condition ? yes ! no` as an operator, or nil.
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
