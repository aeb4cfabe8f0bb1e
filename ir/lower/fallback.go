package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// fallback is the ways out of the left side of ??.
type fallback struct {
	present, missing *ir.Label
	// spare is given the key of `key -> $tables.name ?? …` when there is no such table. It is nil
	// unless the pipe target is the whole left side.
	spare *ir.Label
}

// orDefault lowers `value ?? fallback`, which is piped if it is a pipe target.
func (l *lowerer) orDefault(n *parser.Default, piped bool) *ir.Expr {
	l.markHandled(n.Value)
	l.noteTested(n.Value)
	f := &fallback{present: &ir.Label{Name: "present"}, missing: &ir.Label{Name: "missing"}}
	last, isStage := lastPart(n.Value, piped)
	l.fallbacks[last] = f
	if piped && isTarget(n.Value) {
		f.spare = &ir.Label{Name: "no_table"}
	}
	doubt := l.checkDefault(n)
	left := l.within(func(p *place) { p.missing, p.watch = f.missing, &watch{exit: f.missing, drops: true} }, func() *ir.Expr {
		return l.branch(func() *ir.Expr {
			if piped {
				return l.stage(n.Value, f.missing)
			}
			return l.accessed(n.Value, f.missing)
		})
	})
	tested := labelled(f.missing, let("value", left, func(v *ir.Expr) *ir.Expr {
		switch n.Value.(type) {
		case *parser.Guard, *parser.Retry, *parser.Exists:
			return cond(is(v, ir.Invalid), nothing, jump(f.present, v))
		}
		if isStage && isTable(last) {
			return jump(f.present, v)
		}
		vacant := l.call(builtin.Vacant, n, v)
		vacant.Doubt, vacant.Label = doubt, f.missing
		if l.config.KeepZero {
			vacant = and(not(is(v, ir.Number|ir.Bool)), vacant)
		}
		return cond(vacant, nothing, jump(f.present, narrow(v, ir.OfKinds(ir.Valid))))
	}))
	other := l.branch(func() *ir.Expr { return l.fallback(n.Fallback) })
	if f.spare == nil {
		return labelled(f.present, seq(tested, other))
	}
	return labelled(f.present, letAll([]*ir.Expr{labelled(f.spare, seq(tested, unset)), other}, func(v []*ir.Expr) *ir.Expr {
		return cond(is(v[0], ir.Unset), v[1], l.spareTarget(n.Fallback, narrow(v[0], ir.AnyType), v[1]))
	}))
}

func (l *lowerer) fallback(n parser.Expr) *ir.Expr {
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
func (l *lowerer) targetOrSpare(n parser.Expr, f *fallback) *ir.Expr {
	chosen, absent := &ir.Label{Name: "table"}, &ir.Label{Name: "absent"}
	tested := let("target", l.accessed(n, absent), func(v *ir.Expr) *ir.Expr {
		if isNamedVariable(n) {
			return cond(is(v, ir.Invalid), nothing, jump(chosen, v))
		}
		return cond(or(is(v, ir.Closure), not(l.call(builtin.Vacant, n, v))), jump(chosen, v), nothing)
	})
	return labelled(chosen, seq(labelled(absent, tested), jump(f.spare, l.pipe.value)))
}

// spareTarget pipes the key into a fallback that can take it, and otherwise gives the fallback.
func (l *lowerer) spareTarget(at parser.Node, key, spare *ir.Expr) *ir.Expr {
	takesKey := or(is(spare, ir.Dict|ir.Ordered), and(is(spare, ir.List), is(key, ir.Number|ir.List)))
	dispatched := let("entry", l.call(builtin.Dispatch, at, spare, key, ir.BoolConst(true)), func(entry *ir.Expr) *ir.Expr {
		return cond(is(entry, ir.Unset), spare, narrow(entry, ir.AnyType))
	})
	return cond(is(spare, ir.Closure), l.callValue(at, ir.CallBare, spare, key), cond(takesKey, dispatched, spare))
}

// The halts of a missing method or annotation fall back from any depth, as in rill 0.20. That of
// a missing field does so only from code that is written on the left of ??.
var (
	missingInCallee = []string{"RILL_R007", "RILL_R008"}
	missingInBody   = []string{"RILL_R007", "RILL_R008", "RILL_R009"}
)

// missingWithin has a call on the left of ?? fall back if it halts with one of the codes.
func (l *lowerer) missingWithin(at parser.Node, call *ir.Expr, codes []string) *ir.Expr {
	if l.missing == nil {
		return call
	}
	var names []*ir.Expr
	for _, code := range codes {
		names = append(names, ir.GoStringConst(code))
	}
	return try(call, func(h *ir.Expr) *ir.Expr { return cond(l.takes(at, h, names), jump(l.missing, nothing), rethrow(h)) })
}
