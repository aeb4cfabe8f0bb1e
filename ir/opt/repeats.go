package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// countRepeats is the pass `repeats`. A script makes a table by looping over repeat(value, n), as in
//
//	repeat(0, 9) -> seq({ $ })
//
// which steps an iterator, and cannot know how long its list will be:
//
//	piped = RepeatValue(0, 9)
//	collect <results> 0
//	  each <item> piped
//
// The pass has the loop count to n instead, and allocate its list once:
//
//	piped = RepeatValue(0, 9)
//	collect <results> RangeCapacity(0, 9, 1)
//	  each <turn> range(0, 9, 1)
//	    item = 0
//
// That is safe because neither the value nor n can change after the call. The call itself stays, to halt on a bad
// n.
func countRepeats(in *ir.Instance) {
	repeats := map[*ir.Var]*ir.Expr{}
	isFixed := func(e *ir.Expr) bool { return e.Constant || e.Variable() != nil && !e.Variable().Mutable }
	in.Body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpSet && e.Var.IsFixedLocal() {
			call := e.Args[0].Bare()
			if call.CallsBuiltin("repeat") && call.Prim.Builtin.On == 0 && isFixed(call.Args[0]) && isFixed(call.Args[1]) && call.Args[1].Type.Layout() == ir.Int {
				repeats[e.Var] = call
			}
		}
	})
	capacities := map[*ir.Expr]*ir.Expr{}
	in.Body = ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
		switch {
		case e.Op == ir.OpEach && repeats[e.Args[0].Variable()] != nil:
			call := repeats[e.Args[0].Variable()]
			turns := upTo(call.Args[1])
			loop := each(&ir.Var{Name: "turn", Type: turns.Type.Item}, e.Site, turns, ir.Seq(ir.Set(e.Var, call.Args[0]), e.Args[1]))
			capacities[loop] = builtin.CapacityFor(turns)
			return loop
		case e.Op == ir.OpCollect:
			for _, step := range stepsOf(nil, e.Args[1]) {
				if capacities[step] != nil {
					return ir.Retyped(e, e.Type, capacities[step], e.Args[1])
				}
			}
		}
		return e
	})
}

// upTo gives the node for range(0, end), where end is a whole number.
func upTo(end *ir.Expr) *ir.Expr {
	start, step := ir.NumberConst(0), ir.NumberConst(1)
	item := ir.Numeric(ir.InRange(start.Type.Numbers, end.Type.Numbers, step.Type.Numbers))
	return ir.Aggregate(ir.NewType(ir.Type{Kinds: ir.Iterator, Item: item, Range: []*ir.Type{start.Type, end.Type, step.Type}}), start, end, step)
}
