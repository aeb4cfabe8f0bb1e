package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/prune"
)

// loopReshapes is the pass `reshapes`. It writes `zip` and `flatten` of lists out as loops, which work on any layout, and
// can be fused with other stages. For the script
//
//	zip(list[1, 2], list[3, 4]) -> seq({ $[0] * $[1] })
//
// it turns
//
//	piped = Zip(UniformList(1, 2), UniformList(3, 4))
//
// into
//
//	collect <results> Capacity(paired)
//	  each <item> paired
//	    step <steps_left> limit
//	    emit <results> tuple(item, ItemAt(second, index))
//
// The loops halt at the limits on steps and on size just where the runtime's functions would.
func loopReshapes(in *ir.Instance) {
	loops := map[*ir.Expr]bool{}
	body := ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
		// The pass `fuse` looks for a variable that is set to the loop itself.
		if e.Op == ir.OpSet && loops[e.Args[0]] {
			return ir.OnValue(e.Args[0], func(loop *ir.Expr) *ir.Expr { return ir.Set(e.Var, loop) })
		}
		if e.Op != ir.OpNarrow || e.Type.Kinds != ir.List || !e.Type.Positions().Uniform() {
			return e
		}
		switch call := e.Args[0]; {
		case call.CallsBuiltin("zip") && call.Args[0].Type.Kinds == ir.List && call.Args[1].Type.Kinds == ir.List:
			e = zipLoop(call, e.Type)
			loops[e] = true
		case call.CallsBuiltin("flatten") && call.Args[0].Type.Kinds == ir.List && call.Args[0].Type.Positions().Kinds == ir.List:
			e = flattenLoop(call, e.Type)
			loops[e] = true
		}
		return e
	})
	if body != in.Body {
		in.Body = prune.Tree(body, nil)
	}
}

func zipLoop(call *ir.Expr, result *ir.Type) *ir.Expr {
	first, second := &ir.Var{Name: "first", Type: call.Args[0].Type}, &ir.Var{Name: "second", Type: call.Args[1].Type}
	paired, item := &ir.Var{Name: "paired", Type: first.Type}, &ir.Var{Name: "item", Type: first.Type.Positions()}
	index := &ir.Var{Name: "index", Type: ir.CountType, Mutable: true}
	other := ir.Narrow(ir.Call(builtin.ItemAt, nil, ir.Get(second), ir.Get(index)), second.Type.Positions())
	pair := ir.Aggregate(ir.NewType(ir.Type{Kinds: ir.Tuple, Elements: []*ir.Type{item.Type, other.Type}}), ir.Get(item), other)
	shortened := ir.Call(builtin.Sublist, nil, ir.Get(first), ir.NumberConst(0), ir.Call(builtin.Len, nil, ir.Get(second)))
	return ir.Seq(ir.Set(first, call.Args[0]), ir.Set(second, call.Args[1]), ir.Set(paired, ir.Narrow(shortened, paired.Type)),
		collectEach(item, call.Site, ir.Get(paired), result, builtin.CapacityFor(ir.Get(paired)), func(step *ir.Expr, emit emitter) *ir.Expr {
			return ir.Seq(step, emit(pair), increment(index))
		}, ir.Set(index, ir.NumberConst(0))))
}

func flattenLoop(call *ir.Expr, result *ir.Type) *ir.Expr {
	parts := &ir.Var{Name: "parts", Type: call.Args[0].Type}
	part := &ir.Var{Name: "part", Type: parts.Type.Positions()}
	item := &ir.Var{Name: "item", Type: part.Type.Positions()}
	return ir.Seq(ir.Set(parts, call.Args[0]),
		collectEach(part, call.Site, ir.Get(parts), result, builtin.CapacityFor(ir.Get(parts)), func(step *ir.Expr, emit emitter) *ir.Expr {
			return ir.Seq(step, each(item, call.Site, ir.Get(part), emit(ir.Get(item))))
		}))
}
