package specialize

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// refine picks the cheapest form of a runtime call that the types of its arguments allow, and
// the narrowest type for its result.
func (p *pass) refine(e *ir.Expr, args []*ir.Expr) *ir.Expr {
	call := ir.Call(e.Prim, e.Site, args...)
	if constant := constantOf(call); constant != nil {
		return constant
	}
	switch e.Prim {
	case builtin.Reserve:
		return p.reserve(e.Var, args[0], args[1])
	case builtin.Vacant:
		p.judgeFallback(e, args[0])
	case builtin.Field, builtin.FindField, builtin.Member:
		name, _ := args[1].Text()
		p.judgeField(e, args[0], name)
	}
	if p.mode == Unoptimized {
		return call
	}
	for _, refiner := range []func(*ir.Expr) *ir.Expr{p.refineOperand, p.refineControl, p.refineAccess, p.refineDict, p.refineList} {
		if cheaper := refiner(call); cheaper != nil {
			return cheaper
		}
	}
	if e.Prim.Builtin != nil {
		return typedResult(call)
	}
	return call
}

// typedResult states what a row of the table says of its result.
func typedResult(call *ir.Expr) *ir.Expr {
	prim, args := call.Prim, typesOf(call.Args)
	result := prim.Builtin.Result
	if prim.Host == nil && !slices.ContainsFunc(args, func(t *ir.Type) bool {
		return t.RunsCode() || t.Kinds&ir.Closure != 0 || t.Inside.Kinds&(ir.Closure|ir.Iterator|ir.Stream) != 0
	}) {
		call = ir.Call(builtin.WithoutCalls(prim), call.Site, call.Args...)
	}
	switch {
	case result.Infer != nil:
		return ir.Narrow(call, result.Infer(args))
	case prim.Host != nil && prim.Host.Fields != nil:
		return ir.Narrow(call, hostResult(prim.Host))
	case result.Items != 0:
		return ir.Narrow(call, ir.Holding(result.Kinds, ir.SignatureType(result.Items)))
	}
	return call
}

func hostResult(host *ir.HostFunc) *ir.Type {
	var fields []ir.Field
	for name, kinds := range host.Fields {
		fields = append(fields, ir.Field{Name: name, Type: ir.SignatureType(kinds)})
	}
	dict, result := ir.RecordOf(fields...), host.Result
	if result.Kinds&ir.Dict != 0 {
		return ir.Join(dict, ir.SignatureType(result.Kinds&^ir.Dict))
	}
	return ir.Holding(result.Kinds, ir.Join(dict, ir.SignatureType(result.Items&^ir.Dict)))
}

// refineControl simplifies the calls around halts, closures and declared types. Like each of the
// other refiners, it gives nil if it knows no better.
func (p *pass) refineControl(call *ir.Expr) *ir.Expr {
	args := call.Args
	switch call.Prim {
	case builtin.Admit:
		if fn := p.codeOf(args[0]); fn != nil && fn.AcceptsInvalid>>int(args[1].Literal.Number)&1 != 0 {
			return ir.Nothing
		} else if fn != nil {
			return ir.Throw(builtin.Access, call.Site, args[2])
		}
	case builtin.Yield:
		sink := args[0].Variable()
		p.emitted[sink] = ir.Join(orNever(p.emitted[sink]), args[1].Type)
	case builtin.NewStream:
		return ir.Narrow(call, ir.Holding(ir.Stream, orNever(p.emitted[args[1].Var])))
	case builtin.MayCallHost:
		if fn := p.codeOf(args[0]); fn != nil {
			return ir.Seq(args[0], ir.BoolConst(fn.IsHost))
		}
	case builtin.Signal:
		if made := args[0]; made.Calls(builtin.Placed) && made.Args[0].Type.Kinds == ir.Invalid {
			return ir.Call(builtin.At, nil, ir.Call(builtin.Status, nil, made.Args[0]), made.Args[1])
		} else if made.Type.Kinds == ir.Invalid {
			return ir.Call(builtin.Status, nil, made)
		}
	case builtin.At:
		if args[0].Calls(builtin.At) {
			return args[0]
		}
	case builtin.CallAtom:
		if args[0].Type.Kinds == ir.Atom && args[1].Type.Kinds == ir.String && args[2].Op == ir.OpConst && args[2].Type.Kinds == ir.Unset {
			return ir.Call(builtin.AtomError, nil, args[:2]...)
		}
	case builtin.FitArgument:
		if args[0].Type.Kinds.Within(ir.Scalars|ir.Atom|ir.Closure) || onlyChecks(args[1]) {
			return p.holdOne("value", args[0], func(value *ir.Expr) *ir.Expr {
				return ir.Seq(ir.Call(builtin.CheckArgument, call.Site, value, args[1], args[2]), value)
			})
		}
	case builtin.Relock:
		// A dict may stand for an iterator, which another dict need not.
		if old, value := args[1].Type, args[2].Type; args[0].Type.Kinds == ir.Unset && old.Uniform() && old.Kinds == value.Kinds && !old.MayIterate() {
			return ir.Seq(args[1], args[2], ir.UnsetValue)
		}
	}
	return nil
}

// judgeFallback warns of a ?? that can only be replacing a 0 or a false.
func (p *pass) judgeFallback(e, value *ir.Expr) {
	if kinds := value.Type.Kinds; e.Doubt != nil && (kinds == ir.Number || kinds == ir.Bool) && value.Op != ir.OpConst && p.jumped[e.Label] == nil {
		id, message, hint := e.Doubt(value.Type)
		p.judge(e, id, message, hint)
	} else {
		p.acquit(e)
	}
}
