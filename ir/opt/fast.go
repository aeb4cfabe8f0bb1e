package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// addFastPaths tries the usual case of a call in line, where it runs often. Go cannot inline that
// case together with the rest of the function.
func addFastPaths(program *ir.Program) {
	heat := measureHeat(program)
	for _, in := range program.Instances {
		hot := map[*ir.Expr]bool{}
		visitWithDepth(in.Body, heat[in], func(e *ir.Expr, depth int) {
			if e.Op == ir.OpAssign {
				hot[e] = depth > 0
			}
		})
		in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
			result, call := soleTarget(s)
			if !hot[s] || result == nil || call.Op != ir.OpPrim || !hasFastPath(call) {
				return s
			}
			var before []*ir.Expr
			call = ir.WithParts(call, func(arg *ir.Expr) *ir.Expr {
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
