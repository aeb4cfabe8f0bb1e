package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// In a REPL, a variable of the top level is not a Var, but two keys of the ir.Session: its value and its type lock.
// Any entry may have captured it or may yet, so nothing is assumed of it. It is set once its value is not Unset.

// beginSession makes the current scope the session's.
func (l *lowerer) beginSession(script *parser.Script) {
	l.session, l.sessionStart = l.scope, parser.Span{Start: script.Start, End: script.Start}
	for _, name := range l.config.Session.Names {
		l.declareInSession(name)
	}
}

// declareInSession declares a variable as if it had been captured before, and as if that may not have run.
func (l *lowerer) declareInSession(name string) {
	if l.session.Own(name) == nil {
		b := l.session.Declare(name)
		b.Captures, b.Conditional, b.Key = 2, false, name
	}
}

// provideForLaterEntries lets code that can outlive its entry see a variable that a later one captures.
func (l *lowerer) provideForLaterEntries(name string) {
	if l.session != nil && name != "@" && (l.fn != l.session.Func || !l.runsInOrderWith(l.session)) {
		l.declareInSession(name)
	}
}

func (l *lowerer) sessionCall(fn *ir.HostFunc, args ...*ir.Expr) *ir.Expr {
	return l.call(builtin.PrimOf(&fn.Builtin, fn), l.sessionStart, args...)
}

func lockKey(b *resolve.Binding) *ir.Expr { return text(b.Key + " lock") }

// load reads one of a binding's Vars.
func (l *lowerer) load(b *resolve.Binding, v *ir.Var) *ir.Expr {
	if b.Key == "" {
		return get(l.reach(b, v))
	}
	read := l.config.Session.Read
	switch v {
	case b.Lock:
		return l.sessionCall(read, lockKey(b))
	case b.IsSet:
		return let("kept", l.sessionCall(read, text(b.Key)), func(kept *ir.Expr) *ir.Expr { return not(is(kept, ir.Unset)) })
	}
	return narrow(l.sessionCall(read, text(b.Key)), ir.OfKinds(ir.Anything))
}

// store writes one of a binding's Vars.
func (l *lowerer) store(b *resolve.Binding, v *ir.Var, value *ir.Expr) *ir.Expr {
	switch {
	case b.Key == "":
		return set(l.reach(b, v), value)
	case v == b.IsSet:
		return nothing
	case v == b.Lock:
		return seq(l.sessionCall(l.config.Session.Write, lockKey(b), value), nothing)
	}
	return seq(l.sessionCall(l.config.Session.Write, text(b.Key), value), nothing)
}
