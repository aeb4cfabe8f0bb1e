package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// joinSplices is the pass `splices`. A script inserts, replaces or removes an item by joining two slices of a list,
// as in
//
//	range(0, 3) -> fold(list[7], |i| { list[...($@ -> slice<:$i>), $i, ...($@ -> slice<$i:>)] })
//
// That reads the list again after the append, so it has to copy the list each time:
//
//	value = Sublist(acc, 0, i)
//	list = ListAppend(t, value, i)
//	value.2 = Sublist(acc, i, ToEnd)
//	list.2 = ListConcat(t, list, value.2)
//
// The pass makes one update of it, which the pass `ownership` can then make in place:
//
//	CheckSplice(t, acc, i, i, true)
//	list = Spliced(t, acc, i, i, i)
//
// That is safe if nothing else reads the intermediate lists, and no operand changes between the first slice and the
// concatenation. The items must all be of one kind too. Then only the limit on size can halt, and CheckSplice keeps
// that halt.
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

// definedBy looks among the last of some statements for the call of prim that defines value. It gives the position
// and the arguments of that call, or nil. The value has to be a variable that is written once and read once.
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

// joinSplice rewrites the statements in place, if the concatenation in the last of them completes a splice.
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
	// A list of mixed kinds could halt at the append or at the concatenation, and the one update would not halt in the
	// same way.
	if items := head[0].Type.Positions(); !items.Uniform() || appended != nil && item.Type.Kinds != items.Kinds {
		return
	}
	splice := ir.Call(builtin.Spliced, concat.Site, thread, head[0], head[2], tail[1], item)
	// The operands are now evaluated at the last statement, so nothing since their old place may have changed them.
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
