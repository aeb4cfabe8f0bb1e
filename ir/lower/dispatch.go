package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// dispatchLiteral lowers `-> dict[…]` and `-> list[…]`. A ?? after one is only for no match.
func (l *lowerer) dispatchLiteral(n parser.Expr, miss *ir.Label) *ir.Expr {
	return l.within(func(p *place) {
		p.missing = nil
		if p.watch != nil && p.watch.drops {
			p.watch = nil
		}
	}, func() *ir.Expr {
		if dict, ok := n.(*parser.Dict); ok {
			return l.dispatchDict(dict, miss)
		}
		return l.found(l.call(builtin.DispatchList, n, l.expr(n), l.pipe.value, ir.BoolConst(miss != nil)), miss)
	})
}

// dispatchDict lowers `-> dict[…]`. Only the first entry that matches is evaluated.
func (l *lowerer) dispatchDict(n *parser.Dict, miss *ir.Label) *ir.Expr {
	piped, optional := l.pipe.value, ir.BoolConst(miss != nil)
	whole := func() *ir.Expr { return l.found(l.call(builtin.Dispatch, n, l.dict(n), piped, optional), miss) }
	const mostCompared = 12
	keys, plain := dispatchKeys(n)
	if keys == nil || plain && len(keys) > mostCompared {
		return whole()
	}
	first := cond(is(piped, ir.List), l.call(builtin.DispatchKey, n, piped), piped)
	compared := let("key", first, func(key *ir.Expr) *ir.Expr {
		chosen, ran := &ir.Label{Name: "dispatched"}, &ir.Label{Name: "ran"}
		var steps []*ir.Expr
		for i, entry := range n.Entries {
			matches := ir.BoolConst(false)
			for _, candidate := range keys[i] {
				matches = or(matches, l.call(builtin.SameKey, n, key, ir.Const(candidate)))
			}
			if block, ok := entry.Value.(*parser.Block); ok {
				steps = append(steps, when(matches, jump(ran, l.dispatchedBlock(n, block, key))))
			} else {
				steps = append(steps, when(matches, jump(chosen, l.scoped(func() *ir.Expr { return l.expr(entry.Value) }))))
			}
		}
		unmatched := l.throw(n, builtin.NoMatch, key)
		if miss != nil {
			unmatched = jump(miss, nothing)
		}
		return labelled(ran, let("entry", labelled(chosen, seq(append(steps, unmatched)...)), func(entry *ir.Expr) *ir.Expr {
			further := l.found(l.call(builtin.Dispatched, n, entry, piped, optional), miss)
			return cond(or(is(entry, ir.Closure), is(piped, ir.List)), further, entry)
		}))
	})
	if plain {
		return cond(is(piped, ir.List), whole(), compared)
	}
	return compared
}

// dispatchedBlock runs an entry's block in place. Only the last key of a path can be given to one.
func (l *lowerer) dispatchedBlock(n *parser.Dict, block *parser.Block, key *ir.Expr) *ir.Expr {
	piped := l.pipe.value
	goesOn := and(is(piped, ir.List), operator(">", l.call(builtin.Len, n, piped), ir.NumberConst(1)))
	return seq(when(goesOn, l.throw(n, builtin.NoArgument, ir.GoStringConst("$"))), l.inline(asClosure(block), l.mayTry, key))
}

// dispatchKeys gives each entry's keys if all are literals, and tells whether building the whole
// dict is as good: its keys are distinct and its values are literal data.
func dispatchKeys(n *parser.Dict) (keys [][]ir.Literal, plain bool) {
	plain = true
	seen := map[ir.Literal]bool{}
	for _, entry := range n.Entries {
		literal := literalKeys(entry.Key)
		if literal == nil {
			return nil, false
		}
		for _, key := range literal {
			plain, seen[key] = plain && !seen[key], true
		}
		keys, plain = append(keys, literal), plain && isLiteralData(entry.Value)
	}
	return keys, plain
}

func isLiteralData(n parser.Expr) bool {
	literal := true
	parser.Walk(n, func(part parser.Node) bool {
		switch part.(type) {
		case *parser.Number, *parser.Bool, *parser.String, *parser.Sequence, *parser.Dict:
		default:
			literal = false
		}
		return literal
	})
	return literal
}
