package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// lendCapacity finds the lists that are made one item longer only to be passed to a call which does not keep them,
// as the path of a depth-first search is. Only the first append to a list can claim its spare capacity, so each
// further branch of the search would copy the path. An Unappend after the call gives the capacity back, for the
// next append to claim.
func (o *ownership) lendCapacity(program *ir.Program) {
	// A list outlives the call if it can reach a result, an update other than an append, or anything that this pass
	// cannot follow.
	held := o.users(func(u variableUse) bool {
		return u.role > appended || u.role == reclaimed || u.role.handsOn() && u.to == nil
	})
	for _, results := range o.results {
		held = append(held, results...)
	}
	sharesStorage := func(u variableUse) bool { return u.role.handsOn() }
	for _, edge := range o.edges {
		if o.untracked[edge.to] && sharesStorage(edge) {
			held = append(held, edge.v)
		}
	}
	outlives := o.reach(held, true, sharesStorage)
	for _, in := range program.Instances {
		u := usageOf(in)
		in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
			for i, s := range statements {
				call := s.Invocation()
				if call == nil || call.Op != ir.OpDirect {
					continue
				}
				for _, arg := range call.Args {
					v := arg.Variable()
					if at, appended := definedBy(statements[:i], arg, builtin.ListAppend, u); appended != nil && !outlives[v] && !u.captured[v] {
						_, update := soleTarget(statements[at])
						update.Prim = builtin.PathAppend
						statements[i] = ir.Block(statements[i], assignAt(s, nil, ir.Call(builtin.Unappend, nil, call.Args[0], ir.Get(v))))
					}
				}
			}
			return statements
		})
	}
}
