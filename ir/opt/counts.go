package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/prune"
)

// countOnly is the pass `counts`. Where only the length of a collection operator's result is read, it has the loop
// count its results and build no list. For the script
//
//	list[1, 2] -> filter({ $ > 1 }) -> .len
//
// it turns
//
//	piped =
//	  collect <results> Capacity(UniformList(1, 2))
//	    each <item> UniformList(1, 2)
//	      emit <results> item
//	Len(piped)
//
// into
//
//	piped =
//	  collect <results> 0
//	    each <item> UniformList(1, 2)
//	      emit <results>
//	piped
//
// That is safe because the variable is written once and every read of it is a Len. The body of the loop still runs,
// with all its effects and halts.
// The limit on size does not apply to the list, since it is never built.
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

// readCounts counts the reads of each variable in a tree.
func readCounts(body *ir.Expr) map[*ir.Var]int {
	reads := map[*ir.Var]int{}
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpGet {
			reads[e.Var]++
		}
	})
	return reads
}
