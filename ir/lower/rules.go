package lower

import (
	"strings"

	"github.com/rillc/rillc/parser"
)

// markHandled notes that the error of the call that gives n its value is dealt with.
func (l *lowerer) markHandled(n parser.Expr) {
	switch n := n.(type) {
	case *parser.Block:
		if len(n.Statements) > 0 {
			l.markHandled(n.Statements[len(n.Statements)-1])
		}
	case *parser.Group:
		l.markHandled(n.Inner)
	case *parser.Chain:
		l.markHandled(n.Stages[len(n.Stages)-1])
	case *parser.Conditional:
		l.markHandled(n.Then)
		l.markHandled(n.Else)
	case *parser.Timeout:
		l.markHandled(n.Body)
	case *parser.Default:
		l.markHandled(n.Fallback)
	default:
		l.handled[n] = true
	}
}

// knownClosure gives the literal that a callee is known to be, or nil.
func (l *lowerer) knownClosure(callee parser.Expr) *parser.Closure {
	if held, ok := callee.(*heldCallee); ok {
		callee = held.written
	}
	source := l.scope.SourceOf(callee)
	if annotated, ok := source.(*parser.Annotated); ok {
		source = annotated.Target
	}
	return asClosure(source)
}

// checkHandled enforces RILL-X005.
func (l *lowerer) checkHandled(call, callee parser.Expr) {
	if l.handled[call] {
		return
	}
	l.atEnd(func() {
		if known := l.knownClosure(callee); known != nil && typeNamed(known.Returns, "result") != nil {
			l.reject(call, "RILL-X005", "nothing handles the error of this :result function",
				"write `try` or `must` before the call, or `catch fallback` or `?? fallback` after it")
		}
	})
}

// checkFallible enforces RILL-X002 and RILL-X003.
func (l *lowerer) checkFallible(call parser.Expr, piped bool, id, keyword string) {
	if !isCall(call, piped) {
		l.reject(call, id, "`"+keyword+"` takes a call of a fallible function", "to catch the halts of any code, use guard { … }")
		return
	}
	l.atEnd(func() {
		if l.cannotFail(call) {
			l.reject(call, id, "`"+keyword+"` is used on a call that is not fallible",
				"give the closure the return type :result or :optional(T), or drop `"+keyword+"`; guard { … } catches halts")
		}
	})
}

func (l *lowerer) cannotFail(call parser.Expr) bool {
	callee := call
	host, name := "", ""
	switch n := call.(type) {
	case *parser.Call:
		var qualified bool
		host, name, qualified = strings.Cut(n.Name, "::")
		if !qualified {
			return n.Name != "raise"
		}
	case *parser.Invoke:
		callee = n.Callee
	case *parser.Member:
		host, name = l.hostMethod(n)
	}
	if name == "" {
		host, name = l.hostCallee(callee)
	}
	if fn := l.hostNamed(host).Func(name); fn != nil {
		return !fn.Fallible
	}
	known := l.knownClosure(callee)
	return known != nil && typeNamed(known.Returns, "result", "optional") == nil
}
