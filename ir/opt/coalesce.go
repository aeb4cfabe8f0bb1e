package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// coalesce is the pass `coalesce`. Where an update gives a temporary that is then copied back to the variable of the
// old collection, it has the update write that variable itself, as a programmer would. For the script
//
//	range(0, 2) -> fold(list[1, 2], { put($@, $, 0) })
//
// it turns
//
//	list = acc
//	if (go.len(list) == go.cap(list))
//	  list = typed.Own(t, list)
//	acc = list
//
// into
//
//	if (go.len(acc) == go.cap(acc))
//	  acc = typed.Own(t, acc)
//
// That is safe if nothing reads the variable between the first write of the temporary and the copy, and control cannot
// leave that stretch for code which reads it.
func coalesce(in *ir.Instance) {
	u, changed := usageOf(in), false
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for at := len(statements) - 1; at >= 0; at-- {
			for i := 0; isPlainAssign(statements[at]) && i < len(statements[at].Vars); i++ {
				to, from := statements[at].Vars[i], statements[at].Args[i].Variable()
				if first := coalescibleFrom(statements[:at+1], to, from, u); first >= 0 {
					u.reads[to], u.writes[to], changed = u.reads[to]+u.reads[from], u.writes[to]+u.writes[from], true
					for j := first; j <= at; j++ {
						statements[j] = withWritesRenamed(withRenamed(statements[j], from, to), from, to)
					}
				}
			}
		}
		return statements
	})
	if changed {
		removeDeadCode(in)
	}
}

// coalescibleFrom gives the position of the first statement that mentions from, if the variable to can take its
// place, and otherwise -1. The last statement copies the one to the other.
func coalescibleFrom(statements []*ir.Expr, to, from *ir.Var, u *usage) int {
	const farthest = 24
	if from == nil || from == to || from.Named || to.Type.Storage == nil || to.Type.Storage != from.Type.Storage || u.captured[to] || u.captured[from] {
		return -1
	}
	last, unseen := len(statements)-1, u.reads[from]+u.writes[from]
	for first := last; first >= max(last-farthest, 0); first-- {
		s := statements[first]
		if first < last && s.Contains(func(e *ir.Expr) bool {
			return e.Op == ir.OpJump || e.Catch != nil && e.MayHalt() || e.Op.IsLoop() || slices.Contains(e.Written(), to)
		}) {
			return -1
		}
		s.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpGet && e.Var == from || slices.Contains(e.Written(), from) {
				unseen--
			}
		})
		if unseen == 0 {
			search := staleReadSearch{copied: to, source: from, unseen: u.reads[to] + 1}
			search.statements(statements[first:], false)
			if search.stale || first == last {
				return -1
			}
			return first
		}
	}
	return -1
}

func withWritesRenamed(s *ir.Expr, old, v *ir.Var) *ir.Expr {
	return rewriteStatements(ir.Block(s), func(inner *ir.Expr) *ir.Expr {
		if !slices.Contains(inner.Written(), old) {
			return inner
		}
		inner = ir.Statement(inner, inner.Args...)
		if at := slices.Index(inner.Vars, old); at >= 0 {
			inner.Vars = slices.Clone(inner.Vars)
			inner.Vars[at] = v
		} else {
			inner.Var = v
		}
		return inner
	}).Args[0]
}
