package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// watch is an expression whose failure the script looks at. A host call that fails in it does
// not halt, but ends it with an invalid value.
type watch struct {
	exit *ir.Label
	// tested is set on the watch of a capture, and says whether anything tests the variable.
	tested *bool
	drops  bool // the exit takes no value
	used   bool
	// input holds the value of before, the earlier stages of its pipe, whose captures must outlive it.
	input  *ir.Var
	before *ir.Expr
}

// unwatched lowers code whose failures and missing fields do not concern the code around it.
func (l *lowerer) unwatched(body func() *ir.Expr) *ir.Expr {
	return l.within(func(p *place) { p.missing, p.watch = nil, nil }, body)
}

// watching lowers a part of what w watches, which a failure may leave early.
func (l *lowerer) watching(w *watch, body func() *ir.Expr) *ir.Expr {
	if w == nil || len(l.config.Hosts) == 0 {
		return body()
	}
	return l.within(func(p *place) { p.watch = w }, func() *ir.Expr { return l.branch(body) })
}

// after starts the watch once x has been evaluated, and gives the value of x.
func (w *watch) after(x *ir.Expr) *ir.Expr {
	if w == nil {
		return x
	}
	w.input, w.before = &ir.Var{Name: "piped"}, x
	return get(w.input)
}

// end gives the value of x, or the failure that ended it.
func (w *watch) end(x *ir.Expr) *ir.Expr {
	if w != nil && w.used {
		x = labelled(w.exit, x)
	}
	if w == nil || w.input == nil {
		return x
	}
	return &ir.Expr{Op: ir.OpLet, Var: w.input, Args: []*ir.Expr{w.before, x}}
}

// watchFor gives the watch of what is piped into these stages, up to the first that captures or
// tests it. It is nil if that is no concern of theirs.
func (l *lowerer) watchFor(stages []parser.Expr) *watch {
	for i, stage := range stages {
		_, captures := stage.(*parser.Capture)
		switch {
		case len(l.config.Hosts) == 0:
			return nil
		case testsPipe(stage), captures && i+1 < len(stages) && testsPipe(stages[i+1]):
			return &watch{exit: &ir.Label{Name: "failed"}}
		case captures && (l.watch == nil || l.watch.tested != nil):
			return &watch{exit: &ir.Label{Name: "failed"}, tested: new(bool)}
		case endsWatch(stage):
			return nil
		}
	}
	return nil
}

// endsWatch tells whether no failure before a stage may skip it.
func endsWatch(stage parser.Expr) bool {
	switch stage.(type) {
	case *parser.Capture, *parser.Destruct:
		return true
	}
	return testsPipe(stage)
}

// testsPipe tells whether the first thing that a stage does is to test $ with .!, .? or ??.
func testsPipe(n parser.Expr) bool {
	var tested parser.Expr
	switch n := n.(type) {
	case *parser.Probe:
		tested = n.Receiver
	case *parser.Exists:
		tested = n.Receiver
	case *parser.Default:
		tested = n.Value
	case *parser.Conditional:
		return testsPipe(n.Condition)
	}
	v, ok := tested.(*parser.Variable)
	return ok && v.Name == "$"
}

// noteTested records that n is tested for failure, if it is a variable. Straight code tests the
// latest capture; a closure may test any.
func (l *lowerer) noteTested(n parser.Expr) {
	switch n := n.(type) {
	case *parser.Group:
		l.noteTested(n.Inner)
	case *parser.Variable:
		for _, c := range l.candidates(n.Name) {
			for i, w := range l.watches[c.Binding] {
				if w != nil && w.tested != nil && (i == len(l.watches[c.Binding])-1 || l.fn.IsClosure && l.fn != c.Scope.Func) {
					*w.tested = true
				}
			}
		}
	}
}

// watched ends the watch with the failure of a call, if it comes from a host and isHost holds.
func (l *lowerer) watched(at parser.Node, call, isHost *ir.Expr) *ir.Expr {
	w := l.watch
	if w == nil || len(l.config.Hosts) == 0 {
		return call
	}
	w.used = true
	caught := try(call, func(h *ir.Expr) *ir.Expr {
		failure := nothing
		if !w.drops {
			failure = l.call(builtin.HaltValue, at, h)
		}
		return cond(and(and(isHost, l.call(builtin.FromHost, at, h)), l.takes(at, h, nil)), jump(w.exit, failure), rethrow(h))
	})
	caught.Only = w.tested
	return caught
}

// valueCall lets the code around a call of a value see its failure, or what it finds missing.
func (l *lowerer) valueCall(written parser.Expr, callee, call *ir.Expr) *ir.Expr {
	if l.knownClosure(written) == nil {
		call = l.watched(written, call, l.call(builtin.MayCallHost, written, callee))
	}
	return l.missingWithin(written, call, missingInCallee)
}
