package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// markBriefAppends finds the lists that are made one item longer only to be passed to a call which does not keep
// them, as the path of a depth-first search is. Each branch of the search has to copy the path, but the pass `layout`
// can put a short copy on the stack. It tells whether it found any, and then the uses have to be found again.
func (o *ownership) markBriefAppends(program *ir.Program) (found bool) {
	type candidate struct {
		update *ir.Expr
		result *ir.Var
	}
	var candidates []candidate
	isCandidate := map[*ir.Var]bool{}
	for _, in := range program.Instances {
		u := usageOf(in)
		rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
			for i, s := range statements {
				if call := s.Invocation(); call != nil && call.Op == ir.OpDirect {
					for _, arg := range call.Args {
						if at, appended := definedBy(statements[:i], arg, builtin.ListAppend, u); appended != nil && !u.captured[arg.Variable()] {
							result, update := soleTarget(statements[at])
							candidates, isCandidate[result] = append(candidates, candidate{update, result}), true
						}
					}
				}
			}
			return statements
		})
	}
	if candidates == nil {
		return false
	}
	// A list outlives the call if it can reach a result, an update other than such an append, or anything that this
	// pass cannot follow.
	held := o.users(func(u variableUse) bool {
		return u.role == taken || u.role.handsOn() && (u.to == nil || o.untracked[u.to] || !isAlias(u) && !isCandidate[u.to])
	})
	for _, results := range o.results {
		held = append(held, results...)
	}
	outlives := o.reach(held, true, handsOn)
	for _, c := range candidates {
		if !outlives[c.result] {
			c.update.Prim, found = builtin.BriefAppend, true
		}
	}
	return found
}
