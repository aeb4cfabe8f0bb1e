package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// A loop that makes a list at each step often lets go of the one that an earlier step made. If no such list can get
// anywhere that this pass cannot follow while the loop runs, then only variables hold them. The statement that makes
// the list is then given a pool, and the variables that are live there. The pass `layout` has it build in an array
// of the pool that none of those uses.

// pooled is a statement that starts a new list in a loop.
type pooled struct {
	start, loop *ir.Expr
	// holders is the variables that may get the list's storage.
	holders map[*ir.Var]bool
}

// findPooled gives the statements whose lists stay in variables for as long as their loop runs.
func (o *ownership) findPooled(program *ir.Program) (found []pooled) {
	// The search for each statement's holders takes time in proportion to the program.
	const mostPools = 40
	for _, in := range program.Instances {
		lists := map[*ir.Var]*ir.Var{}
		in.Body.EachStatement(func(s *ir.Expr) {
			if v, call := soleTarget(s); v != nil && call.Calls(builtin.BuilderUniformList) {
				lists[call.Args[0].Variable()] = v
			}
		})
		in.Body.EachStatement(func(s *ir.Expr) {
			v, call := soleTarget(s)
			if v == nil || len(found) == mostPools || o.regionOf[s].loop == nil {
				return
			}
			if call.Calls(builtin.NewListBuilder, builtin.NewNumberListBuilder) {
				v = lists[v]
			} else if !call.Calls(builtin.Reserve) || !o.isWrittenOut(argumentsOf(call)[0]) {
				return
			}
			if v != nil && slices.Contains(o.fresh, v) {
				if holders := o.reach([]*ir.Var{v}, false, handsOn); o.staysInVariables(holders, in, o.regionOf[s]) {
					found = append(found, pooled{s, o.regionOf[s].loop, holders})
				}
			}
		})
	}
	return found
}

// isWrittenOut tells whether a list is a literal, and so lies in no pool.
func (o *ownership) isWrittenOut(list *ir.Expr) bool {
	if made := o.definitions[list.Variable()]; len(made) == 1 && made[0].value != nil {
		list = made[0].value
	}
	return list.Constant || isLiteral(list.Bare())
}

// staysInVariables tells whether what some variables hold can get no other holder while a loop of an instance runs.
func (o *ownership) staysInVariables(holders map[*ir.Var]bool, in *ir.Instance, loop *region) bool {
	if slices.ContainsFunc(in.Params, func(param *ir.Var) bool { return holders[param] }) {
		return false
	}
	// What the loop leaves behind is out of its pool's reach, also in the callers that it is returned to.
	during := map[*ir.Instance]bool{}
	for _, callee := range ir.Reachable(calleesIn(loop.loop), nil) {
		during[callee] = true
	}
	if during[in] {
		return false
	}
	runsDuring := func(s *ir.Expr) bool { return o.regionOf[s].isIn(loop) || during[o.regionOf[s].instance] }
	for s, uses := range o.uses {
		for _, u := range uses {
			if !holders[u.v] || !runsDuring(s) {
				continue
			}
			// A list that is taken never to change may be remembered by its address.
			isRemembered := s.Invocation() != nil && s.Args[0].Op == ir.OpPrim && s.Args[0].Prim.Cached != nil && o.readsOnlyShared(s)
			if u.role == taken || u.role.handsOn() && (u.to == nil || o.untracked[u.to]) || isRemembered {
				return false
			}
		}
	}
	return true
}

func calleesIn(e *ir.Expr) (callees []*ir.Instance) {
	e.Visit(func(part *ir.Expr) {
		if part.Op == ir.OpDirect {
			callees = append(callees, part.Instance)
		}
	})
	return callees
}

// givePools marks the call of each such statement with a pool in Var, and with the holders that are live in Vars.
func (o *ownership) givePools(all []pooled) {
	o.pools = map[*ir.Expr][]*ir.Var{}
	for _, p := range all {
		// The views that have been dropped since it was found may now be taken never to change.
		if loop := o.regionOf[p.start]; !o.staysInVariables(p.holders, loop.instance, loop) {
			continue
		}
		_, call := soleTarget(p.start)
		call.Var = &ir.Var{Name: "pool", Type: ir.OtherType}
		call.Vars = slices.DeleteFunc(o.liveAfter[p.start].members(), func(v *ir.Var) bool { return !p.holders[v] })
		o.pools[p.loop] = append(o.pools[p.loop], call.Var)
	}
}
