package ir

import "github.com/rillc/rillc/parser"

// dispatchLiteral lowers `-> dict[…]` and `-> list[…]`. A ?? after one is only for no match.
func (l *lowerer) dispatchLiteral(n parser.Expr, miss *Label) *Expr {
	return l.within(func(p *place) {
		if p.missing = nil; p.watch != nil && p.watch.drops {
			p.watch = nil
		}
	}, func() *Expr {
		if dict, ok := n.(*parser.Dict); ok {
			return l.dispatchDict(dict, miss)
		}
		return l.found(l.call(primDispatchList, n, l.expr(n), l.pipe.value, constant(miss != nil)), miss)
	})
}

// dispatchDict lowers `-> dict[…]`. Only the first entry that matches is evaluated.
func (l *lowerer) dispatchDict(n *parser.Dict, miss *Label) *Expr {
	piped, optional := l.pipe.value, constant(miss != nil)
	whole := func() *Expr { return l.found(l.call(primDispatch, n, l.dict(n), piped, optional), miss) }
	const mostCompared = 12
	keys, plain := dispatchKeys(n)
	if keys == nil || plain && len(keys) > mostCompared {
		return whole()
	}
	first := cond(is(piped, List), l.call(primDispatchKey, n, piped), piped)
	compared := let("key", first, func(key *Expr) *Expr {
		chosen, ran := &Label{"dispatched"}, &Label{"ran"}
		var steps []*Expr
		for i, entry := range n.Entries {
			matches := constant(false)
			for _, candidate := range keys[i] {
				matches = or(matches, l.call(primSameKey, n, key, constant(candidate)))
			}
			if block, ok := entry.Value.(*parser.Block); ok {
				steps = append(steps, when(matches, jump(ran, l.dispatchedBlock(n, block, key))))
			} else {
				steps = append(steps, when(matches, jump(chosen, l.scoped(func() *Expr { return l.expr(entry.Value) }))))
			}
		}
		unmatched := l.throw(n, primNoMatch, key)
		if miss != nil {
			unmatched = jump(miss, nothing)
		}
		return labelled(ran, let("entry", labelled(chosen, seq(append(steps, unmatched)...)), func(entry *Expr) *Expr {
			further := l.found(l.call(primDispatched, n, entry, piped, optional), miss)
			return cond(or(is(entry, Closure), is(piped, List)), further, entry)
		}))
	})
	if plain {
		return cond(is(piped, List), whole(), compared)
	}
	return compared
}

// dispatchedBlock runs an entry's block in place. Only the last key of a path can be given to one.
func (l *lowerer) dispatchedBlock(n *parser.Dict, block *parser.Block, key *Expr) *Expr {
	piped := l.pipe.value
	goesOn := and(is(piped, List), operator(">", l.call(primCount, n, piped), constant(1.0)))
	return seq(when(goesOn, l.throw(n, primNoArgument, goValue("$"))), l.inline(asClosure(block), l.mayTry, key))
}

// dispatchKeys gives each entry's keys if all are literals, and tells whether building the whole
// dict is as good: its keys are distinct and its values are literal data.
func dispatchKeys(n *parser.Dict) (keys [][]any, plain bool) {
	plain = true
	seen := map[any]bool{}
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
