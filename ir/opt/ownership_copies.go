package opt

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// An update copies a shared collection. Once for each collection that is made, that costs a constant factor. Any
// more often can make a script quadratic. This file finds such updates, and why, for the choice between a flat
// table and a trie, and for `rillc build --explain-layout`.

// findCopying fills o.copying. An append is left out, since it takes amortised constant time even on a shared list.
func (o *ownership) findCopying(program *ir.Program) {
	// shared has the owners that may be given a shared collection again and again, and sharesElements those whose
	// elements may be shared so.
	shared, sharesElements := map[*ir.Var]*ir.Cause{}, map[*ir.Var]*ir.Cause{}
	var updates []*ir.Expr
	for _, in := range program.Instances {
		in.Body.EachStatement(func(s *ir.Expr) {
			if o.regionOf[s].heat == 0 {
				return
			}
			o.noteSharing(s, in, shared, sharesElements)
			if _, call := soleTarget(s); call != nil && (updateKind(call) == ir.UpdateElement || updateKind(call) == ir.UpdateOther || call.Calls(builtin.TakeOut)) {
				updates = append(updates, s)
			}
		})
	}
	for count := -1; count != len(shared)+len(sharesElements); {
		count = len(shared) + len(sharesElements)
		maps.Copy(sharesElements, shared)
		o.spread(shared)
		o.spread(sharesElements)
		for _, s := range updates {
			if result, call := soleTarget(s); call.Calls(builtin.TakeOut) && shared[result] == nil {
				if cause := o.sharedElement(s, sharesElements); cause != nil {
					shared[result] = cause
				}
			}
		}
	}
	o.copying = map[*ir.Expr]*ir.Cause{}
	for _, s := range updates {
		_, call := soleTarget(s)
		switch old := argumentsOf(call)[0]; {
		case call.Calls(builtin.TakeOut):
		case o.owners[old.Variable()]:
			o.copying[s] = shared[old.Variable()]
		default:
			o.copying[s] = o.sharedValue(s, old, 0)
		}
	}
}

// sharedElement gives the cause if a TakeOut may give a shared element again and again, and otherwise nil.
func (o *ownership) sharedElement(s *ir.Expr, sharesElements map[*ir.Var]*ir.Cause) *ir.Cause {
	result, takeOut := soleTarget(s)
	source := takeOut.Args[0]
	switch {
	case len(o.elementsInUse(s, result)) > 0:
		return &ir.Cause{Site: s.Line, Reason: "an element from before the update is read after it"}
	case !o.owners[source.Variable()] && o.paidFor(s, source, 0) != ir.Deep:
		return &ir.Cause{Site: s.Line, Reason: "its collection is also in use elsewhere"}
	}
	return sharesElements[source.Variable()]
}

// handsOutElements tells whether a statement that reads a collection may get lists or dicts out of it, which it
// then has to share.
func handsOutElements(s *ir.Expr, collection *ir.Var) bool {
	isCollection := func(e *ir.Expr) bool { return e.Variable() == collection }
	return slices.ContainsFunc(s.Operands(), func(operand *ir.Expr) bool {
		return isCollection(operand) || operand.Contains(func(e *ir.Expr) bool {
			return e.Op == ir.OpPrim && !e.Calls(builtin.TakeOut) && holdsCollections(e.Type) && slices.ContainsFunc(e.Args, isCollection)
		})
	})
}

// spread passes each cause on to the owners that its variable hands its value to.
func (o *ownership) spread(causes map[*ir.Var]*ir.Cause) {
	for count := -1; count != len(causes); {
		count = len(causes)
		for _, edge := range o.edges {
			if causes[edge.v] != nil && causes[edge.to] == nil && o.owners[edge.to] && (isAlias(edge) || edge.role == updated && edge.keepsStorage) {
				causes[edge.to] = causes[edge.v]
			}
		}
	}
}

// noteSharing records what a statement that runs often does to keep an owner from owning its collection.
func (o *ownership) noteSharing(s *ir.Expr, in *ir.Instance, shared, sharesElements map[*ir.Var]*ir.Cause) {
	note := func(causes map[*ir.Var]*ir.Cause, v *ir.Var, cause *ir.Cause) {
		if cause != nil && causes[v] == nil && o.owners[v] {
			causes[v] = cause
		}
	}
	for _, v := range o.toShare(s) {
		if o.isUsedAgain(s, v) && o.paidFor(s, ir.Get(v), 0) == ir.NoExtent {
			note(shared, v, &ir.Cause{Site: s.Line, Reason: "it gets a second reference, and is used again"})
		}
	}
	for _, u := range o.uses[s] {
		if u.role == peeked && !o.views[u.to] || u.role == read && o.isUsedAgain(s, u.v) && handsOutElements(s, u.v) {
			note(sharesElements, u.v, &ir.Cause{Site: s.Line, Reason: "an element is kept apart from its collection"})
		}
	}
	takes := func(owner *ir.Var, value *ir.Expr, result int) {
		note(shared, owner, o.sharedValue(s, value, result))
		if o.paidFor(s, value, result) != ir.Deep {
			note(sharesElements, owner, &ir.Cause{Site: s.Line, Reason: "it is made of elements that are also in use elsewhere"})
		}
	}
	given := func(targets []*ir.Var, values []*ir.Expr) {
		for i, value := range values {
			if o.owners[targets[i]] && !o.owners[value.Variable()] {
				takes(targets[i], value, 0)
			}
		}
	}
	switch call := s.Invocation(); {
	case call != nil && call.Op == ir.OpDirect:
		given(call.Instance.Params, call.Args)
		for i, v := range s.Vars {
			if o.owners[v] && !o.owners[o.results[call.Instance][i]] {
				takes(v, call, i)
			}
		}
	case s.Op == ir.OpReturn && len(s.Args) == len(o.results[in]):
		given(o.results[in], s.Args)
	case s.Op == ir.OpAssign && len(s.Vars) == len(s.Args):
		switch _, value := soleTarget(s); {
		case value != nil && value.Calls(builtin.Move):
			given(s.Vars, value.Args)
		case value == nil || updateKind(value) == ir.NoUpdate && !value.Calls(builtin.TakeOut):
			given(s.Vars, s.Args)
		}
	}
}

// sharedValue gives the cause if a statement takes a shared collection that is not made for it, and otherwise nil.
func (o *ownership) sharedValue(s, value *ir.Expr, result int) *ir.Cause {
	if o.paidFor(s, value, result) != ir.NoExtent {
		return nil
	}
	const farthest = 8
	for range farthest {
		definitions := o.definitions[value.Variable()]
		if len(definitions) == 0 || definitions[len(definitions)-1].value == nil {
			break
		}
		s, value = definitions[len(definitions)-1].statement, definitions[len(definitions)-1].value.Bare()
	}
	reason := "it is also in use elsewhere"
	value = value.Bare()
	switch {
	case value.Op == ir.OpLoad:
		reason = "a closure has captured it"
	case value.Op == ir.OpSlot || selectsElement(value):
		reason = "it is still part of another collection"
	case value.Op == ir.OpPrim && value.Prim.Effects&ir.Calls != 0:
		reason = "it comes from a closure that is picked at run time"
	case value.Op == ir.OpGet:
		reason = "the caller may go on using it"
	}
	return &ir.Cause{Site: s.Line, Reason: reason}
}
