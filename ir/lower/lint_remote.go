package lower

import (
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// checkRemoteCall warns of an expression that only names a server's function, in a place that has no use for a
// closure. Release 0.2 ran one that had no parameters.
func (l *lowerer) checkRemoteCall(n parser.Expr, consequence string) {
	if !l.hasRemoteFunctions() {
		return
	}
	switch n := n.(type) {
	case *parser.Group:
		l.checkRemoteCall(n.Inner, consequence)
	case *parser.Conditional:
		for _, branch := range []parser.Expr{n.Then, n.Else} {
			if block, ok := branch.(*parser.Block); ok && len(block.Statements) > 0 {
				branch = block.Statements[len(block.Statements)-1]
			}
			l.checkRemoteCall(branch, consequence)
		}
	case *parser.Member:
		if n.Parens {
			return
		}
		host, name := l.hostAt(l.hostPath(n.Receiver))
		if fn := l.hostNamed(host).Func(name); fn != nil && fn.Member && len(builtin.Methods(n.Name)) == 0 {
			l.warn(n.NameSpan, "RILL-W019", "this names `"+n.Name+"` and does not call it, so "+consequence, "write ."+n.Name+"()")
		}
	}
}
