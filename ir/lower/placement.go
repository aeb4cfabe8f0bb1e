package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// pipeUse is how the arguments of a call mention $.
type pipeUse uint8

const (
	noPipe    pipeUse = iota
	innerPipe         // only in a pipe of their own, as in `1 -> ($ + 1)`
	placedPipe
)

// pipeUseOf looks at the written $ of arguments. One in a closure is the closure's own.
func pipeUseOf(args ...parser.Expr) pipeUse {
	use := noPipe
	for _, arg := range args {
		parser.Walk(arg, func(n parser.Node) bool {
			switch n := n.(type) {
			case *parser.Variable:
				if n.Name == "$" && !n.Implicit {
					use = placedPipe
				}
			case *parser.Spread:
				if isImplicitPipe(n.Value) {
					use = placedPipe
				}
			case *heldPipe:
				use = max(use, n.use)
			case *parser.Chain:
				use = max(use, pipeUseOf(n.Head), min(pipeUseOf(n.Stages...), innerPipe))
				return false
			case *parser.Block, *parser.Closure, *lowered:
				return false
			}
			return use != placedPipe
		})
	}
	return use
}

// PlacesPipe tells whether arguments place the piped value themselves.
func PlacesPipe(args []parser.Expr) bool { return pipeUseOf(args...) == placedPipe }

// arguments puts the piped value first among the arguments of a function that takes some. In rill
// 0.20 any written $ keeps it out, even that of an inner pipe; here, unless the call needs it.
func (l *lowerer) arguments(at parser.Node, row *ir.Builtin, host *ir.HostFunc, args []parser.Expr, piped bool) []parser.Expr {
	switch takes, sure := TakesPiped(row, host, args, piped); {
	case sure && !takes:
		return args
	case !sure && l.mayFit(row, args):
		l.warn(at, "RILL-W014", "the $ of an inner pipe keeps the piped value out of this call of "+row.Name,
			"write $ as the first argument to pass it, or drop the `->` before "+row.Name)
		return args
	}
	return append([]parser.Expr{&lowered{at.Extent(), l.pipe.value}}, args...)
}

// TakesPiped tells whether a call gets the piped value before its written arguments. It is not
// sure if that depends on their types.
func TakesPiped(row *ir.Builtin, host *ir.HostFunc, args []parser.Expr, piped bool) (takes, sure bool) {
	if !piped || len(row.Params) == 0 {
		return false, true
	}
	switch use := pipeUseOf(args...); {
	case use == placedPipe:
		return false, true
	case use == noPipe || len(args) < required(row, host) || slices.ContainsFunc(args, isSpread):
		return true, true
	}
	return false, len(args) >= len(row.Params) && (host == nil || !host.Variadic)
}

// mayFit tells whether no argument is a literal that its parameter refuses.
func (l *lowerer) mayFit(row *ir.Builtin, args []parser.Expr) bool {
	for i, arg := range args {
		source := l.scope.SourceOf(arg)
		kinds := ir.KindNamed(LiteralTypeName(source))
		if asClosure(source) != nil {
			kinds = ir.Closure
		}
		if kinds != 0 && kinds&row.Params[min(i, len(row.Params)-1)].Kinds == 0 {
			return false
		}
	}
	return true
}
