package ir

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strconv"
	"unicode"

	"github.com/rillc/rillc/parser"
)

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

// asClosure gives a block its parameter $.
func asClosure(n parser.Expr) *parser.Closure {
	if block, ok := n.(*parser.Block); ok {
		return &parser.Closure{Span: block.Span, Params: []parser.Param{{Span: block.Span, Name: "$"}}, Body: block}
	}
	closure, _ := n.(*parser.Closure)
	return closure
}

func requiredParams(n *parser.Closure) int {
	count := 0
	for i, param := range n.Params {
		if param.Default == nil {
			count = i + 1
		}
	}
	return count
}

func typeNamed(n parser.TypeExpr, names ...string) *parser.TypeName {
	if name, ok := n.(*parser.TypeName); ok && slices.Contains(names, name.Name) {
		return name
	}
	return nil
}

func acceptsInvalid(param parser.Param) bool {
	return typeNamed(param.Type, "result", "optional") != nil
}

// function starts a Function, whose body is lowered later with its own frame, scope and $.
func (l *lowerer) function(name string, at parser.Node, body func(fn *Function) *Expr) *Function {
	l.tick() // keeps a moment free, just before the closure is made, for its own name
	fn := &Function{Name: cmp.Or(name, "closure"), Frame: l.frame, id: l.tick(), site: l.site(at)}
	l.functions = append(l.functions, fn)
	here := l.place
	l.later = append(l.later, func() {
		l.place = place{file: here.file, module: here.module, fn: fn, frame: here.frame, scope: here.scope, mayTry: here.mayTry}
		l.pipe = &pipe{value: unset, optional: true}
		fn.body = l.framed(fn.Name, func() *Expr {
			l.scope.madeAt = fn.id
			return body(fn)
		})
	})
	return fn
}

func (fn *Function) input(name string) *Expr {
	v := &Var{Name: name}
	fn.Inputs = append(fn.Inputs, v)
	return get(v)
}

// closure lowers a block or closure literal that is used as a value.
func (l *lowerer) closure(literal parser.Expr, name string, annotations *Expr) *Expr {
	n, fixing := l.fixTypes(asClosure(literal))
	signature := seq(append(fixing, l.signature(n))...)
	fn := l.function(name, n, func(fn *Function) *Expr {
		isKey := l.sortKeys[literal]
		if isKey {
			l.loop = noLoop
		}
		_, isBlock := literal.(*parser.Block)
		return l.closureBody(fn, n, l.mayTry && (isBlock || isKey))
	})
	fn.syntax, fn.isCall, fn.Required, fn.Fingerprint = n, true, requiredParams(n), l.fingerprint(n)
	for i, param := range n.Params {
		fn.Params = append(fn.Params, param.Name)
		if acceptsInvalid(param) {
			fn.AcceptsInvalid |= 1 << i
		}
	}
	return &Expr{Op: OpClosure, Func: fn, Args: []*Expr{signature, annotations}}
}

// fixTypes evaluates the types that read variables. Unlike the body, they bind early.
func (l *lowerer) fixTypes(n *parser.Closure) (fixed *parser.Closure, steps []*Expr) {
	closure := *n
	closure.Params = slices.Clone(n.Params)
	fix := func(typ *parser.TypeExpr) {
		readsVariable := false
		parser.Walk(*typ, func(part parser.Node) bool {
			_, isVariable := part.(*parser.Variable)
			readsVariable = readsVariable || isVariable
			return !readsVariable
		})
		if readsVariable && typeNamed(*typ, "result", "optional", "stream") == nil {
			held := &Var{Name: "type", Frame: l.frame}
			steps = append(steps, set(held, l.typeValue(*typ)))
			*typ = &lowered{(*typ).Extent(), get(held)}
		}
	}
	for i := range closure.Params {
		fix(&closure.Params[i].Type)
	}
	fix(&closure.Returns)
	return &closure, steps
}

