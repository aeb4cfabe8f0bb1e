package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// libraryLoop lowers one call of sum, group_by or their kin to the loop that a fold would be.
type libraryLoop struct {
	*lowerer
	at     *parser.Call
	source *ir.Expr
	// keyOf lowers the key or the test for an item, and what names its result in a message.
	keyOf func(item *ir.Expr) *ir.Expr
	what  string
}

func (l *lowerer) libraryLoop(n *parser.Call, row *ir.Builtin, piped bool) *ir.Expr {
	l.info.Call(row, nil, l.nameSite(n, n.Name))
	args := l.arguments(n, row, nil, n.Args, piped)
	if len(args) == 0 && required(row, nil) == 1 {
		args = []parser.Expr{&lowered{n.Extent(), let("source", l.implicitPipe(), func(v *ir.Expr) *ir.Expr {
			return cond(is(v, ir.Unset), l.wrongCount(n, row, nil, 0, false), v)
		})}}
	}
	if slices.ContainsFunc(args, isSpread) {
		return l.foresee(n, "RILL_R001", n.Name+" takes no spread", "give it the list itself, as in "+n.Name+"($items)")
	}
	if len(args) < required(row, nil) || len(args) > len(row.Params) {
		return seq(seq(l.exprs(args)...), l.wrongCount(n, row, nil, len(args), true))
	}
	var literal *parser.Closure
	if len(args) > 1 {
		literal = l.inlinableBody(args[1], false)
		if literal != nil {
			args = args[:1]
		}
	}
	return letAll(l.exprs(args), func(v []*ir.Expr) *ir.Expr {
		loop := &libraryLoop{lowerer: l, at: n, what: "the result of " + n.Name + "'s " + row.Params[1].Name}
		checks := []*ir.Expr{l.loopSource(n, v[0])}
		switch {
		case literal != nil:
			loop.keyOf = func(item *ir.Expr) *ir.Expr {
				return l.unwatched(func() *ir.Expr { return l.inlineBody(literal, item, nil) })
			}
		case len(v) > 1:
			checks = append(checks, l.expect(args[1], v[1], ir.Closure, builtin.BadInput, "the "+row.Params[1].Name+" of "+n.Name))
			loop.keyOf = func(item *ir.Expr) *ir.Expr { return l.callUnchecked(n, ir.CallPlain, v[1], item) }
		default:
			loop.keyOf, loop.what = func(item *ir.Expr) *ir.Expr { return item }, "each item of "+n.Name
		}
		return seq(seq(checks...), let("items", narrow(v[0], ir.OfKinds(ir.Iterable)), loop.over))
	})
}

func (l *lowerer) loopSource(n *parser.Call, source *ir.Expr) *ir.Expr {
	what := "what " + n.Name + " goes over must be a list or another source"
	check := cond(is(source, ir.Iterable), nothing, l.throw(n, builtin.WrongKind, ir.GoStringConst(builtin.BadInput), ir.GoStringConst(what), source))
	return l.doubted(check, n, builtin.BadInput, what, func(got ir.Kinds) string {
		if got == ir.Number && len(n.Args) > 1 {
			return "put the values in a list: " + n.Name + "(list[$a, $b])"
		}
		return ConversionHint(got, ir.Iterable)
	})
}

func (l *libraryLoop) over(source *ir.Expr) *ir.Expr {
	l.source = source
	switch l.at.Name {
	case "sum":
		return l.sum()
	case "min", "max":
		return l.extreme()
	case "count_by":
		return l.tallied(l.countBy)
	case "group_by":
		return l.tallied(l.groupBy)
	case "index_by":
		return l.tallied(l.indexBy)
	case "unique":
		return l.tallied(l.unique)
	}
	return l.search()
}

// steps runs body with each item and its key, which has one of the kinds.
func (l *libraryLoop) steps(kinds ir.Kinds, body func(item, key *ir.Expr) *ir.Expr) *ir.Expr {
	return l.stoppingBreaks(l.at, l.within(func(p *place) { p.loop = noLoop }, func() *ir.Expr {
		return l.each(l.at, l.source, func(item *ir.Expr) *ir.Expr {
			key := l.expect(l.at, l.keyOf(item), kinds, builtin.BadInput, l.what)
			return let("key", key, func(key *ir.Expr) *ir.Expr { return body(item, key) })
		})
	}))
}

// settled reads a loop's variable once the loop has ended.
func settled(state *ir.Var) *ir.Expr {
	return let(state.Name, get(state), func(v *ir.Expr) *ir.Expr { return v })
}

