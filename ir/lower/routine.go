package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// routine is a function in the language's sense, what `return` leaves. It may be inlined.
type routine struct {
	exit     *target
	topLevel bool
	fallible bool
	defers   *ir.Var // nil until it has a defer
}

// stream is the stream closure that `yield` feeds.
type stream struct {
	sink  *ir.Expr
	chunk parser.TypeExpr
}

// inline lowers a closure literal in place, with arguments that fit its parameters.
func (l *lowerer) inline(n *parser.Closure, mayTry bool, args ...*ir.Expr) *ir.Expr {
	unbound := &pipe{value: unset, optional: true}
	if len(n.Params) == 0 {
		unbound = l.pipe
	}
	return l.within(func(p *place) { p.pipe = unbound }, func() *ir.Expr {
		return l.scoped(func() *ir.Expr { return l.routineBody(n, mayTry, args, false) })
	})
}

func (l *lowerer) pipedClosure(n *parser.Closure) *ir.Expr {
	l.checkHandled(n, n)
	piped := l.pipe.value
	if requiredParams(n) > 1 {
		return let("callee", l.closure(n, "", unset), func(callee *ir.Expr) *ir.Expr { return l.callValue(n, ir.CallBare, callee, piped) })
	}
	if len(n.Params) == 0 || !acceptsInvalid(n.Params[0]) {
		return seq(l.access(n, piped), l.inline(n, false, piped))
	}
	return l.inline(n, false, piped)
}

// routineBody binds the parameters in the current scope, and runs the body. Checked tells that
// the caller has applied their defaults and types.
func (l *lowerer) routineBody(n *parser.Closure, mayTry bool, args []*ir.Expr, checked bool) *ir.Expr {
	var steps []*ir.Expr
	ownPipe := l.pipe
	for i, param := range n.Params {
		arg := unset
		if i < len(args) {
			arg = args[i]
		}
		if !checked {
			arg = l.parameter(param, arg)
		}
		if param.Name == "$" {
			item := &ir.Var{Name: "item"}
			steps, ownPipe = append(steps, set(item, arg)), &pipe{value: get(item)}
		} else {
			at := l.nameSite(param, param.Name)
			steps = append(steps, l.bind(param.Name, l.noted(at, arg)))
			l.info.Define(l.scope.Own(param.Name), param.Name, at)
		}
	}
	fallible := typeNamed(n.Returns, "result") != nil
	body := l.within(func(p *place) { p.pipe, p.mayTry = ownPipe, mayTry || fallible }, func() *ir.Expr {
		if typ := typeNamed(n.Returns, "stream"); typ != nil {
			return l.streamBody(n, typ)
		}
		return l.returning(n, n.Returns)
	})
	return seq(append(steps, body)...)
}

// typeOfParam gives the type that a parameter declares, or that its default implies; or nil.
func typeOfParam(param parser.Param) parser.TypeExpr {
	if name := LiteralTypeName(param.Default); param.Type == nil && name != "" {
		return &parser.TypeName{Span: param.Span, Name: name}
	}
	return param.Type
}

// parameter applies a default and checks the type.
func (l *lowerer) parameter(param parser.Param, arg *ir.Expr) *ir.Expr {
	typ := l.spelledOut(typeOfParam(param))
	if param.Default != nil {
		arg = let("given", arg, func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Unset), l.expr(param.Default), v) })
	}
	if typ == nil {
		return arg
	}
	return let(resolve.VariableName(param.Name), arg, func(v *ir.Expr) *ir.Expr {
		fitted := l.call(builtin.FitArgument, param, v, l.typeValue(typ), ir.GoStringConst(param.Name))
		if _, exact := kindsOf(typ); exact {
			fitted = l.throw(param, builtin.Misfit, fitted.Args...)
		}
		fitted.Site = nil // the halt is the caller's
		return unlessProven(v, typ, narrow(fitted, shownBy(typ)), narrow(v, shownBy(typ)))
	})
}

// LiteralTypeName gives the type of a literal that may be a parameter's default, or "".
func LiteralTypeName(n parser.Expr) string {
	switch n := n.(type) {
	case *parser.Number:
		return "number"
	case *parser.String:
		return "string"
	case *parser.Bool:
		return "bool"
	case *parser.Sequence:
		if !n.Tuple {
			return "list"
		}
	case *parser.Dict:
		if !n.Ordered {
			return "dict"
		}
	}
	return ""
}

// returning runs a body as a routine: `return` leaves it, its defers run, and its value is checked.
func (l *lowerer) returning(n *parser.Closure, returns parser.TypeExpr) *ir.Expr {
	r := &routine{exit: l.target("returned"), fallible: typeNamed(returns, "result") != nil}
	value := l.within(func(p *place) {
		p.routine = r
		if r.fallible {
			p.missing, p.watch = nil, nil
		}
	}, func() *ir.Expr { return labelled(r.exit.label, l.body(n.Body)) })
	if r.fallible {
		return l.fallibleBody(n, r, value, typeNamed(returns, "result"))
	}
	if returns != nil {
		value = l.assertType(returns, value, returns)
	}
	return l.withDefers(n, r, value)
}

func (l *lowerer) streamBody(n *parser.Closure, typ *parser.TypeName) *ir.Expr {
	sink := &ir.Var{Name: "out"}
	s := &stream{sink: get(sink)}
	if len(typ.Args) > 0 {
		s.chunk = typ.Args[0].Type
	}
	body := l.lambda(sink, ir.GoType("*Sink"), func() *ir.Expr {
		l.stream = s
		return l.returning(n, typ.Resolves)
	})
	return narrow(l.call(builtin.NewStream, n, l.typeValue(typ), body), ir.Holding(ir.Stream, shownBy(s.chunk)))
}

// lambdaFrame names the frame of a lambda.
const lambdaFrame = "task"

// lambda lowers code that the runtime runs at another time, so that no jump can leave it.
func (l *lowerer) lambda(param *ir.Var, typ *ir.Type, body func() *ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: ir.OpLambda, Var: param, Type: typ}
	e.Args = []*ir.Expr{l.within(func(p *place) { p.loop, p.handler, p.escape, p.missing, p.watch = noLoop, nil, nil, nil, nil }, func() *ir.Expr {
		return l.framed(lambdaFrame, body)
	})}
	return e
}
