package lower

import (
	"fmt"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

func (l *lowerer) throw(at parser.Node, p *ir.Prim, args ...*ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpThrow, Site: l.site(at), Args: []*ir.Expr{l.call(p, at, args...)}}
}

func (l *lowerer) fail(at parser.Node, code, message string) *ir.Expr {
	return l.throw(at, builtin.Fail, ir.GoStringConst(code), ir.GoStringConst(message))
}

// foresee warns of a halt that is certain if the code is reached, and gives that halt.
func (l *lowerer) foresee(at parser.Node, code, message, hint string) *ir.Expr {
	l.warn(at, idOf(code), message, hint)
	return l.fail(at, code, message)
}

func idOf(code string) string {
	if rest, ok := strings.CutPrefix(code, "RILL_"); ok {
		return "RILL-" + rest
	}
	return code
}

func (l *lowerer) reject(at parser.Node, id, message, hint string) *ir.Expr {
	l.diagnostics = append(l.diagnostics, parser.Diagnostic{File: l.file, Span: at.Extent(), ID: id, Message: message, Hint: hint})
	return l.placeholder(at)
}

// placeholder stands for code that has an error. As a value of any type it causes no further
// ones, and keeps the code after it under analysis.
func (l *lowerer) placeholder(at parser.Node) *ir.Expr {
	return l.call(builtin.ContextValue, at, ir.GoStringConst(""))
}

func (l *lowerer) warn(at parser.Node, id, message, hint string) {
	l.reject(at, id, message, hint)
	l.diagnostics[len(l.diagnostics)-1].Warning = true
}

// atEnd runs a check at the current place once everything is lowered.
func (l *lowerer) atEnd(check func()) {
	here := l.place
	l.finally = append(l.finally, func() {
		l.place = here
		check()
	})
}

func didYouMean(prefix, name string, candidates []string, otherwise string) string {
	if near := parser.Suggest(name, candidates); near != "" {
		return "did you mean " + prefix + near + "?"
	}
	return otherwise
}

// expect checks that x has one of the kinds, and halts with code if not. What names the use.
func (l *lowerer) expect(at parser.Node, x *ir.Expr, kinds ir.Kinds, code, what string) *ir.Expr {
	return l.checkKinds(at, x, kinds, builtin.WrongKind, code, what)
}

// demand is expect with a halt that is not catchable, as for an argument of the wrong type.
func (l *lowerer) demand(at parser.Node, x *ir.Expr, kinds ir.Kinds, code, what string) *ir.Expr {
	return l.checkKinds(at, x, kinds, builtin.Misused, code, what)
}

func (l *lowerer) checkKinds(at parser.Node, x *ir.Expr, kinds ir.Kinds, halt *ir.Prim, code, what string) *ir.Expr {
	what = fmt.Sprintf("%s must be %s", what, WithArticle(kinds&ir.Valid))
	return let("value", x, func(v *ir.Expr) *ir.Expr {
		check := cond(is(v, kinds), v, l.throw(at, halt, ir.GoStringConst(code), ir.GoStringConst(what), v))
		return l.doubted(check, at, code, what, func(got ir.Kinds) string { return ConversionHint(got, kinds) })
	})
}

// doubted has a test of kinds warn if it is sure to fail.
func (l *lowerer) doubted(check *ir.Expr, at parser.Node, code, what string, hint func(got ir.Kinds) string) *ir.Expr {
	check.Site = l.site(at)
	check.Doubt = func(got *ir.Type) (string, string, string) {
		return idOf(code), fmt.Sprintf("%s, not %s", what, WithArticle(got.Kinds)), hint(got.Kinds)
	}
	return check
}

// WithArticle names some kinds in a message.
func WithArticle(kinds ir.Kinds) string {
	name := kinds.String()
	if name == "any" {
		return "a valid value"
	}
	if name != "" && strings.ContainsAny(name[:1], "aio") {
		return "an " + name
	}
	return "a " + name
}

// access halts if x is invalid.
func (l *lowerer) access(at parser.Node, x *ir.Expr) *ir.Expr {
	return let("value", x, func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Invalid), l.throw(at, builtin.Access, v), v) })
}
