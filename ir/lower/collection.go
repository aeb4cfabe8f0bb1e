package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

var (
	itemsParam   = ir.BuiltinParam{Name: "items", Kinds: ir.Iterable}
	seedParam    = ir.BuiltinParam{Name: "seed", Kinds: ir.Anything}
	bodyParam    = ir.BuiltinParam{Name: "body", Kinds: ir.Closure}
	optionsParam = ir.BuiltinParam{Name: "options", Kinds: ir.Dict | ir.Unset, Options: builtin.FanOptions}
)

var collectionOperators = map[string]*ir.Builtin{
	"seq":    {Name: "seq", Params: []ir.BuiltinParam{itemsParam, bodyParam}},
	"fan":    {Name: "fan", Params: []ir.BuiltinParam{itemsParam, bodyParam, optionsParam}},
	"filter": {Name: "filter", Params: []ir.BuiltinParam{itemsParam, bodyParam, optionsParam}},
	"fold":   {Name: "fold", Params: []ir.BuiltinParam{itemsParam, seedParam, bodyParam}},
	"acc":    {Name: "acc", Params: []ir.BuiltinParam{itemsParam, seedParam, bodyParam}},
}

// applier lowers one run of an operator's body. The accumulator is nil except in fold and acc.
type applier func(item, accumulator *ir.Expr) *ir.Expr

// collectionOperator lowers seq, fan, filter, fold and acc to loops.
func (l *lowerer) collectionOperator(n *parser.Call, args []parser.Expr) *ir.Expr {
	row := collectionOperators[n.Name]
	l.info.Call(row, nil, l.nameSite(n, n.Name))
	if slices.ContainsFunc(args, isSpread) {
		return l.foresee(n, "RILL_R001", n.Name+" takes no spread", "write its arguments out")
	}
	if len(args) < required(row, nil) || len(args) > len(row.Params) {
		return seq(seq(l.exprs(args)...), l.wrongCount(n, row, nil, len(args), true))
	}
	bodyAt := required(row, nil) - 1
	literal := l.inlinableBody(args[bodyAt], bodyAt == 2)
	if len(args) > bodyAt+1 {
		l.checkConcurrency(args[bodyAt+1])
	}
	values := []*ir.Expr{unset, unset, unset}
	for i, arg := range args {
		if i != bodyAt || literal == nil {
			values[i] = l.expr(arg)
		}
	}
	return letAll(values, func(v []*ir.Expr) *ir.Expr {
		checks := append(l.checkArguments(n, row, v), l.access(n, v[0]))
		apply := func(item, accumulator *ir.Expr) *ir.Expr {
			return l.unwatched(func() *ir.Expr { return l.inlineBody(literal, item, accumulator) })
		}
		if literal == nil {
			checks = append(checks, l.demand(args[bodyAt], v[bodyAt], ir.Closure, "RILL_R040", "the body of "+n.Name))
			apply = func(item, accumulator *ir.Expr) *ir.Expr {
				if accumulator == nil {
					return l.callUnchecked(n, ir.CallPlain, v[bodyAt], item)
				}
				return l.callUnchecked(n, ir.CallFold, v[bodyAt], item, accumulator)
			}
		}
		source := l.expect(n, v[0], ir.Iterable, "RILL_R002", "what "+n.Name+" goes over")
		return seq(seq(checks...), let("items", source, func(source *ir.Expr) *ir.Expr {
			switch n.Name {
			case "seq":
				return l.mapLoop(n, source, nil, apply)
			case "acc":
				return l.mapLoop(n, source, v[1], apply)
			case "fold":
				return l.foldLoop(n, source, v[1], appendsToAccumulator(literal), apply)
			}
			return l.fanOut(n, source, v[2], apply)
		}))
	})
}

// blockForName gives a block that calls a function, for a body that is its bare name.
func (l *lowerer) blockForName(body parser.Expr) parser.Expr {
	if call, ok := body.(*parser.Call); ok && !call.Parens && l.isFunctionName(call.Name) {
		return &parser.Block{Span: call.Span, Statements: []parser.Expr{call}}
	}
	return body
}

// inlinableBody gives the closure to lower in place for a body, or nil.
func (l *lowerer) inlinableBody(body parser.Expr, folds bool) *parser.Closure {
	n := asClosure(l.blockForName(body))
	if n == nil || len(n.Params) == 0 || requiredParams(n) > 1 && (!folds || n.Params[1].Name != "@") {
		return nil
	}
	return n
}

func (l *lowerer) inlineBody(n *parser.Closure, item, accumulator *ir.Expr) *ir.Expr {
	if accumulator == nil {
		return l.inline(n, l.mayTry, item)
	}
	return let("acc", accumulator, func(accumulator *ir.Expr) *ir.Expr {
		if len(n.Params) == 2 && n.Params[1].Name == "@" {
			return l.inline(n, l.mayTry, item, accumulator)
		}
		bound := l.bind("@", accumulator)
		return seq(bound, l.inline(n, l.mayTry, item))
	})
}

