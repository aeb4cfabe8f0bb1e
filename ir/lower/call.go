package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// callValue calls a value with arguments that can be read twice. An invalid one halts unless
// its parameter takes it.
func (l *lowerer) callValue(at parser.Node, mode ir.CallMode, callee *ir.Expr, args ...*ir.Expr) *ir.Expr {
	var steps []*ir.Expr
	for i, arg := range args {
		position := i
		if mode == ir.CallPiped {
			position = max(i-1, 0)
		}
		steps = append(steps, when(is(arg, ir.Invalid), l.call(builtin.Admit, at, callee, ir.GoIntConst(position), arg)))
	}
	return seq(append(steps, l.callUnchecked(at, mode, callee, args...))...)
}

func (l *lowerer) callUnchecked(at parser.Node, mode ir.CallMode, callee *ir.Expr, args ...*ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpCall, Mode: mode, Site: l.site(at), Args: append([]*ir.Expr{callee}, args...)}
}

// invoke lowers `callee(args)`.
func (l *lowerer) invoke(n *parser.Invoke, piped bool) *ir.Expr {
	if host, fn := l.hostCallee(n.Callee); fn != "" {
		return l.hostValueCall(n, host, fn, n.Args, piped)
	}
	if _, ok := n.Callee.(*parser.Atom); ok && len(n.Args) <= 2 {
		args := append(l.exprs(n.Args), unset, unset)[:2]
		if piped && len(n.Args) == 0 {
			args[0] = l.pipe.value
		}
		return l.placed(n, l.call(builtin.CallAtom, n, append([]*ir.Expr{l.access(n, l.expr(n.Callee))}, args...)...))
	}
	l.checkHandled(n, n.Callee)
	piped = piped && !startsAtPipe(n.Callee)
	return let("callee", l.expr(n.Callee), func(callee *ir.Expr) *ir.Expr {
		if len(n.Args) > 0 {
			return l.callWith(n, n.Callee, callee, n.Args, piped && !PlacesPipe(n.Args))
		}
		call := l.callValue(n, ir.CallPlain, callee)
		if piped {
			call = l.callValue(n, ir.CallBare, callee, l.pipe.value)
		} else if isNamedVariable(n.Callee) {
			call = l.callUnchecked(n, ir.CallBare, callee, l.implicitPipe())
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
func (l *lowerer) callWith(at parser.Node, written parser.Expr, callee *ir.Expr, args []parser.Expr, mayPrepend bool) *ir.Expr {
	if slices.ContainsFunc(args, isSpread) {
		return letAll(l.spreadOperands(args), func(values []*ir.Expr) *ir.Expr {
			return l.valueCall(written, callee, l.call(builtin.CallSpread, at, append([]*ir.Expr{callee}, values...)...))
		})
	}
	return letAll(l.exprs(args), func(values []*ir.Expr) *ir.Expr {
		if mayPrepend {
			return l.valueCall(written, callee, l.callValue(at, ir.CallPiped, callee, append([]*ir.Expr{l.pipe.value}, values...)...))
		}
		return l.valueCall(written, callee, l.callValue(at, ir.CallPlain, callee, values...))
	})
}

// spreadOperands lowers the arguments of a call whose last is a spread.
func (l *lowerer) spreadOperands(args []parser.Expr) []*ir.Expr {
	values := make([]*ir.Expr, len(args))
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
