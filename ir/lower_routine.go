package ir

import "github.com/rillc/rillc/parser"

// routine is a function in the language's sense, what `return` leaves. It may be inlined.
type routine struct {
	exit     *target
	topLevel bool
	fallible bool
	defers   *Var // nil until it has a defer
}

// stream is the stream closure that `yield` feeds.
type stream struct {
	sink  *Expr
	chunk parser.TypeExpr
}

// inline lowers a closure literal in place, with arguments that fit its parameters.
func (l *lowerer) inline(n *parser.Closure, mayTry bool, args ...*Expr) *Expr {
	unbound := &pipe{value: unset, optional: true}
	if len(n.Params) == 0 {
		unbound = l.pipe
	}
	return l.within(func(p *place) { p.pipe = unbound }, func() *Expr {
		return l.scoped(func() *Expr { return l.routineBody(n, mayTry, args) })
	})
}

func (l *lowerer) pipedClosure(n *parser.Closure) *Expr {
	l.checkHandled(n, n)
	piped := l.pipe.value
	if requiredParams(n) > 1 {
		return let("callee", l.closure(n, "", unset), func(callee *Expr) *Expr { return l.callValue(n, callBare, callee, piped) })
	}
	if len(n.Params) == 0 || !acceptsInvalid(n.Params[0]) {
		return seq(l.access(n, piped), l.inline(n, false, piped))
	}
	return l.inline(n, false, piped)
}

// routineBody binds the parameters in the current scope, and runs the body.
func (l *lowerer) routineBody(n *parser.Closure, mayTry bool, args []*Expr) *Expr {
	var steps []*Expr
	ownPipe := l.pipe
	for i, param := range n.Params {
		arg := unset
		if i < len(args) {
			arg = args[i]
		}
		declared := param.Type
		if declared == nil && i == 0 {
			declared = l.itemTypes[n]
		}
		if value := l.parameter(param, arg); param.Name == "$" {
			item := &Var{Name: "item"}
			steps, ownPipe = append(steps, set(item, value)), &pipe{value: get(item), declared: declared}
		} else {
			steps = append(steps, l.bind(param.Name, value))
			l.scope.names[param.Name].declared = declared
		}
	}
	fallible := typeNamed(n.Returns, "result") != nil
	body := l.within(func(p *place) { p.pipe, p.mayTry = ownPipe, mayTry || fallible }, func() *Expr {
		if typ := typeNamed(n.Returns, "stream"); typ != nil {
			return l.streamBody(n, typ)
		}
		return l.returning(n, n.Returns)
	})
	return seq(append(steps, body)...)
}

// parameter applies a default and checks the type. A default implies its own kind.
func (l *lowerer) parameter(param parser.Param, arg *Expr) *Expr {
	typ := param.Type
	if param.Default != nil {
		arg = let("given", arg, func(v *Expr) *Expr { return cond(is(v, Unset), l.expr(param.Default), v) })
		if name := literalTypeName(param.Default); typ == nil && name != "" {
			typ = &parser.TypeName{Span: param.Span, Name: name}
		}
	}
	if typ == nil {
		return arg
	}
	return let("given", arg, func(v *Expr) *Expr {
		fitted := l.call(primFitArgument, param, v, l.typeValue(typ), goValue(param.Name))
		fitted.Site = nil // the halt is the caller's
		return l.unlessProven(v, typ, narrow(fitted, shownBy(typ)), narrow(v, shownBy(typ)))
	})
}

func literalTypeName(n parser.Expr) string {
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
func (l *lowerer) returning(n *parser.Closure, returns parser.TypeExpr) *Expr {
	r := &routine{exit: l.target("returned"), fallible: typeNamed(returns, "result") != nil}
	value := l.within(func(p *place) {
		if p.routine = r; r.fallible {
			p.missing, p.watch = nil, nil
		}
	}, func() *Expr { return labelled(r.exit.label, l.body(n.Body)) })
	if r.fallible {
		return l.fallibleBody(n, r, value, typeNamed(returns, "result"))
	}
	if returns != nil {
		value = l.assertType(returns, value, returns)
	}
	return l.withDefers(n, r, value)
}

func (l *lowerer) streamBody(n *parser.Closure, typ *parser.TypeName) *Expr {
	sink := &Var{Name: "out"}
	s := &stream{sink: get(sink)}
	if len(typ.Args) > 0 {
		s.chunk = typ.Args[0].Type
	}
	body := l.lambda(sink, opaque("*Sink"), func() *Expr {
		l.stream = s
		return l.returning(n, typ.Resolves)
	})
	return narrow(l.call(primNewStream, n, l.typeValue(typ), body), holding(Stream, shownBy(s.chunk)))
}

// lambda lowers code that the runtime runs at another time, so that no jump can leave it.
func (l *lowerer) lambda(param *Var, typ *Type, body func() *Expr) *Expr {
	e := &Expr{Op: OpLambda, Var: param, Type: typ}
	e.Args = []*Expr{l.within(func(p *place) { p.loop, p.handler, p.escape, p.missing, p.watch = noLoop, nil, nil, nil, nil }, func() *Expr {
		return l.framed("task", body)
	})}
	return e
}
