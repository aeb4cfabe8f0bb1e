package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/prune"
)

// countOnly has a collection operator count its results, where only their number is read.
func countOnly(in *ir.Instance) {
	lists, lengths := map[*ir.Var]bool{}, map[*ir.Var]int{}
	in.Body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpSet && e.Var.IsFixedLocal() {
			_, value := ir.Split(e.Args[0])
			_, again := lists[e.Var]
			lists[e.Var] = !again && value.Bare().Op == ir.OpCollect && e.Var.Type.Kinds == ir.List
		} else if e.Calls(builtin.Len) {
			lengths[e.Args[0].Variable()]++
		}
	})
	reads := readCounts(in.Body)
	counted := func(v *ir.Var) bool { return lists[v] && lengths[v] == reads[v] }
	changed := ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
		switch {
		case e.Op == ir.OpSet && counted(e.Var):
			e.Var.Type = builtin.LengthType
			return ir.OnValue(e.Args[0], func(list *ir.Expr) *ir.Expr {
				return ir.Set(e.Var, ir.Retyped(list.Bare(), e.Var.Type, list.Bare().Args...))
			})
		case e.Calls(builtin.Len) && counted(e.Args[0].Variable()):
			return ir.Get(e.Args[0].Variable())
		}
		return e
	})
	if changed != in.Body {
		in.Body = prune.Tree(changed, nil)
	}
}

func readCounts(body *ir.Expr) map[*ir.Var]int {
	reads := map[*ir.Var]int{}
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpGet {
			reads[e.Var]++
		}
	})
	return reads
}
