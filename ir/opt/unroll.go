package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// unrollLiterals is the pass `unroll`. The greater of two numbers is max(list[$a, $b]), which is a loop over a list. The
// pass writes the body of such a loop once for each item, and the list is never made. For the script
//
//	range(0, 9) -> seq({ sum(list[$, 3]) })
//
// it turns
//
//	value = UniformList(item, 3)
//	count <i> 0, Len(value), 1
//	  item.2 = ItemAt(value, i)
//	  result = (total + item.2)
//
// into
//
//	result = (total + item)
//	result.2 = (total + 3)
//
// Each step still counts against the limit. It need not poll, as there are only a few.
func unrollLiterals(in *ir.Instance) {
	const mostItems, largestBody = 4, 100
	u, literals, isSmallLoop := usageOf(in), map[*ir.Var]*ir.Expr{}, map[*ir.Var]bool{}
	in.Body.EachStatement(func(s *ir.Expr) {
		if list := listOfLoop(s); literals[list] != nil {
			isSmallLoop[list] = isSmaller(s, largestBody) && !s.Last().Contains(isLoopOrLambda) && u.reads[s.Var] == 1
		}
		v, list := soleTarget(s)
		if v != nil && list.Calls(builtin.UniformList) && len(list.Args) > 1 && len(list.Args) <= mostItems && v.Type.Positions().Kinds.Within(ir.Scalars) &&
			u.writes[v] == 1 && u.reads[v] == 2 && !u.captured[v] {
			literals[v] = list
		}
	})
	// items has the variables that take the place of each list whose loop is unrolled.
	items := map[*ir.Var][]*ir.Var{}
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		list := listOfLoop(s)
		if !isSmallLoop[list] {
			return s
		}
		var steps []*ir.Expr
		for _, arg := range literals[list].Args {
			item := &ir.Var{Name: "item", Type: arg.Type}
			items[list], steps = append(items[list], item), append(steps, stepFor(item, duplicate(s.Last(), u)))
		}
		return ir.Block(steps...)
	})
	if len(items) == 0 {
		return
	}
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		if v, list := soleTarget(s); items[v] != nil {
			return assignAt(s, items[v], list.Args...)
		}
		return s
	})
	propagateCopies(in)
}

func isLoopOrLambda(e *ir.Expr) bool { return e.Op.IsLoop() || e.Op == ir.OpLambda }

// listOfLoop gives the variable of the list that a statement goes through, if each step starts by reading its item.
func listOfLoop(s *ir.Expr) *ir.Var {
	if s.Op != ir.OpCount || s.Args[0].Literal != ir.NumberOf(0) || s.Args[2].Literal != ir.NumberOf(1) || !s.Args[1].Calls(builtin.Len) || len(s.Last().Args) == 0 {
		return nil
	}
	list := s.Args[1].Args[0].Variable()
	if _, item := soleTarget(s.Last().Args[0]); item != nil && item.Calls(builtin.ItemAt) && item.Args[0].Variable() == list && item.Args[1].Variable() == s.Var {
		return list
	}
	return nil
}

// stepFor gives the body of such a loop for one item.
func stepFor(item *ir.Var, body *ir.Expr) *ir.Expr {
	body.Args[0] = ir.Statement(body.Args[0], ir.Get(item))
	return rewriteStatements(body, func(s *ir.Expr) *ir.Expr {
		if s.Op == ir.OpStep {
			s.Polls = false
		}
		return s
	})
}