func (l *libraryLoop) sum() *ir.Expr {
	total := &ir.Var{Name: "total", Mutable: true, LoopState: true}
	loop := l.steps(ir.Number, func(_, key *ir.Expr) *ir.Expr {
		return set(total, l.checkFinite(l.at, operator("+", get(total), l.call(builtin.Nearest, l.at, key))))
	})
	return seq(set(total, ir.NumberConst(0)), loop, settled(total))
}

// orderable is the kinds that have an order.
const orderable = ir.Number | ir.String | ir.Tuple | ir.Datetime | ir.Duration

func (l *libraryLoop) extreme() *ir.Expr {
	found := &ir.Var{Name: "found", Mutable: true}
	best, bestKey := &ir.Var{Name: "best", Mutable: true}, &ir.Var{Name: "best_key", Mutable: true}
	loop := l.steps(orderable, func(item, key *ir.Expr) *ir.Expr {
		beats := let("best_key", get(bestKey), func(held *ir.Expr) *ir.Expr {
			a, b := key, held
			if l.at.Name == "max" {
				a, b = b, a
			}
			numbers := operator("<", narrow(a, ir.NumberType), narrow(b, ir.NumberType))
			return cond(and(is(a, ir.Number), is(b, ir.Number)), numbers, l.call(builtin.Precedes, l.at, a, b))
		})
		return when(or(not(get(found)), beats), seq(set(best, item), set(bestKey, key), set(found, ir.BoolConst(true))))
	})
	empty := l.fail(l.at, builtin.BadInput, l.at.Name+" needs at least one item, and its source is empty")
	return seq(set(found, ir.BoolConst(false)), &ir.Expr{Op: ir.OpDeclare, Var: best}, &ir.Expr{Op: ir.OpDeclare, Var: bestKey},
		loop, cond(get(found), settled(best), empty))
}

// search lowers find, some and every.
func (l *libraryLoop) search() *ir.Expr {
	done := &ir.Label{Name: "settled"}
	loop := l.steps(ir.Bool, func(item, passes *ir.Expr) *ir.Expr {
		switch l.at.Name {
		case "find":
			return when(passes, jump(done, item))
		case "some":
			return when(passes, jump(done, ir.BoolConst(true)))
		}
		return when(not(passes), jump(done, ir.BoolConst(false)))
	})
	if l.at.Name == "find" {
		return labelled(done, seq(loop, l.placed(l.at, l.call(builtin.Nil, l.at))))
	}
	return labelled(done, seq(loop, ir.BoolConst(l.at.Name == "every")))
}

func (l *libraryLoop) tallied(loop func(tally *ir.Expr) *ir.Expr) *ir.Expr {
	// As a mutable variable, it is made here and not where it is first read.
	tally := &ir.Var{Name: "tally", Mutable: true}
	return seq(set(tally, l.call(builtin.NewTally, l.at)), loop(get(tally)))
}

func (l *libraryLoop) countBy(tally *ir.Expr) *ir.Expr {
	loop := l.steps(ir.Scalars, func(_, key *ir.Expr) *ir.Expr { return l.call(builtin.TallyCount, l.at, tally, key) })
	return seq(loop, l.call(builtin.TallyCounts, l.at, tally))
}

func (l *libraryLoop) groupBy(tally *ir.Expr) *ir.Expr {
	return l.byKey(tally, builtin.TallyPlace, builtin.TallyGroups)
}

func (l *libraryLoop) indexBy(tally *ir.Expr) *ir.Expr {
	return l.byKey(tally, builtin.IndexKey, builtin.Indexed)
}

// byKey notes the key of each item while it collects them, and then has finish make a dict of the items.
func (l *libraryLoop) byKey(tally *ir.Expr, note, finish *ir.Prim) *ir.Expr {
	items := collect(l.site(l.at), l.source, func(emit func(*ir.Expr) *ir.Expr) *ir.Expr {
		return l.steps(ir.Scalars, func(item, key *ir.Expr) *ir.Expr {
			return seq(l.call(note, l.at, tally, key), emit(item))
		})
	})
	return let("placed", items, func(items *ir.Expr) *ir.Expr { return l.call(finish, l.at, tally, items) })
}

func (l *libraryLoop) unique(tally *ir.Expr) *ir.Expr {
	return collect(l.site(l.at), l.source, func(emit func(*ir.Expr) *ir.Expr) *ir.Expr {
		return l.steps(ir.Valid, func(item, key *ir.Expr) *ir.Expr {
			return when(l.call(builtin.TallyIsNew, l.at, tally, key), emit(item))
		})
	})
}
