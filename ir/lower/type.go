package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// typeValue lowers a written type to its value.
func (l *lowerer) typeValue(n parser.TypeExpr) *ir.Expr {
	switch n := n.(type) {
	case nil:
		return unset
	case *parser.TypeName:
		return l.namedType(n)
	case *parser.Union:
		var members []*ir.Expr
		for _, member := range n.Members {
			members = append(members, l.typeValue(member))
		}
		return l.call(builtin.UnionType, n, members...)
	case *parser.Signature:
		return l.call(builtin.ClosureType, n, append([]*ir.Expr{l.typeValue(n.Returns)}, l.typeArgs(n.Params)...)...)
	}
	return l.call(builtin.AsType, n, l.expr(n))
}

func (l *lowerer) namedType(n *parser.TypeName) *ir.Expr {
	switch {
	case n.Name == "stream" && (n.Parens || n.Resolves != nil):
		chunk := unset
		if len(n.Args) > 0 {
			chunk = l.typeValue(n.Args[0].Type)
		}
		return l.call(builtin.StreamType, n, chunk, l.typeValue(n.Resolves))
	case n.Parens:
		return l.call(builtin.ParamType, n, append([]*ir.Expr{ir.GoStringConst(n.Name)}, l.typeArgs(n.Args)...)...)
	}
	return l.call(builtin.NamedType, n, ir.GoStringConst(n.Name))
}

func (l *lowerer) typeArgs(params []parser.Param) []*ir.Expr {
	args := make([]*ir.Expr, len(params))
	for i, p := range params {
		args[i] = l.call(builtin.TypeArg, p, ir.GoStringConst(p.Name), l.typeValue(p.Type), l.exprOrUnset(p.Default), l.annotations(p.Annotations))
	}
	return args
}

// signature lowers what a closure declares, or Unset if that is only its parameters' names.
func (l *lowerer) signature(n *parser.Closure) *ir.Expr {
	declares := slices.ContainsFunc(n.Params, func(p parser.Param) bool {
		return p.Type != nil || p.Default != nil || p.Annotations != nil
	})
	if !declares && n.Returns == nil {
		return unset
	}
	return l.typeValue(&parser.Signature{Span: n.Span, Params: n.Params, Returns: n.Returns})
}

func (l *lowerer) matches(at parser.Node, v *ir.Expr, typ parser.TypeExpr) *ir.Expr {
	typ = l.spelledOut(typ)
	if kinds, exact := kindsOf(typ); exact {
		return is(v, kinds)
	}
	return unlessProven(v, typ, l.call(builtin.Matches, at, v, l.typeValue(typ)), ir.BoolConst(true))
}

func (l *lowerer) assertType(at parser.Node, x *ir.Expr, typ parser.TypeExpr) *ir.Expr {
	typ = l.spelledOut(typ)
	return let("value", x, func(v *ir.Expr) *ir.Expr {
		check := cond(l.matches(at, v, typ), narrow(v, shownBy(typ)), l.throw(at, builtin.Mismatch, v, l.typeValue(typ)))
		if typeNamed(typ, "result", "optional") != nil {
			return cond(is(v, ir.Invalid), v, check)
		}
		if kinds, exact := kindsOf(typ); exact {
			l.doubted(check, at, "TYPE_MISMATCH", "this must be "+WithArticle(kinds), func(got ir.Kinds) string {
				return "`:type` only checks: " + ConversionHint(got, kinds)
			})
		}
		return check
	})
}

func (l *lowerer) typeTest(n *parser.TypeTest) *ir.Expr {
	if n.Check {
		return let("value", l.expr(n.Value), func(v *ir.Expr) *ir.Expr { return l.matches(n, v, n.Type) })
	}
	if typeNamed(n.Type, "any") != nil {
		return l.assertType(n, l.access(n, l.expr(n.Value)), n.Type)
	}
	return l.assertType(n, l.expr(n.Value), n.Type)
}

func (l *lowerer) convert(n *parser.Convert) *ir.Expr {
	piped := l.pipe.value
	switch kinds, exact := kindsOf(n.Type); {
	case exact && kinds == ir.Number:
		return cond(is(piped, ir.Number), piped, l.call(builtin.ToNumber, n, piped))
	case exact && kinds == ir.String:
		return cond(is(piped, ir.Number), l.call(builtin.Format, n, piped), narrow(l.call(builtin.Convert, n, piped, l.typeValue(n.Type)), ir.StringType))
	default:
		if kinds&ir.Dict != 0 {
			kinds |= ir.Iterator
		}
		return narrow(l.call(builtin.Convert, n, piped, l.typeValue(n.Type)), ir.OfKinds(kinds))
	}
}
