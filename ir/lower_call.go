package ir

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// callMode is how the arguments of an OpCall reach a closure's parameters.
type callMode uint8

const (
	callPlain callMode = iota
	callBare           // ($): as in rt.CallBare
	callPiped          // ($, arguments...): as in rt.CallPiped
	callFold           // (item, $@): as in rt.CallFold
)

// callValue calls a value with arguments that can be read twice. An invalid one halts unless
// its parameter takes it.
func (l *lowerer) callValue(at parser.Node, mode callMode, callee *Expr, args ...*Expr) *Expr {
	var steps []*Expr
	for i, arg := range args {
		position := i
		if mode == callPiped {
			position = max(i-1, 0)
		}
		steps = append(steps, when(is(arg, Invalid), l.call(primAdmit, at, callee, goValue(position), arg)))
	}
	return seq(append(steps, l.callUnchecked(at, mode, callee, args...))...)
}

func (l *lowerer) callUnchecked(at parser.Node, mode callMode, callee *Expr, args ...*Expr) *Expr {
	return &Expr{Op: OpCall, Value: mode, Site: l.site(at), Args: append([]*Expr{callee}, args...)}
}

// invoke lowers `callee(args)`.
func (l *lowerer) invoke(n *parser.Invoke, piped bool) *Expr {
	if host, fn := l.hostCallee(n.Callee); fn != "" {
		return l.hostValueCall(n, host, fn, n.Args, piped)
	}
	if _, ok := n.Callee.(*parser.Atom); ok && len(n.Args) <= 2 {
		args := append(l.exprs(n.Args), unset, unset)[:2]
		if piped && len(n.Args) == 0 {
			args[0] = l.pipe.value
		}
		return l.placed(n, l.call(primCallAtom, n, append([]*Expr{l.access(n, l.expr(n.Callee))}, args...)...))
	}
	l.checkHandled(n, n.Callee)
	piped = piped && !startsAtPipe(n.Callee)
	return let("callee", l.expr(n.Callee), func(callee *Expr) *Expr {
		if len(n.Args) > 0 {
			return l.callWith(n, n.Callee, callee, n.Args, piped && !usesPipe(n.Args))
		}
		call := l.callValue(n, callPlain, callee)
		if piped {
			call = l.callValue(n, callBare, callee, l.pipe.value)
		} else if isNamedVariable(n.Callee) {
			call = l.callUnchecked(n, callBare, callee, l.implicitPipe())
		}
		return l.valueCall(n.Callee, callee, call)
	})
}

func isNamedVariable(n parser.Expr) bool {
	switch n := n.(type) {
	case *parser.Variable:
		return n.Name != "$"
	case *heldCallee:
		return isNamedVariable(n.written)
	}
	return false
}

// callWith calls a value with written arguments. With mayPrepend, $ goes first if they are too few.
func (l *lowerer) callWith(at parser.Node, written parser.Expr, callee *Expr, args []parser.Expr, mayPrepend bool) *Expr {
	if slices.ContainsFunc(args, isSpread) {
		return letAll(l.spreadOperands(args), func(values []*Expr) *Expr {
			return l.valueCall(written, callee, l.call(primCallSpread, at, append([]*Expr{callee}, values...)...))
		})
	}
	return letAll(l.exprs(args), func(values []*Expr) *Expr {
		if mayPrepend {
			return l.valueCall(written, callee, l.callValue(at, callPiped, callee, append([]*Expr{l.pipe.value}, values...)...))
		}
		return l.valueCall(written, callee, l.callValue(at, callPlain, callee, values...))
	})
}

// spreadOperands lowers the arguments of a call whose last is a spread.
func (l *lowerer) spreadOperands(args []parser.Expr) []*Expr {
	values := make([]*Expr, len(args))
	for i, arg := range args {
		if spread, ok := arg.(*parser.Spread); ok && i == len(args)-1 {
			arg = spread.Value
		} else if ok {
			values[i] = l.foresee(arg, "RILL_R001", "a spread must be the last argument", "gather the arguments in one tuple")
			continue
		}
		values[i] = l.expr(arg)
	}
	return values
}