// fingerprint hashes a closure's scope and its text, apart from the spacing outside strings.
func (l *lowerer) fingerprint(n parser.Node) uint64 {
	text := strconv.AppendInt(nil, int64(l.scope.id), 10)
	quoted, escaped := false, false
	for _, c := range []byte(l.file.Text[n.Extent().Start:n.Extent().End]) {
		if quoted || c >= unicode.MaxASCII || !unicode.IsSpace(rune(c)) {
			text = append(text, c)
		}
		quoted, escaped = quoted != (c == '"' && !escaped), c == '\\' && !escaped
	}
	return hash(string(text))
}

func hash(text string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(text))
	return h.Sum64()
}

func (l *lowerer) closureBody(fn *Function, n *parser.Closure, mayTry bool) *Expr {
	var args []*Expr
	for _, param := range n.Params {
		arg := fn.input(paramName(param.Name))
		if param.Default == nil {
			arg = narrow(arg, anyType)
		}
		args = append(args, arg)
	}
	given := unset
	if len(n.Params) == 0 {
		given, l.features.properties = fn.input("piped"), true
	}
	// Whether $ can be a dict's own is known only once the body shows that it reads $.
	self := &Var{Name: "self"}
	l.pipe = &pipe{value: get(self), optional: true, written: &fn.UsesSelf, read: &fn.readsPipe}
	body := l.routineBody(n, mayTry, args)
	if fn.UsesSelf {
		l.features.methods, fn.Self = true, &Var{Name: "closure"}
		given = l.call(primSelf, n, get(fn.Self), given)
	}
	return &Expr{Op: OpLet, Var: self, Args: []*Expr{given, body}}
}

func paramName(name string) string {
	switch name {
	case "$":
		return "item"
	case "@":
		return "acc"
	}
	return name
}

// accumulator lowers $@: the nearest inlined fold's, or what a fold passed to a closure.
func (l *lowerer) accumulator(n parser.Node) *Expr {
	var passed []*Expr
	for s := l.scope; s != nil && s.names["@"] == nil; s = s.parent {
		if fn := s.fn; s.madeAt != 0 && fn.syntax != nil && len(fn.Params) == 1 && fn == l.fn {
			if len(fn.Inputs) == 1 {
				fn.input("acc")
			}
			passed = append(passed, get(fn.Inputs[1]))
		}
	}
	result := l.variable("@", func(bool) *Expr {
		if passed == nil {
			l.warn(n, "RILL-R005", "$@ is not defined here", "only the body of fold or acc has an accumulator")
		}
		return l.throw(n, primUndefined, goValue("@"))
	})
	for _, value := range passed {
		result = cond(is(value, Unset), result, value)
	}
	return result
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
		if value := l.parameter(param, arg); param.Name == "$" {
			item := &Var{Name: "item"}
			steps, ownPipe = append(steps, set(item, value)), &pipe{value: get(item)}
		} else {
			steps = append(steps, l.bind(param.Name, value))
		}
	}
	fallible := typeNamed(n.Returns, "result") != nil
	body := l.within(func(p *place) { p.pipe, p.mayTry = ownPipe, mayTry || fallible }, func() *Expr {
		if typ := typeNamed(n.Returns, "stream"); typ != nil && yields(n) {
			return l.streamBody(n, typ)
		}
		return l.returning(n, n.Returns)
	})
	return seq(append(steps, body)...)
}

// yields tells a stream closure from one that hands on a stream made elsewhere.
func yields(n *parser.Closure) bool {
	found := typeNamed(n.Returns, "stream").Parens
	parser.Walk(n.Body, func(part parser.Node) bool {
		if jump, ok := part.(*parser.Jump); ok && jump.Keyword == "yield" {
			found = true
		}
		return !found
	})
	return found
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
	value := l.within(func(p *place) { p.routine = r }, func() *Expr { return labelled(r.exit.label, l.body(n.Body)) })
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
	e.Args = []*Expr{l.within(func(p *place) { p.loop, p.handler, p.escape = noLoop, nil, nil }, func() *Expr {
		return l.framed("task", body)
	})}
	return e
}
