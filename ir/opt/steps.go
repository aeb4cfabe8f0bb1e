package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// pollSeldom is the pass `steps`. A poll is an atomic load, which is worth saving in a very short step. So a loop
// whose steps are all quick polls only at every 65,536th. For the script
//
//	1 -> while ($ < 9) do { $ + 1 }
//
// it turns
//
//	loop
//	  step <steps_left> polling limit, t
//
// into
//
//	loop
//	  step <steps_left> limit, t
//
// That is safe because the limit on steps stays exact, and the loop still notices soon that it has been cancelled.
func pollSeldom(in *ir.Instance) {
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		if !s.Op.IsLoop() || s.Op == ir.OpChunks || !isQuick(s.Last()) {
			return s
		}
		return withNested(s, func(body *ir.Expr) *ir.Expr {
			return rewriteStatements(body, func(inner *ir.Expr) *ir.Expr {
				if inner.Op == ir.OpStep {
					inner = ir.Statement(inner, inner.Args...)
					inner.Polls = false
				}
				return inner
			})
		})
	})
}

// isQuick tells whether e takes a short and bounded time without a poll. A call of a closure counts as quick,
// because it polls on entry. So does a block that ends in a poll, as the slow path of the pass `fast` does.
func isQuick(e *ir.Expr) bool {
	switch {
	case e.Constant || e.Op == ir.OpThrow:
		return true
	case e.Op == ir.OpPrim && !e.Prim.ConstantTime, e.Op.IsLoop():
		return false
	case e.Op == ir.OpSeq && len(e.Args) > 0 && e.Last().Invocation() != nil && e.Last().Args[0].Calls(builtin.Poll):
		return true
	}
	for _, arg := range e.Args {
		if !isQuick(arg) {
			return false
		}
	}
	return true
}
