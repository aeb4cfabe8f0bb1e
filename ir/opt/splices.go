package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// joinSplices turns list[...front, item, ...back], where front and back are the ends of one list,
// into one update of that list. The item may be left out.
func joinSplices(in *ir.Instance) {
	u := usageOf(in)
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for i, s := range statements {
			if call := s.Invocation(); call != nil && call.Calls(builtin.ListConcat) {
				joinSplice(statements[:i+1], u)
			}
		}
		return statements
	})
	removeDeadCode(in)
}

// definedBy finds among some statements the call of a primitive that gives a value its one use.
func definedBy(statements []*ir.Expr, value *ir.Expr, prim *ir.Prim, u *usage) (at int, args []*ir.Expr) {
	const farthest = 24
	v := value.Variable()
	for i := len(statements) - 1; i >= max(len(statements)-farthest, 0) && u.writes[v] == 1 && u.reads[v] == 1; i-- {
		if target, call := soleTarget(statements[i]); target == v && call.Calls(prim) {
			return i, argumentsOf(call)
		}
	}
	return 0, nil
}

// joinSplice looks at the last of the statements, and changes them in place.
func joinSplice(statements []*ir.Expr, u *usage) {
	last := len(statements) - 1
	s := statements[last]
	result, concat := soleTarget(s)
	if result == nil {
		return
	}
	thread, front, item := concat.Args[0], concat.Args[1], ir.UnsetValue
	appendAt, appended := definedBy(statements, front, builtin.ListAppend, u)
	if appended != nil {
		front, item = appended[0], appended[1]
	}
	frontAt, head := definedBy(statements, front, builtin.Sublist, u)
	backAt, tail := definedBy(statements, concat.Args[2], builtin.Sublist, u)
	if head == nil || tail == nil || head[0].Variable() == nil || head[0].Variable() != tail[0].Variable() ||
		head[1].Literal != ir.NumberOf(0) || tail[2].Literal != builtin.ToEnd.Literal {
		return
	}
	// With one kind of item, only the size can make the update halt.
	if items := head[0].Type.Positions(); !items.Uniform() || appended != nil && item.Type.Kinds != items.Kinds {
		return
	}
	splice := ir.Call(builtin.Spliced, concat.Site, thread, head[0], head[2], tail[1], item)
	changes := func(from int, values ...*ir.Expr) bool {
		return slices.ContainsFunc(statements[from+1:last], func(between *ir.Expr) bool {
			return slices.ContainsFunc(values, func(value *ir.Expr) bool {
				return !value.Stable() && value.Variable() == nil || writesAny(between, value)
			})
		})
	}
	if changes(frontAt, head...) || changes(backAt, tail...) || appended != nil && changes(appendAt, item) {
		return
	}
	if appended != nil {
		statements[appendAt] = ir.Block()
	}
	statements[last] = ir.Block(
		assignAt(s, nil, ir.Call(builtin.CheckSplice, concat.Site, thread, head[0], head[2], tail[1], ir.BoolConst(appended != nil))),
		setAt(s, result, ir.Narrow(splice, result.Type)))
}
