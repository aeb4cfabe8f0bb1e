package ir

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

var (
	itemsParam   = BuiltinParam{Name: "items", Kinds: Iterable}
	seedParam    = BuiltinParam{Name: "seed", Kinds: Anything}
	bodyParam    = BuiltinParam{Name: "body", Kinds: Closure}
	optionsParam = BuiltinParam{Name: "options", Kinds: Dict | Unset, Options: fanOptions}
)

var collectionOperators = map[string]*Builtin{
	"seq":    {Name: "seq", Params: []BuiltinParam{itemsParam, bodyParam}},
	"fan":    {Name: "fan", Params: []BuiltinParam{itemsParam, bodyParam, optionsParam}},
	"filter": {Name: "filter", Params: []BuiltinParam{itemsParam, bodyParam, optionsParam}},
	"fold":   {Name: "fold", Params: []BuiltinParam{itemsParam, seedParam, bodyParam}},
	"acc":    {Name: "acc", Params: []BuiltinParam{itemsParam, seedParam, bodyParam}},
}

// applier lowers one run of an operator's body. The accumulator is nil except in fold and acc.
type applier func(item, accumulator *Expr) *Expr

// collectionOperator lowers seq, fan, filter, fold and acc to loops.
func (l *lowerer) collectionOperator(n *parser.Call, args []parser.Expr) *Expr {
	row := collectionOperators[n.Name]
	if slices.ContainsFunc(args, isSpread) {
		return l.foresee(n, "RILL_R001", n.Name+" takes no spread", "write its arguments out")
	}
	if len(args) < required(row, nil) || len(args) > len(row.Params) {
		return seq(seq(l.exprs(args)...), l.wrongCount(n, row, nil, len(args), true))
	}
	bodyAt := required(row, nil) - 1
	literal := l.inlinableBody(args[bodyAt], bodyAt == 2)
	if literal != nil {
		l.itemTypes[literal] = l.declaredItem(l.declaredType(args[0]))
	}
	if len(args) > bodyAt+1 {
		l.checkConcurrency(args[bodyAt+1])
	}
	values := []*Expr{unset, unset, unset}
	for i, arg := range args {
		if i != bodyAt || literal == nil {
			values[i] = l.expr(arg)
		}
	}
	return letAll(values, func(v []*Expr) *Expr {
		checks := append(l.checkArguments(n, row, v), l.access(n, v[0]))
		apply := func(item, accumulator *Expr) *Expr {
			return l.unwatched(func() *Expr { return l.inlineBody(literal, item, accumulator) })
		}
		if literal == nil {
			checks = append(checks, l.demand(args[bodyAt], v[bodyAt], Closure, "RILL_R040", "the body of "+n.Name))
			apply = func(item, accumulator *Expr) *Expr {
				if accumulator == nil {
					return l.callUnchecked(n, callPlain, v[bodyAt], item)
				}
				return l.callUnchecked(n, callFold, v[bodyAt], item, accumulator)
			}
		}
		source := l.expect(n, v[0], Iterable, "RILL_R002", "what "+n.Name+" goes over")
		return seq(seq(checks...), let("items", source, func(source *Expr) *Expr {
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

// inlinableBody gives the closure to lower in place for a body, or nil. The bare name of a
// function stands for a block that calls it.
func (l *lowerer) inlinableBody(body parser.Expr, folds bool) *parser.Closure {
	if call, ok := body.(*parser.Call); ok && !call.Parens && l.isFunctionName(call.Name) {
		body = &parser.Block{Span: call.Span, Statements: []parser.Expr{call}}
	}
	n := asClosure(body)
	if n == nil || len(n.Params) == 0 || requiredParams(n) > 1 && (!folds || n.Params[1].Name != "@") {
		return nil
	}
	return n
}

func (l *lowerer) inlineBody(n *parser.Closure, item, accumulator *Expr) *Expr {
	if accumulator == nil {
		return l.inline(n, l.mayTry, item)
	}
	return let("acc", accumulator, func(accumulator *Expr) *Expr {
		if len(n.Params) == 2 && n.Params[1].Name == "@" {
			return l.inline(n, l.mayTry, item, accumulator)
		}
		bound := l.bind("@", accumulator)
		return seq(bound, l.inline(n, l.mayTry, item))
	})
}

func (l *lowerer) each(n parser.Node, source *Expr, body func(item *Expr) *Expr) *Expr {
	item := &Var{Name: "item"}
	return l.counted(n, l.call(primMaxStepsOver, n, source), stepOver, func(step *Expr) *Expr {
		run := l.framed("step", func() *Expr { return body(get(item)) })
		return &Expr{Op: OpEach, Var: item, Site: l.site(n), Args: []*Expr{source, seq(step, run)}}
	})
}

func collect(site *Site, source *Expr, loop func(emit func(*Expr) *Expr) *Expr) *Expr {
	results := &Var{Name: "results"}
	body := loop(func(x *Expr) *Expr { return &Expr{Op: OpEmit, Var: results, Site: site, Args: []*Expr{x}} })
	capacity := &Expr{Op: OpPrim, Prim: primCapacity, Args: []*Expr{source}}
	return &Expr{Op: OpCollect, Var: results, Args: []*Expr{capacity, body}}
}

// mapLoop lowers seq, or with a seed, acc.
func (l *lowerer) mapLoop(n parser.Node, source, seed *Expr, apply applier) *Expr {
	state := &Var{Name: "acc", Mutable: true, loopState: true}
	loop := collect(l.site(n), source, func(emit func(*Expr) *Expr) *Expr {
		return l.breakable(n, func(*target) *Expr {
			return l.each(n, source, func(item *Expr) *Expr {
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

func (l *lowerer) foldLoop(n parser.Node, source, seed *Expr, appends bool, apply applier) *Expr {
	state := &Var{Name: "acc", Mutable: true, loopState: true}
	if appends {
		seed = &Expr{Op: OpPrim, Prim: primReserve, Var: state, Args: []*Expr{seed, l.call(primCapacity, n, source)}}
	}
	loop := l.within(func(p *place) { p.loop = noLoop }, func() *Expr {
		return l.each(n, source, func(item *Expr) *Expr { return set(state, apply(item, get(state))) })
	})
	return seq(set(state, seed), l.stoppingBreaks(n, loop), let("folded", get(state), func(v *Expr) *Expr { return v }))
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

func (l *lowerer) stoppingBreaks(at parser.Node, body *Expr) *Expr {
	stopped := try(body, func(h *Expr) *Expr { return rethrow(l.call(primStopBreak, at, h)) })
	stopped.only = &l.features.breaks
	return stopped
}

// fanOut lowers fan and filter. Whether they become a loop depends on the body's effects.
func (l *lowerer) fanOut(n *parser.Call, source, options *Expr, apply applier) *Expr {
	item := &Var{Name: "item"}
	filters := n.Name == "filter"
	body := l.lambda(item, nil, func() *Expr {
		value := l.stoppingBreaks(n, apply(get(item), nil))
		if filters {
			return l.demand(n, value, Bool, "RILL_R001", "the result of filter's body")
		}
		return value
	})
	return &Expr{Op: OpFan, Value: filters, Site: l.site(n), Args: []*Expr{source, options, body}}
}
