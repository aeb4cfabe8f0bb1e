package opt

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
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

// targets lists the variables at the ends of the edges that pass a test.
func (o *ownership) targets(test func(variableUse) bool) (vars []*ir.Var) {
	for _, edge := range o.edges {
		if test(edge) {
			vars = append(vars, edge.to)
		}
	}
	return vars
}

func handsOn(u variableUse) bool { return u.role.handsOn() }

// findOwners chooses as owners the variables on a path from a new collection to an update.
func (o *ownership) findOwners() {
	gains := o.reach(o.users(func(u variableUse) bool { return u.role == updated || u.role == stored }), true, handsOn)
	o.owners = o.reach(o.fresh, false, func(u variableUse) bool { return handsOn(u) && gains[u.v] })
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
		return !isResult[u.v] && !isResult[u.to] && (isAlias(u) || u.role == peeked)
	})
	maps.DeleteFunc(o.views, func(v *ir.Var, _ bool) bool { return o.owners[v] || isResult[v] })
	o.elementViews = o.reach(o.targets(func(u variableUse) bool { return u.role == peeked }), false, func(u variableUse) bool {
		return isAlias(u) && o.views[u.v]
	})
}

// isAlias tells whether an edge gives its target the storage of its source.
func isAlias(u variableUse) bool { return u.role == copied || u.role == sliced }

// dropUnsafeViews makes an ordinary variable of each view that hands its value on, or is still in use when its
// storage may change. The owner then has to be shared before it is copied there, which may spoil further views, so
// this repeats until none is dropped.
func (o *ownership) dropUnsafeViews(program *ir.Program) {
	// TakeOut knows that a view holds an owner's value by its being owned. A slice of a boxed list never says that it
	// is, so a slice that can reach a TakeOut must not be a view.
	takable := o.reach(o.users(func(u variableUse) bool { return u.role == taken }), true, func(u variableUse) bool { return u.role == copied })
	sliceViews := o.reach(o.targets(func(u variableUse) bool { return u.role == sliced }), false, isAlias)
	for _, v := range o.targets(func(u variableUse) bool { return u.role == sliced && takable[u.to] }) {
		delete(o.views, v)
	}
	viewsOf := map[*ir.Var][]*ir.Var{}
	for _, edge := range o.edges {
		if o.views[edge.to] && isAlias(edge) {
			viewsOf[edge.v] = append(viewsOf[edge.v], edge.to)
		}
	}
	takers := takingInstances(program)
	for before := -1; before != len(o.views); {
		before = len(o.views)
		for _, in := range program.Instances {
			in.Body.EachStatement(func(s *ir.Expr) {
				call := s.Invocation()
				for _, u := range o.uses[s] {
					if !o.givesAway(u) {
						continue
					}
					delete(o.views, u.v)
					if o.owners[u.v] {
						o.dropViewsUsedFrom(s, u.v, viewsOf, map[*ir.Var]bool{})
					}
					if o.owners[u.v] && call != nil && takers[call.Instance] {
						o.dropElementViews(s, func(*ir.Var) bool { return true })
					}
				}
				if call != nil && call.Calls(builtin.TakeOut) {
					o.dropElementViews(s, func(v *ir.Var) bool {
						return sliceViews[v] || v.Type.Only(ir.Dict).Closed && o.mayBeOwned(v.Type.Only(ir.Dict))
					})
				}
			})
		}
	}
}

// isNeededFrom tells whether a statement hands a view on, or the view is live after it.
func (o *ownership) isNeededFrom(s *ir.Expr, view *ir.Var) bool {
	return o.liveAfter[s].has(view) || slices.ContainsFunc(o.uses[s], func(u variableUse) bool { return u.v == view && u.role.handsOn() })
}

// dropViewsUsedFrom is called for a statement that gives v away. It drops each view of v's own storage that is
// still needed.
func (o *ownership) dropViewsUsedFrom(s *ir.Expr, v *ir.Var, viewsOf map[*ir.Var][]*ir.Var, seen map[*ir.Var]bool) {
	for _, view := range viewsOf[v] {
		if seen[view] || !o.views[view] {
			continue
		}
		seen[view] = true
		o.dropViewsUsedFrom(s, view, viewsOf, seen)
		if o.isNeededFrom(s, view) {
			delete(o.views, view)
		}
	}
}

// dropElementViews drops the views of elements that are needed from a statement on, and pass a test.
//
// An element changes only after a TakeOut, so its view outlives any other update of its collection. A TakeOut
// compares its element with the views that are live. It cannot do so with those of another function, with a slice of
// an element, or with a record that has the element in a field.
func (o *ownership) dropElementViews(s *ir.Expr, test func(*ir.Var) bool) {
	needed := o.liveAfter[s].members()
	for _, u := range o.uses[s] {
		if u.role.handsOn() {
			needed = append(needed, u.v)
		}
	}
	for _, v := range needed {
		if o.elementViews[v] && test(v) {
			delete(o.views, v)
		}
	}
}

// takingInstances marks the instances that may come to a TakeOut, themselves or through direct calls.
func takingInstances(program *ir.Program) map[*ir.Instance]bool {
	takers := map[*ir.Instance]bool{}
	for count := -1; count != len(takers); {
		count = len(takers)
		for _, in := range slices.Backward(program.Instances) {
			if !takers[in] && in.Body.Contains(func(e *ir.Expr) bool { return e.Calls(builtin.TakeOut) || e.Op == ir.OpDirect && takers[e.Instance] }) {
				takers[in] = true
			}
		}
	}
	return takers
}
