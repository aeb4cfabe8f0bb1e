package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// enumerateByCounting is the pass `enumerate`. Where only loops read the result of enumerate, they go through the
// original list and count, so that no list of dicts is built. For the script
//
//	list[5, 6] -> enumerate -> seq({ $.index })
//
// it turns
//
//	piped = Enumerate(UniformList(5, 6))
//	each <item> piped
//	  emit <results> item.index
//
// into
//
//	piped = UniformList(5, 6)
//	CheckLength(piped)
//	index = 0
//	each <value> piped
//	  item = dict["index", "value"](index, value)
//	  index = (index + 1)
//	  emit <results> item.index
//
// That is safe because enumerating a list has no effect but a halt at the limit on size, which CheckLength keeps.
func enumerateByCounting(in *ir.Instance) {
	lists, loops := map[*ir.Var]*ir.Type{}, map[*ir.Var]int{}
	in.Body.Visit(func(e *ir.Expr) {
		switch {
		case e.Op == ir.OpSet && e.Var.IsFixedLocal():
			if call := e.Args[0].Bare(); call.CallsBuiltin("enumerate") && call.Args[0].Type.Kinds == ir.List {
				lists[e.Var] = call.Args[0].Type
			}
		case e.Op == ir.OpEach || e.Calls(builtin.Capacity):
			loops[e.Args[0].Variable()]++
		}
	})
	if len(lists) == 0 {
		return
	}
	reads := readCounts(in.Body)
	inPlace := func(v *ir.Var) bool { return lists[v] != nil && loops[v] == reads[v] && !lists[v].Positions().Never() }
	in.Body = ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
		switch {
		case e.Op == ir.OpSet && inPlace(e.Var):
			call := e.Args[0].Bare()
			e.Var.Type = lists[e.Var]
			return ir.Seq(ir.Set(e.Var, call.Args[0]), ir.Call(builtin.CheckLength, call.Site, ir.Get(e.Var)))
		case e.Op == ir.OpEach && inPlace(e.Args[0].Variable()):
			return counting(e, ir.Get(e.Args[0].Variable()))
		}
		return e
	})
}

// counting gives a loop over list that makes each enumerated item itself, and then runs the body of the original
// loop.
func counting(loop, list *ir.Expr) *ir.Expr {
	count := &ir.Var{Name: "index", Type: ir.CountType, Mutable: true}
	value := &ir.Var{Name: "value", Type: list.Type.Positions()}
	item := record(map[string]*ir.Expr{"index": ir.Narrow(ir.Get(count), builtin.LengthType), "value": ir.Get(value)})
	return ir.Seq(ir.Set(count, ir.NumberConst(0)),
		each(value, loop.Site, list, ir.Seq(ir.Set(loop.Var, item), increment(count), loop.Args[1])))
}

func increment(count *ir.Var) *ir.Expr {
	return ir.Set(count, ir.Binary(ir.Get(count), "+", ir.NumberConst(1)))
}
