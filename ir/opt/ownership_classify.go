package opt

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
)

// reach gives the variables that can be reached from starts, along the edges for which follows holds. With
// backward, it goes against the direction of the edges.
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

// findOwners chooses as owners the variables on a path from the result of one update to another update that gains
// by ownership. An append gains only if the list may have been shortened before, since it can otherwise claim the
// spare capacity without being an owner.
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

// findViews takes as a view every other variable that an owner's storage reaches without an update, except through
// the result of a call. That is optimistic, and dropUnsafeViews corrects it.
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

// mayView tells whether an edge gives its target the storage of its source, or an element that the source may own.
func (o *ownership) mayView(u variableUse) bool {
	return u.role == copied || u.role == sliced || u.role == peeked && u.v.Type.Kinds&o.nests != 0
}

// dropUnsafeViews makes an ordinary variable of each view that hands its value on, or is still in use when its
// owner does. The owner then has to be shared before it is copied there, which may spoil further views, so this
// repeats until none is dropped.
func (o *ownership) dropUnsafeViews(program *ir.Program) {
	// rt.Reclaim knows by the flag that a view holds an owner's value. A slice has no flag, so one that can reach a
	// Reclaim must not be a view.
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

// dropViewsUsedFrom is called for a statement that gives v away. It drops each view of v, or of such a view, that
// the statement hands on too or that is live after it.
func (o *ownership) dropViewsUsedFrom(s *ir.Expr, v *ir.Var, viewsOf map[*ir.Var][]*ir.Var, seen map[*ir.Var]bool) {
	for _, view := range viewsOf[v] {
		if seen[view] || !o.views[view] {
			continue
		}
		seen[view] = true
		o.dropViewsUsedFrom(s, view, viewsOf, seen)
		isHanded := slices.ContainsFunc(o.uses[s], func(u variableUse) bool { return u.v == view && u.role.handsOn() })
		if isHanded || o.liveAfter[s].has(view) {
			delete(o.views, view)
		}
	}
}