func (l *lowerer) each(n parser.Node, source *ir.Expr, body func(item *ir.Expr) *ir.Expr) *ir.Expr {
	item := &ir.Var{Name: "item"}
	return l.counted(n, l.call(builtin.MaxStepsOver, n, source), builtin.StepOver, func(step *ir.Expr) *ir.Expr {
		run := l.framed("step", func() *ir.Expr { return body(get(item)) })
		return &ir.Expr{Op: ir.OpEach, Var: item, Site: l.site(n), Args: []*ir.Expr{source, seq(step, run)}}
	})
}

func collect(site *ir.Site, source *ir.Expr, loop func(emit func(*ir.Expr) *ir.Expr) *ir.Expr) *ir.Expr {
	results := &ir.Var{Name: "results"}
	body := loop(func(x *ir.Expr) *ir.Expr {
		return &ir.Expr{Op: ir.OpEmit, Var: results, Site: site, Args: []*ir.Expr{x}}
	})
	capacity := &ir.Expr{Op: ir.OpPrim, Prim: builtin.Capacity, Args: []*ir.Expr{source}}
	return &ir.Expr{Op: ir.OpCollect, Var: results, Args: []*ir.Expr{capacity, body}}
}

// mapLoop lowers seq, or with a seed, acc.
func (l *lowerer) mapLoop(n parser.Node, source, seed *ir.Expr, apply applier) *ir.Expr {
	state := &ir.Var{Name: "acc", Mutable: true, LoopState: true}
	loop := collect(l.site(n), source, func(emit func(*ir.Expr) *ir.Expr) *ir.Expr {
		return l.breakable(n, func(*target) *ir.Expr {
			return l.each(n, source, func(item *ir.Expr) *ir.Expr {
				if seed == nil {
					return emit(apply(item, nil))
				}
				return seq(set(state, apply(item, get(state))), emit(get(state)))
			})
		})
	})
	if seed == nil {
		return loop
	}
	return seq(set(state, seed), loop)
}

func (l *lowerer) foldLoop(n parser.Node, source, seed *ir.Expr, appends bool, apply applier) *ir.Expr {
	state := &ir.Var{Name: "acc", Mutable: true, LoopState: true}
	if appends {
		seed = &ir.Expr{Op: ir.OpPrim, Prim: builtin.Reserve, Var: state, Args: []*ir.Expr{seed, l.call(builtin.Capacity, n, source)}}
	}
	loop := l.within(func(p *place) { p.loop = noLoop }, func() *ir.Expr {
		return l.each(n, source, func(item *ir.Expr) *ir.Expr { return set(state, apply(item, get(state))) })
	})
	return seq(set(state, seed), l.stoppingBreaks(n, loop), let("folded", get(state), func(v *ir.Expr) *ir.Expr { return v }))
}

// appendsToAccumulator tells whether a fold's body ends in list[...$@, item].
func appendsToAccumulator(body *parser.Closure) bool {
	if body == nil {
		return false
	}
	last := body.Body
	if block, ok := last.(*parser.Block); ok && len(block.Statements) > 0 {
		last = block.Statements[len(block.Statements)-1]
	}
	if group, ok := last.(*parser.Group); ok {
		last = group.Inner
	}
	list, ok := last.(*parser.Sequence)
	if !ok || list.Tuple || len(list.Elements) != 2 || !isSpread(list.Elements[0]) || isSpread(list.Elements[1]) {
		return false
	}
	spread, ok := list.Elements[0].(*parser.Spread).Value.(*parser.Variable)
	return ok && spread.Name == "@"
}

func (l *lowerer) stoppingBreaks(at parser.Node, body *ir.Expr) *ir.Expr {
	stopped := try(body, func(h *ir.Expr) *ir.Expr { return rethrow(l.call(builtin.StopBreak, at, h)) })
	stopped.Only = &l.features.Breaks
	return stopped
}

// fanOut lowers fan and filter. Whether they become a loop depends on the body's effects.
func (l *lowerer) fanOut(n *parser.Call, source, options *ir.Expr, apply applier) *ir.Expr {
	item := &ir.Var{Name: "item"}
	filters := n.Name == "filter"
	body := l.lambda(item, nil, func() *ir.Expr {
		value := l.stoppingBreaks(n, apply(get(item), nil))
		if filters {
			return l.demand(n, value, ir.Bool, "RILL_R001", "the result of filter's body")
		}
		return value
	})
	op := ir.OpFan
	if filters {
		op = ir.OpFilter
	}
	return &ir.Expr{Op: op, Site: l.site(n), Args: []*ir.Expr{source, options, body}}
}

// sortList finds the keys of a list in a loop, so that a known closure is called directly.
func (l *lowerer) sortList(at parser.Node, list, key *ir.Expr) *ir.Expr {
	item := &ir.Var{Name: "item"}
	keys := collect(l.site(at), list, func(emit func(*ir.Expr) *ir.Expr) *ir.Expr {
		step := let("key", l.stoppingBreaks(at, l.callValue(at, ir.CallBare, key, get(item))), func(v *ir.Expr) *ir.Expr {
			return cond(is(v, ir.Invalid), l.throw(at, builtin.NoSortKey, v), emit(v))
		})
		return &ir.Expr{Op: ir.OpEach, Var: item, Site: l.site(at), Args: []*ir.Expr{list, seq(l.call(builtin.Poll, at), step)}}
	})
	return l.call(builtin.SortByKeys, at, list, keys)
}
