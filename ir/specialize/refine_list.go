package specialize

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// refineList reads and makes lists, tuples and ranges of known types.
func (p *pass) refineList(call *ir.Expr) *ir.Expr {
	args := call.Args
	switch call.Prim {
	case builtin.ListLiteral:
		return listLiteral(call)
	case builtin.ListAppend:
		return ir.Narrow(call, ir.Holding(ir.List, ir.Join(args[0].Type.Positions(), args[1].Type)))
	case builtin.ListConcat:
		return ir.Narrow(call, ir.Holding(ir.List, ir.Join(args[0].Type.Positions(), args[1].Type.Positions())))
	case builtin.SortByKeys:
		return ir.Narrow(call, args[0].Type)
	case builtin.HasIndex:
		return hasIndex(call.Prim, args[0], args[1])
	case builtin.AtIndex:
		return ir.OnValue(atIndex(call.Prim, args[0], args[1]), p.known)
	case builtin.Item:
		if args[0].Type.Kinds == ir.List || args[0].Type.Kinds == ir.Tuple && args[0].Type.Elements != nil {
			return atIndex(builtin.ItemAt, args[0], ir.NumberConst(args[1].Literal.Number))
		}
	case builtin.Unpack:
		if t := args[0].Type; t.Kinds == ir.Tuple && t.Elements != nil && len(t.Elements) == int(args[1].Literal.Number) {
			return ir.Seq(args[0], ir.Nothing)
		}
	case builtin.Slice:
		return slice(call)
	case builtin.NewRange:
		return p.hold(args, func(v []*ir.Expr) *ir.Expr { return p.newRange(call, v) })
	case builtin.Capacity:
		return builtin.CapacityFor(args[0])
	case builtin.MaxStepsOver:
		return builtin.LimitFor(args[0])
	}
	if call.Prim.Builtin == nil || call.Prim.Host != nil || len(args) == 0 || !args[0].Type.Kinds.Within(ir.List|ir.Tuple) {
		return nil
	}
	return p.refineListMethod(call)
}

func (p *pass) refineListMethod(call *ir.Expr) *ir.Expr {
	list := call.Args[0].Type
	checked := func(has *ir.Prim, index func(v []*ir.Expr) *ir.Expr, found, missing func(v []*ir.Expr) *ir.Expr) *ir.Expr {
		return p.hold(call.Args, func(v []*ir.Expr) *ir.Expr {
			return p.branch(hasIndex(has, v[0], index(v)), func() *ir.Expr { return found(v) }, func() *ir.Expr { return missing(v) })
		})
	}
	given := func(v []*ir.Expr) *ir.Expr { return v[1] }
	switch name := call.Prim.Builtin.Name; name {
	case "at":
		return checked(builtin.HasItem, given,
			func(v []*ir.Expr) *ir.Expr { return atIndex(builtin.ItemAt, v[0], v[1]) },
			func(v []*ir.Expr) *ir.Expr { return ir.Throw(builtin.OutOfRange, call.Site, v...) })
	case "head", "tail":
		if end := p.endOfListed(call, name == "tail"); end != nil {
			return end
		}
		end := ir.NumberConst(map[string]float64{"head": 0, "tail": -1}[name])
		return checked(builtin.HasIndex, func([]*ir.Expr) *ir.Expr { return end },
			func(v []*ir.Expr) *ir.Expr { return atIndex(builtin.AtIndex, v[0], end) },
			func([]*ir.Expr) *ir.Expr { return ir.Throw(builtin.NoEnds, call.Site) })
	case "put":
		// A list of one kind cannot come to be mixed, so only the position is left to check.
		if items := ir.Join(list.Positions(), call.Args[2].Type); list.Kinds == ir.List && call.Args[1].Type.Kinds == ir.Number && items.Uniform() {
			return checked(builtin.HasIndex, given, func(v []*ir.Expr) *ir.Expr {
				return ir.Narrow(ir.Call(builtin.ListWith, call.Site, v[0], position(v[1]), v[2]), ir.Holding(ir.List, items))
			}, func(v []*ir.Expr) *ir.Expr { return ir.Throw(builtin.NoPosition, call.Site, v[:2]...) })
		}
	case "remove":
		if at, known := call.Args[1].Number(); known && list.Kinds == ir.List && (at == 0 || at == -1) {
			bounds := map[float64][]*ir.Expr{0: {ir.NumberConst(1), builtin.ToEnd}, -1: {zero, call.Args[1]}}[at]
			return checked(builtin.HasIndex, given,
				func(v []*ir.Expr) *ir.Expr {
					return ir.Narrow(ir.Call(builtin.Sublist, nil, v[0], bounds[0], bounds[1]), list)
				},
				func(v []*ir.Expr) *ir.Expr { return ir.Throw(builtin.NoPosition, call.Site, v...) })
		}
	case "take", "skip":
		if list.Kinds == ir.List && call.Args[1].Type.Layout() == ir.Int {
			return p.hold(call.Args, func(v []*ir.Expr) *ir.Expr {
				bounds := map[string][]*ir.Expr{"take": {zero, v[1]}, "skip": {v[1], builtin.ToEnd}}[name]
				refused := ir.Seq(ir.Call(builtin.WithoutCalls(call.Prim), call.Site, emptyList, v[1]), ir.Unreachable)
				return p.branch(ir.Binary(v[1], "<", zero), func() *ir.Expr { return refused },
					func() *ir.Expr { return ir.Narrow(ir.Call(builtin.Sublist, nil, v[0], bounds[0], bounds[1]), list) })
			})
		}
	}
	return nil
}

