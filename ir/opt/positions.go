package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// fanOverPositions is the pass `positions`. The runtime's fan takes a boxed list, and hands each item to the body boxed.
// The pass gives it the list's positions instead, and has the body read the item, so that the list can have any layout.
// For the script
//
//	|rows| { $rows -> fan({ $ -> sum }) } => $sums
//	range(0, 9) -> seq({ $sums(list[list[$]]) })
//
// it turns
//
//	task =
//	  lambda <t.3> <item>
//	list = Fan(t.2, rows, unset, FanPure, task)
//
// into
//
//	task =
//	  lambda <t.3> <position>
//	    i = position
//	    item = ItemAt(rows, i)
//	list = Fan(t.2, typed.Positions(Len(rows)), unset, FanPure, task)
//
// That is safe because the list has been shared for the fan, and so never changes. A fan that runs only once is left
// alone, since it can afford to convert its list.
func fanOverPositions(program *ir.Program) {
	regions := findProvenance(program).regionOf
	for _, in := range program.Instances {
		u, isHot := usageOf(in), map[*ir.Var]bool{}
		in.Body.EachStatement(func(s *ir.Expr) {
			if call := s.Invocation(); call != nil && call.Calls(builtin.Fan) && regions[s].heat > 0 && argumentsOf(call)[0].Type.Kinds == ir.List {
				isHot[call.Last().Variable()] = true
			}
		})
		if len(isHot) == 0 {
			continue
		}
		in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
			for i := 1; i < len(statements); i++ {
				task, lambda := soleTarget(statements[i-1])
				call := statements[i].Invocation()
				if isHot[task] && u.reads[task] == 1 && call != nil && call.Calls(builtin.Fan) && call.Last().Variable() == task && lambda.Vars[1] != nil {
					statements[i-1], statements[i] = byPosition(statements[i-1], statements[i], u)
				}
			}
			return statements
		})
	}
}

// byPosition rewrites the statement that makes the body of a fan, and the one that calls the runtime.
func byPosition(task, fan *ir.Expr, u *usage) (_, _ *ir.Expr) {
	lambda, call := task.Args[0], fan.Args[0]
	list, held := argumentsOf(call)[0], ir.Block()
	if list.Type.Positions().Never() {
		return task, fan
	}
	if u.writes[list.Variable()] != 1 {
		items := &ir.Var{Name: "items", Type: list.Type}
		list, held = ir.Get(items), setAt(fan, items, list)
	}
	item, position, i := lambda.Vars[1], &ir.Var{Name: "position", Type: ir.AnyType}, &ir.Var{Name: "i", Type: builtin.LengthType}
	lambda = ir.Retyped(lambda, lambda.Type, ir.Block(
		setAt(task, i, ir.Narrow(ir.Get(position), i.Type)),
		setAt(task, item, restated(ir.Call(builtin.ItemAt, nil, list, ir.Get(i)), ir.Meet(item.Type, list.Type.Positions()))),
		lambda.Last()))
	lambda.Vars = []*ir.Var{lambda.Vars[0], position}
	args := append([]*ir.Expr{call.Args[0], ir.Call(builtin.Positions, nil, ir.Call(builtin.Len, nil, list))}, call.Args[2:]...)
	return ir.Block(held, ir.Statement(task, lambda)), ir.Statement(fan, ir.Retyped(call, call.Type, args...))
}
