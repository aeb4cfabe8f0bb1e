package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// addFastPaths is the pass `fast`. In hot code it splits an append, a put, the removal of a list's last items, or
// the .at of a string into a test, a fast path and the original call. Go can inline the first two, but not the
// whole function. For
//
//	range(0, 9) -> fold(list[], { list[...$@, $] })
//
// it turns
//
//	list.2 = ListAppend(t, acc, item)
//
// into
//
//	if CanPushNumber(t, acc)
//	  list.2 = PushNumber(acc, item)
//	else
//	  list.2 = ListAppend(t, acc, item)
//	  t.Poll(t)
//
// That is safe because the test, with the types of the items, rules out every case in which the two paths would
// differ. The slow path polls, so that the pass `steps` can count the whole as quick.
func addFastPaths(program *ir.Program) {
	hotness := measureHotness(program)
	for _, in := range program.Instances {
		hot := map[*ir.Expr]bool{}
		visitWithDepth(in.Body, hotness[in], func(e *ir.Expr, depth int) {
			if e.Op == ir.OpAssign {
				hot[e] = depth > 0
			}
		})
		in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
			result, call := soleTarget(s)
			if !hot[s] || result == nil || call.Op != ir.OpPrim || !hasFastPath(call) {
				return s
			}
			// Both paths use the arguments, so each that has to be computed gets a variable first.
			var before []*ir.Expr
			call = ir.WithArgs(call, func(arg *ir.Expr) *ir.Expr {
				if arg.Constant || arg.Variable() != nil {
					return arg
				}
				held := &ir.Var{Name: "item", Type: arg.Type}
				before = append(before, setAt(s, held, arg))
				return ir.Get(held)
			})
			can, fast := fastPath(call)
			slow := setAt(s, result, call)
			if call.Prim.Effects&ir.Threaded != 0 {
				slow = ir.Block(slow, assignAt(s, nil, ir.Call(builtin.Poll, call.Site, call.Args[0])))
			}
			return ir.Block(append(before, ifAt(s, can, setAt(s, result, fast), slow))...)
		})
	}
}

// hasFastPath tells whether a call has a fast path for these types. A list has to hold items of one kind, since the
// fast paths do not check a new item against the others.
func hasFastPath(call *ir.Expr) bool {
	if call.Calls(builtin.ListAppend, builtin.PathAppend, builtin.ListPush, builtin.SetAt) {
		items := ir.Join(call.Args[1].Type.Positions(), call.Last().Type)
		return items.Uniform() && !items.Numbers.Big
	}
	if call.Calls(builtin.Cut) {
		return call.Args[1].Literal == ir.NumberOf(0) && call.Args[2].Literal.Number < 0 && call.Args[2].Literal.Number > -1<<20
	}
	return call.CallsBuiltin("at") && call.Prim.Builtin.On == ir.String && call.Args[1].Type.Layout() != ir.Boxed
}

// fastPath gives the test and the fast path of a call for which hasFastPath holds.
func fastPath(call *ir.Expr) (can, fast *ir.Expr) {
	isNumber := call.Last().Type.Kinds == ir.Number
	switch {
	case call.CallsBuiltin("at"):
		return ir.Call(builtin.HasByte, nil, call.Args...), ir.Call(builtin.ByteAt, nil, call.Args...)
	case call.Calls(builtin.Cut):
		count := ir.Negated(call.Last())
		return ir.Call(builtin.CanDrop, nil, call.Args[0], count), ir.Call(builtin.Drop, nil, call.Args[0], count)
	case call.Calls(builtin.SetAt) && isNumber:
		return ir.Call(builtin.CanSetNumber, nil, call.Args[1]), ir.Call(builtin.SetNumber, nil, call.Args[1:]...)
	case call.Calls(builtin.SetAt):
		return ir.Call(builtin.CanSet, nil, call.Args[1]), ir.Call(builtin.Set, nil, call.Args[1:]...)
	case isNumber:
		return ir.Call(builtin.CanPushNumber, nil, call.Args[:2]...), ir.Call(builtin.PushNumber, nil, call.Args[1:]...)
	}
	return ir.Call(builtin.CanPush, nil, call.Args[:2]...), ir.Call(builtin.Push, nil, call.Args[1:]...)
}
