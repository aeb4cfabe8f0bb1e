package opt

import (
	"slices"
	"strconv"

	"github.com/rillc/rillc/ir"
)

// splitter gives a record, a tuple or a range a variable for each of its parts, so that it is not
// made at all unless something needs it whole. Parameters and results are split too.
type splitter struct {
	*flows
	parts map[*ir.Var][]*ir.Var
}

func split(program *ir.Program) {
	const deepest = 3
	for range deepest {
		s := &splitter{flows: findFlows(program), parts: map[*ir.Var][]*ir.Var{}}
		for v := range s.worthSplitting() {
			s.parts[v] = partsOf(v)
		}
		if len(s.parts) == 0 {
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

func partsOf(v *ir.Var) (parts []*ir.Var) {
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
		parts = append(parts, &ir.Var{Name: name, Type: t, Mutable: v.Mutable, Named: v.Named})
	}
	return parts
}

// spread replaces each split variable by its parts.
func (s *splitter) spread(vars []*ir.Var) (all []*ir.Var) {
	for _, v := range vars {
		if s.parts[v] != nil {
			all = append(all, s.parts[v]...)
		} else {
			all = append(all, v)
		}
	}
	return all
}

func whole(t *ir.Type, parts []*ir.Var) *ir.Expr {
	values := make([]*ir.Expr, len(parts))
	for i, part := range parts {
		values[i] = ir.Get(part)
	}
	return ir.Aggregate(t, values...)
}

// block rewrites statements. Results is what a return fills, or nil in a lambda.
func (s *splitter) block(block *ir.Expr, results []*ir.Var) *ir.Expr {
	var out []*ir.Expr
	for _, e := range block.Args {
		e = withNested(e, func(inner *ir.Expr) *ir.Expr {
			if e.Op == ir.OpAssign {
				return s.block(inner, nil)
			}
			return s.block(inner, results)
		})
		e = rewriteOperands(e, func(value *ir.Expr) *ir.Expr {
			if value.Op == ir.OpGet && s.parts[value.Var] != nil {
				return whole(value.Type, s.parts[value.Var])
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

// unpacked gives the values for what the targets have become. It may first add statements to out.
func (s *splitter) unpacked(at *ir.Expr, targets []*ir.Var, values []*ir.Expr, out *[]*ir.Expr) (all []*ir.Expr) {
	for i, value := range values {
		target := targets[i]
		if s.parts[target] == nil {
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

// call receives each result as the callee gives it, and then packs or unpacks it.
func (s *splitter) call(e *ir.Expr, out *[]*ir.Expr) {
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
		switch given := s.parts[results[i]]; {
		case v == nil:
			receivers = append(receivers, make([]*ir.Var, max(len(given), 1))...)
			continue
		case given != nil:
			parts := partsOf(&ir.Var{Name: v.Name, Named: v.Named, Type: results[i].Type})
			receivers, value = append(receivers, parts...), whole(results[i].Type, parts)
		case s.parts[v] != nil:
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
