package lower

import (
	"fmt"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

func (l *lowerer) tick() int {
	l.clock++
	return l.clock
}

// scoped lowers body in a new scope.
func (l *lowerer) scoped(body func() *ir.Expr) *ir.Expr {
	l.scopes[l.fn]++
	s := &resolve.Scope{ID: hash(fmt.Sprint(l.fn.Name, l.fn.Fingerprint, l.scopes[l.fn])), Parent: l.scope, Func: l.fn, Frame: l.frame}
	l.scope = s
	result := body()
	l.scope = s.Parent
	var steps []*ir.Expr
	for _, b := range s.Bindings {
		if b.Key != "" {
			continue
		}
		if b.Conditional {
			steps = append(steps, &ir.Expr{Op: ir.OpDeclare, Var: b.Value}, set(b.IsSet, ir.BoolConst(false)))
		}
		if b.Lock.Mutable {
			steps = append(steps, set(b.Lock, unset))
		}
	}
	if steps == nil {
		return result
	}
	return seq(append(steps, result)...)
}

// framed lowers a body that runs more than once, so that each run's closures get fresh variables.
func (l *lowerer) framed(name string, body func() *ir.Expr) *ir.Expr {
	outer := l.frame
	frame := &ir.Frame{Name: name, Parent: outer}
	l.frame = frame
	result := l.scoped(body)
	l.frame = outer
	return &ir.Expr{Op: ir.OpFrame, Frame: frame, Args: []*ir.Expr{result}}
}

// branch lowers an expression that may be skipped or left early, in the current scope.
func (l *lowerer) branch(body func() *ir.Expr) *ir.Expr {
	l.scope.Branches++
	defer func() { l.scope.Branches-- }()
	return body()
}

// candidates lists what a name may mean here.
func (l *lowerer) candidates(name string) []resolve.Candidate {
	return l.scope.Candidates(name, l.clock+1)
}

// runsInOrderWith tells whether the code here runs at its place among the statements of a scope,
// rather than later, as the body of a stream does.
func (l *lowerer) runsInOrderWith(s *resolve.Scope) bool {
	for frame := l.frame; frame != s.Frame; frame = frame.Parent {
		if frame.Name == lambdaFrame {
			return false
		}
	}
	return true
}

// reach gives one of a binding's Vars, moving it to a frame if another function uses it.
func (l *lowerer) reach(b *resolve.Binding, v *ir.Var) *ir.Var {
	if b.Scope.Func != l.fn {
		v.Frame = b.Scope.Frame
	}
	return v
}

// variable reads $name, or gives the result of missing if it has no value.
func (l *lowerer) variable(name string, missing func(known bool) *ir.Expr) *ir.Expr {
	l.provideForLaterEntries(name)
	found := l.candidates(name)
	var result *ir.Expr
	if len(found) == 0 || !found[len(found)-1].Certain {
		result = missing(len(found) > 0)
	}
	for _, c := range slices.Backward(found) {
		c.Read = true
		value := l.load(c.Binding, c.Value)
		l.noteRead(c, value)
		if c.Certain {
			result = value
		} else {
			result = cond(l.load(c.Binding, c.IsSet), value, result)
		}
	}
	return result
}

// bind gives a parameter its value. Unlike a capture, it may hide an outer variable.
func (l *lowerer) bind(name string, value *ir.Expr) *ir.Expr {
	b := l.scope.Declare(name)
	b.SetAt = l.tick()
	b.Captures++
	b.Value.Mutable = b.Captures > 1
	return set(b.Value, value)
}

// capture lowers `value => $name`, where value may be read any number of times.
func (l *lowerer) capture(n *parser.Capture, value *ir.Expr) *ir.Expr {
	l.provideForLaterEntries(n.Name)
	if l.scope == l.session {
		l.declareInSession(n.Name)
	}
	steps := l.forbidShadowing(n)
	b := l.scope.Declare(n.Name)
	name, typ := ir.GoStringConst(n.Name), l.spelledOut(n.Type)
	l.info.Define(b, n.Name, l.nameSite(n, "$"+n.Name))
	delete(l.spelled, b)
	value = l.noted(l.nameSite(n, "$"+n.Name), value)
	b.Captures++
	if b.Captures > 1 {
		b.Value.Mutable, b.Value.Literal, b.Lock.Mutable = true, nil, true
		old := l.load(b, b.Value)
		if b.SetAt == 0 {
			old = cond(l.load(b, b.IsSet), old, unset)
		}
		steps = append(steps, l.store(b, b.Lock, l.call(builtin.Relock, n, l.load(b, b.Lock), old, value, name)))
	}
	if n.Type != nil {
		steps = append(steps, let("type", l.typeValue(typ), func(lock *ir.Expr) *ir.Expr {
			fit := unlessProven(value, typ, l.call(builtin.FitCapture, n, value, lock, name), nothing)
			if b.Key != "" { // Only the run can tell whether this capture is the first.
				return seq(fit, when(not(l.load(b, b.IsSet)), l.store(b, b.Lock, lock)))
			}
			if b.Captures > 1 {
				return fit
			}
			b.Lock.Mutable = true
			return seq(fit, set(l.reach(b, b.Lock), lock))
		}))
		value = narrow(value, ir.Join(shownBy(typ), ir.OfKinds(ir.Invalid)))
	}
	if l.scope.Branches == 0 && b.SetAt == 0 {
		b.SetAt = l.tick()
	}
	return seq(append(steps, l.noteWrite(n, b, l.store(b, b.Value, value)), l.store(b, b.IsSet, ir.BoolConst(true)))...)
}

// forbidShadowing halts a capture whose name an outer scope has given a value.
func (l *lowerer) forbidShadowing(n *parser.Capture) []*ir.Expr {
	var steps []*ir.Expr
	message := "$" + n.Name + " belongs to an outer scope, and cannot be captured again here"
	for _, outer := range l.candidates(n.Name) {
		switch {
		case outer.Scope == l.scope:
		case outer.Certain:
			l.info.Clash(*l.site(n))
			l.warn(n, "RILL-R001", message, "use another name; a loop carries its state in $, and fold in $@")
			steps = append(steps, l.fail(n, "RILL_R001", message))
		default:
			l.info.Clash(*l.site(n))
			steps = append(steps, when(l.load(outer.Binding, outer.IsSet), l.fail(n, "RILL_R001", message)))
		}
	}
	return steps
}
