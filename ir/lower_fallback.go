package ir

import "github.com/rillc/rillc/parser"

// fallback is the ways out of the left side of ??.
type fallback struct {
	present, missing *Label
	// spare is given the key of `key -> $tables.name ?? …` when there is no such table. It is nil
	// unless the pipe target is the whole left side.
	spare *Label
}

// orDefault lowers `value ?? fallback`, which is piped if it is a pipe target.
func (l *lowerer) orDefault(n *parser.Default, piped bool) *Expr {
	l.markHandled(n.Value)
	l.noteTested(n.Value)
	f := &fallback{present: &Label{"present"}, missing: &Label{"missing"}}
	last, isStage := lastPart(n.Value, piped)
	if l.fallbacks[last] = f; piped && isTarget(n.Value) {
		f.spare = &Label{"no_table"}
	}
	doubt := l.checkDefault(n)
	left := l.within(func(p *place) { p.missing, p.watch = f.missing, &watch{exit: f.missing, drops: true} }, func() *Expr {
		return l.branch(func() *Expr {
			if piped {
				return l.stage(n.Value, f.missing)
			}
			return l.accessed(n.Value, f.missing)
		})
	})
	tested := labelled(f.missing, let("value", left, func(v *Expr) *Expr {
		switch n.Value.(type) {
		case *parser.Guard, *parser.Retry, *parser.Exists:
			return cond(is(v, Invalid), nothing, jump(f.present, v))
		}
		if isStage && isTable(last) {
			return jump(f.present, v)
		}
		vacant := l.call(primVacant, n, v)
		vacant.doubt, vacant.Label = doubt, f.missing
		if l.config.KeepZero {
			vacant = and(not(is(v, Number|Bool)), vacant)
		}
		return cond(vacant, nothing, jump(f.present, narrow(v, validType)))
	}))
	other := l.branch(func() *Expr { return l.fallback(n.Fallback) })
	if f.spare == nil {
		return labelled(f.present, seq(tested, other))
	}
	return labelled(f.present, letAll([]*Expr{labelled(f.spare, seq(tested, unset)), other}, func(v []*Expr) *Expr {
		return cond(is(v[0], Unset), v[1], l.spareTarget(n.Fallback, narrow(v[0], anyType), v[1]))
	}))
}

func (l *lowerer) fallback(n parser.Expr) *Expr {
	if _, ok := n.(*parser.Block); ok {
		return l.body(n)
	}
	return l.expr(n)
}

// lastPart gives the syntax that n takes its value from, and whether that is a pipe target.
func lastPart(n parser.Expr, piped bool) (parser.Expr, bool) {
	switch n := n.(type) {
	case *parser.Group:
		return lastPart(n.Inner, false)
	case *parser.Chain:
		for i := len(n.Stages) - 1; i >= 0; i-- {
			if _, captures := n.Stages[i].(*parser.Capture); !captures {
				return lastPart(n.Stages[i], true)
			}
		}
		return lastPart(n.Head, false)
	}
	return n, piped
}

// isTable tells whether a pipe target is a literal that is dispatched on.
func isTable(n parser.Expr) bool {
	switch n := n.(type) {
	case *parser.Dict:
		return !n.Ordered
	case *parser.Sequence:
		return !n.Tuple
	}
	return false
}

// isTarget tells whether a pipe target names a value to pipe into, rather than a part of $.
func isTarget(n parser.Expr) bool {
	switch n.(type) {
	case *parser.Variable, *parser.Member, *parser.Index, *parser.Computed, *parser.Alternatives:
		return !startsAtPipe(n)
	}
	return false
}

// targetOrSpare evaluates a pipe target, and leaves for the fallback's if it is missing or empty.
// An empty variable is a table like any other.
func (l *lowerer) targetOrSpare(n parser.Expr, f *fallback) *Expr {
	chosen, absent := &Label{"table"}, &Label{"absent"}
	tested := let("target", l.accessed(n, absent), func(v *Expr) *Expr {
		if isNamedVariable(n) {
			return cond(is(v, Invalid), nothing, jump(chosen, v))
		}
		return cond(or(is(v, Closure), not(l.call(primVacant, n, v))), jump(chosen, v), nothing)
	})
	return labelled(chosen, seq(labelled(absent, tested), jump(f.spare, l.pipe.value)))
}

// spareTarget pipes the key into a fallback that can take it, and otherwise gives the fallback.
func (l *lowerer) spareTarget(at parser.Node, key, spare *Expr) *Expr {
	takesKey := or(is(spare, Dict|Ordered), and(is(spare, List), is(key, Number|List)))
	dispatched := let("entry", l.call(primDispatch, at, spare, key, constant(true)), func(entry *Expr) *Expr {
		return cond(is(entry, Unset), spare, narrow(entry, anyType))
	})
	return cond(is(spare, Closure), l.callValue(at, callBare, spare, key), cond(takesKey, dispatched, spare))
}

// The halts of a missing method or annotation fall back from any depth, as in rill 0.20. That of
// a missing field does so only from code that is written on the left of ??.
var (
	missingInCallee = []string{"RILL_R007", "RILL_R008"}
	missingInBody   = []string{"RILL_R007", "RILL_R008", "RILL_R009"}
)

// missingWithin has a call on the left of ?? fall back if it halts with one of the codes.
func (l *lowerer) missingWithin(at parser.Node, call *Expr, codes []string) *Expr {
	if l.missing == nil {
		return call
	}
	var names []*Expr
	for _, code := range codes {
		names = append(names, goValue(code))
	}
	return try(call, func(h *Expr) *Expr { return cond(l.takes(at, h, names), jump(l.missing, nothing), rethrow(h)) })
}
