package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// mostDemandRounds bounds the time of the analysis. A program that needs more is left as it is.
const mostDemandRounds = 40

// buildOnlyDemanded is the pass `demand`. It finds which fields of each value the program can read, and has
// json::parse build no others, and .match no groups unless they are read. A script often reads only a few fields of
// a large object, and each of the others would cost allocations. For the script
//
//	json::parse("{$}").customer.region
//
// the pass turns
//
//	receiver = ReadJSONWith(value, unset)
//
// into
//
//	receiver = ReadJSONParts(value, unset, dict["customer"](dict["region"](true)))
//
// The analysis runs backward, from each use of a value to where it was made: through variables, calls, and the
// lists of collection operators. Demands only grow, and it repeats until none does. It is safe because any use that
// it does not understand demands everything. That includes each primitive, unless the ir.Demand in its row says
// otherwise. The runtime still checks all of the text, so malformed JSON halts as before.
func buildOnlyDemanded(program *ir.Program) {
	if !slices.ContainsFunc(program.Instances, func(in *ir.Instance) bool { return in.Body.Contains(canOmitFields) }) {
		return
	}
	a := &demandAnalysis{of: map[any]*demand{}, grew: true}
	for in, fixed := range fixedSignatures(program) {
		if fixed {
			a.of[in] = everything
		}
	}
	for round := 0; a.grew; round++ {
		a.grew = false
		if round == mostDemandRounds {
			return
		}
		for _, in := range program.Instances {
			a.flow(in.Body, a.of[in])
		}
	}
	for _, in := range program.Instances {
		in.Body = a.narrowed(in.Body)
	}
}

// canOmitFields tells whether e is a call that can leave fields out of its result.
func canOmitFields(e *ir.Expr) bool { return e.CallsBuiltin("json::parse") || e.CallsBuiltin("match") }

// demandAnalysis holds the demands that have been found so far.
type demandAnalysis struct {
	// of has the demand on each variable, on the value of each label, on the result of each instance, and on each call
	// that can omit fields.
	of map[any]*demand
	// grew is set if a demand has grown in this round.
	grew bool
}

// raise adds d to the demand on a holder, which is any key of the map of.
func (a *demandAnalysis) raise(holder any, d *demand) {
	if both := a.of[holder].with(d); both != a.of[holder] {
		a.of[holder], a.grew = both, true
	}
}

// narrowed rewrites the calls in a tree so that they build only what is demanded of them.
func (a *demandAnalysis) narrowed(original *ir.Expr) *ir.Expr {
	e := ir.WithArgs(original, a.narrowed)
	switch d := a.of[original]; {
	case e.CallsBuiltin("match") && !d.readsField("groups"):
		return calling(e, builtin.MatchWithoutGroups, e.Args...)
	case e.CallsBuiltin("json::parse"):
		if wanted := d.wanted(); !wanted.IsBool(true) {
			return calling(e, builtin.ReadJSONFields, e.Args[0], e.Args[1], wanted)
		}
	}
	return e
}

// calling gives a copy of a call with another primitive and other arguments. It keeps the call's type and its site.
func calling(call *ir.Expr, p *ir.Prim, args ...*ir.Expr) *ir.Expr {
	form := *call
	form.Prim = p
	return ir.Retyped(&form, call.Type, args...)
}

// flow records that d is demanded of the value of e, and passes on to its arguments what that demands of them.
func (a *demandAnalysis) flow(e *ir.Expr, d *demand) {
	if e.Constant {
		return
	}
	switch {
	case e.Op == ir.OpGet, e.Op == ir.OpCollect:
		a.raise(e.Var, d)
	case e.Op == ir.OpLabel:
		a.raise(e.Label, d)
	case e.Op == ir.OpDirect:
		a.raise(e.Instance, d)
	case canOmitFields(e):
		a.raise(e, d)
	}
	for i, arg := range slices.Backward(e.Args) {
		if e.Op == ir.OpLambda {
			// The lambda of a fan gives the items of its result. Any other lambda has the demand everything.
			a.flow(arg, d.ofItems())
		} else {
			a.flow(arg, a.ofArgument(e, i, d))
		}
	}
}

// ofArgument gives the demand on the i-th argument of e, when d is demanded of e itself.
func (a *demandAnalysis) ofArgument(e *ir.Expr, i int, d *demand) *demand {
	switch last := i == len(e.Args)-1; e.Op {
	case ir.OpIs, ir.OpLoop, ir.OpCollect:
		return nil
	case ir.OpSeq, ir.OpFrame, ir.OpWithThread:
		if !last {
			return nil
		}
		return d
	case ir.OpNarrow, ir.OpIf, ir.OpLabel, ir.OpTry, ir.OpFinally:
		return d
	case ir.OpSet:
		return a.of[e.Var]
	case ir.OpJump:
		return a.of[e.Label]
	case ir.OpEmit:
		return a.of[e.Var].ofItems()
	case ir.OpEach:
		if last {
			return nil
		}
		return loopDemand(a.of[e.Var])
	case ir.OpDirect:
		if i < len(e.Instance.Params) {
			return a.of[e.Instance.Params[i]]
		}
	case ir.OpPrim:
		if e.Prim.Host == nil {
			return a.ofOperand(e, i, d)
		}
	}
	return everything
}

// ofOperand gives the demand on the i-th argument of a primitive, from the ir.Demand in its row and the demand d on
// its result.
func (a *demandAnalysis) ofOperand(call *ir.Expr, i int, d *demand) *demand {
	if call.Calls(builtin.Fan, builtin.Filter) && call.Last().Op == ir.OpLambda && i != 1 {
		return a.ofFanOperand(call, i, d)
	}
	switch call.Prim.Param(i).Demand {
	case ir.DemandKind:
		return nil
	case ir.DemandSize:
		return bounded(demand{keys: true})
	case ir.DemandItem:
		return itemDemand(d)
	case ir.DemandItems:
		return itemDemand(d.ofItems())
	case ir.DemandAsItem:
		return d.ofItems()
	case ir.DemandEntry:
		return entryDemand(call.Args[i+1], d)
	}
	return everything
}

// ofFanOperand gives the demand on the lambda or the source of a fan or a filter. The items of the source have the
// demand of the lambda's parameter. Those of a filter also become the items of its result, and so have that demand
// too.
func (a *demandAnalysis) ofFanOperand(call *ir.Expr, i int, d *demand) *demand {
	if i > 0 {
		return d
	}
	item := a.of[call.Last().Var]
	if call.Calls(builtin.Filter) {
		item = item.with(d.ofItems())
	}
	return loopDemand(item)
}

// entryDemand gives the demand on a collection from which one element is read by a key, when entry is demanded of
// that element.
func entryDemand(key *ir.Expr, entry *demand) *demand {
	if name, isLiteral := key.Text(); isLiteral {
		return fieldDemand(name, entry)
	}
	if key.Type.Kinds == ir.Number {
		// The collection may be a parsed object, which has no number as a key. Its keys are demanded all the same,
		// because whether the read halts depends on whether the object is empty.
		return bounded(demand{keys: true, items: entry})
	}
	return everything
}
