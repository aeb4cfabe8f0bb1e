package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// mostDemandRounds bounds the time of the analysis. A program that needs more is left as it is.
const mostDemandRounds = 40

// buildOnlyPartsRead has json::parse leave out the fields that the program cannot read, and .match its groups.
//
// Demands flow backward, from each use to where its value was made: through variables, calls, and
// the lists of collection operators. What a primitive reads is the ir.Demand in its row, which is
// everything unless the row says otherwise.
func buildOnlyPartsRead(program *ir.Program) {
	if !slices.ContainsFunc(program.Instances, func(in *ir.Instance) bool { return in.Body.Contains(hasParts) }) {
		return
	}
	a := &demands{of: map[any]*demand{}, grew: true}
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

func hasParts(e *ir.Expr) bool { return e.CallsBuiltin("json::parse") || e.CallsBuiltin("match") }

type demands struct {
	// of has what is read of a variable, of a label's value, of an instance's result, and of a call that hasParts.
	of   map[any]*demand
	grew bool
}

func (a *demands) raise(holder any, d *demand) {
	if both := a.of[holder].with(d); both != a.of[holder] {
		a.of[holder], a.grew = both, true
	}
}

func (a *demands) narrowed(original *ir.Expr) *ir.Expr {
	e := ir.WithParts(original, a.narrowed)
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

// calling is a call with another primitive in its place.
func calling(call *ir.Expr, p *ir.Prim, args ...*ir.Expr) *ir.Expr {
	form := *call
	form.Prim = p
	return ir.Retyped(&form, call.Type, args...)
}

// flow notes that d is read of a node's value.
func (a *demands) flow(e *ir.Expr, d *demand) {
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
	case hasParts(e):
		a.raise(e, d)
	}
	for i, arg := range slices.Backward(e.Args) {
		if e.Op == ir.OpLambda {
			a.flow(arg, d.ofItems()) // A fan passes on its own demand, and any other taker everything.
		} else {
			a.flow(arg, a.ofArgument(e, i, d))
		}
	}
}

// ofArgument is what a node reads of its i-th argument, if d is read of the node.
func (a *demands) ofArgument(e *ir.Expr, i int, d *demand) *demand {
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

// ofOperand is ofArgument for the runtime's functions, whose rows say what they observe.
func (a *demands) ofOperand(call *ir.Expr, i int, d *demand) *demand {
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

// ofFanOperand follows the demand through a fan or a filter: to its body, and from that to its source.
func (a *demands) ofFanOperand(call *ir.Expr, i int, d *demand) *demand {
	if i > 0 {
		return d
	}
	item := a.of[call.Last().Var]
	if call.Calls(builtin.Filter) {
		item = item.with(d.ofItems())
	}
	return loopDemand(item)
}

// entryDemand is the demand on a collection whose entry for a key is read.
func entryDemand(key *ir.Expr, entry *demand) *demand {
	if name, isLiteral := key.Text(); isLiteral {
		return fieldDemand(name, entry)
	}
	if key.Type.Kinds == ir.Number {
		// A parsed object has no number as a key, but whether asking for one halts depends on its being empty.
		return bounded(demand{keys: true, items: entry})
	}
	return everything
}
