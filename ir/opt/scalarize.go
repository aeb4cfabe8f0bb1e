package opt

import (
	"slices"
	"strconv"

	"github.com/rillc/rillc/ir"
)

// scalarizer rewrites a program for one round of the pass.
type scalarizer struct {
	*flowGraph
	// scalars has the new variables, one for each slot, of each variable that is replaced.
	scalars map[*ir.Var][]*ir.Var
}

// scalarize is the pass `scalarize`, which does scalar replacement of aggregates. It gives a record, a tuple or a
// range a variable for each of its slots, so that the aggregate is not allocated unless something needs it whole. A
// loop has only one state, so a script keeps several values in a record:
//
//	dict[a: 0, b: 1] -> while ($.a < 9) do { dict[a: $.a + 1, b: $.a] } -> .b
//
// That would allocate at every step:
//
//	state = dict["a", "b"](0, 1)
//	loop
//	  current = state
//	  value.2 = (current.a + 1)
//	  state = dict["a", "b"](value.2, current.a)
//
// After the pass it is two numbers:
//
//	a, b = 0, 1
//	loop
//	  value.2 = (a + 1)
//	  a, b = value.2, a
//
// Parameters and results are replaced too. That is safe because these values are immutable and have no identity, so
// one that is put together again cannot be told from the original. scalarize_cost.go decides where it pays. A slot
// may itself be an aggregate, and each round of the pass takes one more level apart.
func scalarize(program *ir.Program) {
	const deepest = 3
	for range deepest {
		s := &scalarizer{flowGraph: buildFlowGraph(program), scalars: map[*ir.Var][]*ir.Var{}}
		for v := range s.worthScalarizing() {
			s.scalars[v] = scalarsOf(v)
		}
		if len(s.scalars) == 0 {
			return
		}
		for _, in := range program.Instances {
			in.Body = s.block(in.Body, s.results[in])
		}
		for _, in := range program.Instances {
			in.Params, in.Results = s.spread(in.Params), nil
			for _, result := range s.spread(s.results[in]) {
				in.Results = append(in.Results, result.Type)
			}
			propagateCopies(in)
		}
	}
}

// scalarsOf makes a variable for each slot of v, named after the field.
func scalarsOf(v *ir.Var) (scalars []*ir.Var) {
	for i, t := range v.Type.Slots() {
		name := strconv.Itoa(i)
		switch v.Type.Kinds {
		case ir.Dict:
			name = v.Type.Fields[i].Name
		case ir.Iterator:
			name = []string{"start", "end", "step"}[i]
		}
		if v.Named || v.Type.Kinds == ir.Tuple {
			name = v.Name + "_" + name
		}
		scalars = append(scalars, &ir.Var{Name: name, Type: t, Mutable: v.Mutable, Named: v.Named})
	}
	return scalars
}

// spread gives the variables, with the scalars in the place of each that is replaced.
func (s *scalarizer) spread(vars []*ir.Var) (all []*ir.Var) {
	for _, v := range vars {
		if s.scalars[v] != nil {
			all = append(all, s.scalars[v]...)
		} else {
			all = append(all, v)
		}
	}
	return all
}

// reassembled gives the expression that builds an aggregate of type t from its scalars.
func reassembled(t *ir.Type, scalars []*ir.Var) *ir.Expr {
	values := make([]*ir.Expr, len(scalars))
	for i, scalar := range scalars {
		values[i] = ir.Get(scalar)
	}
	return ir.Aggregate(t, values...)
}

// block rewrites the statements of a block. Each read of a replaced variable first becomes the aggregate of its
// scalars, and folding then reduces the read of a slot to one scalar. Results is the variables that a return
// assigns to, or nil in a lambda.
func (s *scalarizer) block(block *ir.Expr, results []*ir.Var) *ir.Expr {
	var out []*ir.Expr
	for _, e := range block.Args {
		e = withNested(e, func(inner *ir.Expr) *ir.Expr {
			if e.Op == ir.OpAssign {
				return s.block(inner, nil)
			}
			return s.block(inner, results)
		})
		e = rewriteOperands(e, func(value *ir.Expr) *ir.Expr {
			if value.Op == ir.OpGet && s.scalars[value.Var] != nil {
				return reassembled(value.Type, s.scalars[value.Var])
			}
			return folded(value)
		})
		switch {
		case e.Op == ir.OpDeclare:
			for _, v := range s.spread([]*ir.Var{e.Var}) {
				out = append(out, ir.Statement(&ir.Expr{Op: ir.OpDeclare, Var: v, Line: e.Line}))
			}
		case e.Op == ir.OpReturn && results != nil:
			values := s.unpacked(e, results, e.Args, &out)
			out = append(out, ir.Statement(e, values...))
		case isPlainAssign(e):
			values := s.unpacked(e, e.Vars, e.Args, &out)
			out = append(out, assignAt(e, s.spread(e.Vars), values...))
		case e.Op == ir.OpAssign:
			s.call(e, &out)
		default:
			out = append(out, e)
		}
	}
	return ir.Block(out...)
}

// unpacked gives the values to assign to the targets once those are spread. A value that is computed must be
// evaluated only once, so a statement that stores it is appended to out first.
func (s *scalarizer) unpacked(at *ir.Expr, targets []*ir.Var, values []*ir.Expr, out *[]*ir.Expr) (all []*ir.Expr) {
	for i, value := range values {
		target := targets[i]
		if s.scalars[target] == nil {
			all = append(all, value)
			continue
		}
		if !value.Bare().Op.IsAggregate() && value.Variable() == nil {
			held := &ir.Var{Name: "whole", Type: target.Type}
			*out, value = append(*out, setAt(at, held, value)), ir.Get(held)
		}
		value = ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, target.Type, value.Bare())
		for j, t := range target.Type.Slots() {
			all = append(all, folded(ir.Retyped(&ir.Expr{Op: ir.OpSlot, Index: j}, t, value)))
		}
	}
	return all
}

// call appends the rewritten call in e to out. The callee's result and the variable that receives it need not both
// be replaced. So the call receives each result as the callee gives it, and a further assignment packs or unpacks
// it.
func (s *scalarizer) call(e *ir.Expr, out *[]*ir.Expr) {
	call := e.Args[0]
	results := make([]*ir.Var, len(e.Vars))
	if call.Op == ir.OpDirect {
		call = ir.Retyped(call, call.Type, s.unpacked(e, s.params[call.Instance], call.Args, out)...)
		results = s.results[call.Instance]
	}
	var receivers []*ir.Var
	var after []*ir.Expr
	for i, v := range e.Vars {
		var value *ir.Expr
		switch given := s.scalars[results[i]]; {
		case v == nil:
			receivers = append(receivers, make([]*ir.Var, max(len(given), 1))...)
			continue
		case given != nil:
			scalars := scalarsOf(&ir.Var{Name: v.Name, Named: v.Named, Type: results[i].Type})
			receivers, value = append(receivers, scalars...), reassembled(results[i].Type, scalars)
		case s.scalars[v] != nil:
			held := &ir.Var{Name: v.Name, Type: v.Type}
			receivers, value = append(receivers, held), ir.Get(held)
		default:
			receivers = append(receivers, v)
			continue
		}
		after = append(after, assignAt(e, s.spread([]*ir.Var{v}), s.unpacked(e, []*ir.Var{v}, []*ir.Expr{value}, &after)...))
	}
	*out = slices.Concat(*out, []*ir.Expr{assignAt(e, receivers, call)}, after)
}
