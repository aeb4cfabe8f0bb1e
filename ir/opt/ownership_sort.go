package opt

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
)

// reach gives the variables that the starts lead to along the edges that pass a test, or with
// backward, those that lead to them.
func (o *ownership) reach(starts []*ir.Var, backward bool, follows func(variableUse) bool) map[*ir.Var]bool {
	next := map[*ir.Var][]*ir.Var{}
	for _, edge := range o.edges {
		if from, to := edge.v, edge.to; !follows(edge) || o.untracked[to] {
			continue
		} else if backward {
			next[to] = append(next[to], from)
		} else {
			next[from] = append(next[from], to)
		}
	}
	reached := map[*ir.Var]bool{}
	for work := slices.Clone(starts); len(work) > 0; {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		if !reached[v] {
			reached[v], work = true, append(work, next[v]...)
		}
	}
	return reached
}

// users lists the variables of the uses that pass a test.
func (o *ownership) users(test func(variableUse) bool) (vars []*ir.Var) {
	for _, uses := range o.uses {
		for _, u := range uses {
			if test(u) {
				vars = append(vars, u.v)
			}
		}
	}
	return vars
}

// findOwners picks the variables that lie between one update and another that gains by ownership.
func (o *ownership) findOwners() {
	carries := func(u variableUse) bool { return u.role.handsOn() }
	var cuts []*ir.Var
	for _, edge := range o.edges {
		if edge.role == sliced {
			cuts = append(cuts, edge.to)
		}
	}
	shortened := o.reach(cuts, false, carries)
	gains := o.reach(o.users(func(u variableUse) bool {
		return u.role == updated || u.role == stored || u.role == appended && shortened[u.v]
	}), true, carries)
	o.owners = o.reach(o.fresh, false, func(u variableUse) bool { return carries(u) && gains[u.v] })
	maps.DeleteFunc(o.owners, func(v *ir.Var, _ bool) bool { return !gains[v] })
}

// findViews starts from every variable that an owner's value reaches unchanged.
func (o *ownership) findViews() {
	isResult := map[*ir.Var]bool{}
	for _, results := range o.results {
		for _, result := range results {
			isResult[result] = true
		}
	}
	o.views = o.reach(slices.Collect(maps.Keys(o.owners)), false, func(u variableUse) bool {
		return !isResult[u.v] && !isResult[u.to] && o.mayView(u)
	})
	maps.DeleteFunc(o.views, func(v *ir.Var, _ bool) bool { return o.owners[v] })
}

// mayView tells whether an edge gives a variable the same storage, or some that the first may own.
func (o *ownership) mayView(u variableUse) bool {
	return u.role == copied || u.role == sliced || u.role == peeked && u.v.Type.Kinds&o.nests != 0
}

// dropUnsafeViews leaves only the views that keep their rules.
func (o *ownership) dropUnsafeViews(program *ir.Program) {
	// rt.Reclaim tells a borrowed value by its flag, which a slice lacks.
	reclaimable := o.reach(o.users(func(u variableUse) bool { return u.role == reclaimed }), true, func(u variableUse) bool { return u.role == copied })
	for _, edge := range o.edges {
		if edge.role == sliced && reclaimable[edge.to] {
			delete(o.views, edge.to)
		}
	}
	viewsOf := map[*ir.Var][]*ir.Var{}
	for _, edge := range o.edges {
		if o.views[edge.to] && o.mayView(edge) {
			viewsOf[edge.v] = append(viewsOf[edge.v], edge.to)
		}
	}
	for before := -1; before != len(o.views); {
		before = len(o.views)
		for _, in := range program.Instances {
			in.Body.EachStatement(func(s *ir.Expr) {
				for _, u := range o.uses[s] {
					if !o.givesAway(u) {
						continue
					}
					delete(o.views, u.v)
					if o.owners[u.v] {
						o.dropViewsUsedFrom(s, u.v, viewsOf, map[*ir.Var]bool{})
					}
				}
			})
		}
	}
}

// dropViewsUsedFrom drops the views of v, and theirs, that a statement uses or that outlive it.
func (o *ownership) dropViewsUsedFrom(s *ir.Expr, v *ir.Var, viewsOf map[*ir.Var][]*ir.Var, seen map[*ir.Var]bool) {
	for _, view := range viewsOf[v] {
		if seen[view] || !o.views[view] {
			continue
		}
		seen[view] = true
		o.dropViewsUsedFrom(s, view, viewsOf, seen)
		isHanded := slices.ContainsFunc(o.uses[s], func(u variableUse) bool { return u.v == view && u.role.handsOn() })
		if isHanded || o.kept[s].has(view) {
			delete(o.views, view)
		}
	}
}