var emptyList = listLiteral(ir.Call(builtin.ListLiteral, nil))

func listLiteral(call *ir.Expr) *ir.Expr {
	items := ir.NeverType
	for _, arg := range call.Args {
		items = ir.Join(items, arg.Type)
	}
	if items.Never() || items.Uniform() {
		call = ir.Call(builtin.UniformList, call.Site, call.Args...)
	}
	return ir.Narrow(call, ir.Holding(ir.List, items))
}

// position is an index as a float64 or an int64.
func position(index *ir.Expr) *ir.Expr {
	if index.Type.Layout() == ir.Boxed {
		return ir.Call(builtin.Nearest, nil, index)
	}
	return index
}

// element gives the place of a literal index in a tuple of known length, or -1. Known is false for any other.
func element(has *ir.Prim, whole, index *ir.Expr) (at int, known bool) {
	i, known := index.Number()
	count := float64(len(whole.Type.Elements))
	if !known || whole.Type.Kinds != ir.Tuple || count == 0 {
		return 0, false
	}
	if i < 0 && has == builtin.HasIndex {
		i += count
	}
	if i < 0 || i >= count || i != float64(int(i)) {
		return -1, true
	}
	return int(i), true
}

func hasIndex(has *ir.Prim, list, index *ir.Expr) *ir.Expr {
	if at, known := element(has, list, index); known {
		return ir.Seq(list, ir.BoolConst(at >= 0))
	}
	if list.Type.Positions().Never() {
		return ir.Seq(list, index, ir.BoolConst(false))
	}
	return ir.Call(has, nil, list, position(index))
}

func atIndex(read *ir.Prim, list, index *ir.Expr) *ir.Expr {
	if at, known := element(builtin.HasIndex, list, index); known && at >= 0 {
		return ir.Slot(list, at)
	}
	return ir.Narrow(ir.Call(read, nil, list, position(index)), list.Type.Positions())
}

// reserve gives the seed of a fold the capacity for what the fold will append to its state.
func (p *pass) reserve(state *ir.Var, seed, capacity *ir.Expr) *ir.Expr {
	if seed.Type.Kinds != ir.List || p.mode == Unoptimized {
		return seed
	}
	p.consulted[state] = true
	items := p.job.typeOf(state).Positions()
	return ir.Narrow(ir.Call(builtin.Reserve, nil, seed, capacity, ir.BoolConst(items.Kinds == ir.Number && !items.Numbers.Big)), seed.Type)
}

// slice drops the checks that the types of a slice's operands pass.
func slice(call *ir.Expr) *ir.Expr {
	of, bounds, step := call.Args[0], slices.Clone(call.Args[1:3]), call.Args[3]
	prims, ok := map[ir.Kinds][2]*ir.Prim{ir.List: {builtin.SliceList, builtin.Sublist}, ir.String: {builtin.SliceText, builtin.Substring}}[of.Type.Kinds]
	if !ok || !isUnset(step) || !(bounds[0].Type.Kinds | bounds[1].Type.Kinds).Within(ir.Number|ir.Unset) {
		return ir.Narrow(call, of.Type)
	}
	for i, absent := range []*ir.Expr{zero, builtin.ToEnd} {
		if isUnset(bounds[i]) {
			bounds[i] = absent
		} else if bounds[i].Type.Layout() != ir.Int {
			return ir.Narrow(ir.Call(prims[0], nil, call.Args[:3]...), of.Type)
		}
	}
	return ir.Narrow(ir.Call(prims[1], nil, of, bounds[0], bounds[1]), of.Type)
}

func isUnset(e *ir.Expr) bool { return e.Type.Kinds == ir.Unset && e.Pure() }

// newRange keeps the three numbers of a range in sight.
func (p *pass) newRange(call *ir.Expr, v []*ir.Expr) *ir.Expr {
	if isUnset(v[2]) {
		v[2] = ir.NumberConst(1)
	} else if v[2].Type.Kinds != ir.Number {
		return ir.Narrow(ir.Call(call.Prim, call.Site, v...), ir.Holding(ir.Iterator, ir.FloatType))
	}
	for i := range v {
		v[i] = position(v[i])
	}
	item := ir.Numeric(ir.InRange(v[0].Type.Numbers, v[1].Type.Numbers, v[2].Type.Numbers))
	t := ir.NewType(ir.Type{Kinds: ir.Iterator, Item: item, Range: typesOf(v)})
	return p.branch(ir.Binary(v[2], "==", zero), func() *ir.Expr { return ir.Throw(builtin.ZeroStep, call.Site) },
		func() *ir.Expr { return ir.Aggregate(t, v...) })
}
