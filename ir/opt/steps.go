package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// pollSeldom has a loop whose steps are all quick look only now and then whether it has been
// cancelled. A call is quick here, since it looks for itself. So does the slow half of a fast path.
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
