package ir

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// typeValue lowers a written type to its value.
func (l *lowerer) typeValue(n parser.TypeExpr) *Expr {
	switch n := n.(type) {
	case nil:
		return unset
	case *parser.TypeName:
		return l.namedType(n)
	case *parser.Union:
		var members []*Expr
		for _, member := range n.Members {
			members = append(members, l.typeValue(member))
		}
		return l.call(primUnionType, n, members...)
	case *parser.Signature:
		return l.call(primClosureType, n, append([]*Expr{l.typeValue(n.Returns)}, l.typeArgs(n.Params)...)...)
	}
	return l.call(primAsType, n, l.expr(n))
}

func (l *lowerer) namedType(n *parser.TypeName) *Expr {
	switch {
	case n.Name == "stream" && (n.Parens || n.Resolves != nil):
		chunk := unset
		if len(n.Args) > 0 {
			chunk = l.typeValue(n.Args[0].Type)
		}
		return l.call(primStreamType, n, chunk, l.typeValue(n.Resolves))
	case n.Parens:
		return l.call(primParamType, n, append([]*Expr{goValue(n.Name)}, l.typeArgs(n.Args)...)...)
	}
	return l.call(primNamedType, n, goValue(n.Name))
}

func (l *lowerer) typeArgs(params []parser.Param) []*Expr {
	args := make([]*Expr, len(params))
	for i, p := range params {
		args[i] = l.call(primTypeArg, p, goValue(p.Name), l.typeValue(p.Type), l.exprOrUnset(p.Default), l.annotations(p.Annotations))
	}
	return args
}

// signature lowers what a closure declares, or Unset if that is only its parameters' names.
func (l *lowerer) signature(n *parser.Closure) *Expr {
	declares := slices.ContainsFunc(n.Params, func(p parser.Param) bool {
		return p.Type != nil || p.Default != nil || p.Annotations != nil
	})
	if !declares && n.Returns == nil {
		return unset
	}
	return l.typeValue(&parser.Signature{Span: n.Span, Params: n.Params, Returns: n.Returns})
}

// kindsOf bounds the kinds of a written type. Exact tells that every such value fits it.
func kindsOf(n parser.TypeExpr) (kinds Kinds, exact bool) {
	switch n := n.(type) {
	case *parser.TypeName:
		bare := !n.Parens && n.Resolves == nil
		switch n.Name {
		case "any":
			return Anything, false
		case "result", "optional":
			if len(n.Args) == 1 {
				kinds, _ = kindsOf(n.Args[0].Type)
				return kinds | Invalid, false
			}
			return Anything, bare
		case "iterator", "dict":
			// A dict with the right fields is an iterator.
			return Iterator | Dict, false
		}
		if kinds = kindNamed(n.Name); kinds != 0 {
			return kinds, bare
		}
	case *parser.Union:
		exact = true
		for _, member := range n.Members {
			more, moreExact := kindsOf(member)
			kinds, exact = kinds|more, exact && moreExact
		}
		return kinds, exact
	}
	return Anything, false
}

// shownBy is what is known of a value that fits a written type.
func shownBy(n parser.TypeExpr) *Type {
	if list := typeNamed(n, "list"); list != nil && len(list.Args) == 1 {
		return holding(List, shownBy(list.Args[0].Type))
	}
	kinds, _ := kindsOf(n)
	return ofKinds(kinds)
}

// sufficient gives a type all of whose values fit a written type unchanged, or nil.
func sufficient(n parser.TypeExpr) *Type {
	if kinds, exact := kindsOf(n); exact {
		return ofKinds(kinds)
	}
	name, ok := n.(*parser.TypeName)
	switch {
	case !ok:
		return nil
	case name.Name == "any" && !name.Parens:
		return validType
	case name.Name == "dict" && !name.Parens:
		return dictType
	case name.Name == "dict" && len(name.Args) > 0:
		var fields []Field
		for _, arg := range name.Args {
			field := sufficient(arg.Type)
			if field == nil || arg.Name == "" || arg.Name == "next" || arg.Default != nil {
				return nil
			}
			fields = append(fields, Field{arg.Name, field})
		}
		slices.SortFunc(fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
		return &Type{Kinds: Dict, Fields: fields}
	case len(name.Args) != 1 || name.Args[0].Name != "" || name.Args[0].Default != nil || sufficient(name.Args[0].Type) == nil:
		return nil
	case name.Name == "list":
		return &Type{Kinds: List, Item: sufficient(name.Args[0].Type)}
	case name.Name == "result" || name.Name == "optional":
		return sufficient(name.Args[0].Type)
	}
	return nil
}

// unlessProven gives proven where a kind test or inference shows that v fits a type, else check.
func (l *lowerer) unlessProven(v *Expr, typ parser.TypeExpr, check, proven *Expr) *Expr {
	enough := sufficient(typ)
	switch {
	case enough == nil:
		return check
	case enough.Item == nil && enough.Fields == nil:
		return cond(is(v, enough.Kinds), proven, check)
	}
	return cond(&Expr{Op: OpIs, Type: enough, Args: []*Expr{v}}, proven, check)
}

func (l *lowerer) matches(at parser.Node, v *Expr, typ parser.TypeExpr) *Expr {
	if kinds, exact := kindsOf(typ); exact {
		return is(v, kinds)
	}
	return l.unlessProven(v, typ, l.call(primMatches, at, v, l.typeValue(typ)), constant(true))
}

func (l *lowerer) assertType(at parser.Node, x *Expr, typ parser.TypeExpr) *Expr {
	return let("value", x, func(v *Expr) *Expr {
		check := cond(l.matches(at, v, typ), narrow(v, shownBy(typ)), l.throw(at, primMismatch, v, l.typeValue(typ)))
		if typeNamed(typ, "result", "optional") != nil {
			return cond(is(v, Invalid), v, check)
		}
		if kinds, exact := kindsOf(typ); exact {
			l.doubted(check, at, "TYPE_MISMATCH", "this must be "+withArticle(kinds), func(got Kinds) string {
				return "`:type` only checks: " + conversionHint(got, kinds)
			})
		}
		return check
	})
}

func (l *lowerer) typeTest(n *parser.TypeTest) *Expr {
	if n.Check {
		return let("value", l.expr(n.Value), func(v *Expr) *Expr { return l.matches(n, v, n.Type) })
	}
	if typeNamed(n.Type, "any") != nil {
		return l.assertType(n, l.access(n, l.expr(n.Value)), n.Type)
	}
	return l.assertType(n, l.expr(n.Value), n.Type)
}

func (l *lowerer) convert(n *parser.Convert) *Expr {
	piped := l.pipe.value
	switch kinds, exact := kindsOf(n.Type); {
	case exact && kinds == Number:
		return cond(is(piped, Number), piped, l.call(primToNumber, n, piped))
	case exact && kinds == String:
		return cond(is(piped, Number), l.call(primFormat, n, piped), narrow(l.call(primConvert, n, piped, l.typeValue(n.Type)), stringType))
	default:
		return narrow(l.call(primConvert, n, piped, l.typeValue(n.Type)), ofKinds(kinds))
	}
}
