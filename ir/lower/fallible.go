package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// heldPipe is a held argument, and how it mentioned $.
type heldPipe struct {
	lowered
	use pipeUse
}

// heldCallee is a held callee, and how it was written.
type heldCallee struct {
	lowered
	written parser.Expr
}

// isCall tells whether n is written as a call. As a pipe target, naming a closure is one.
func isCall(n parser.Expr, piped bool) bool {
	switch n := n.(type) {
	case *parser.Call, *parser.Invoke:
		return true
	case *parser.Member:
		return n.Parens || piped
	case *parser.Variable, *parser.Index, *parser.Computed, *parser.Closure:
		return piped
	}
	return false
}

// holding evaluates the callee and arguments of a call, and gives use what makes the call itself.
func (l *lowerer) holding(call parser.Expr, piped bool, use func(finish func() *ir.Expr) *ir.Expr) *ir.Expr {
	var steps []*ir.Expr
	hold := func(n parser.Expr) lowered {
		v := &ir.Var{Name: "held"}
		steps = append(steps, set(v, l.expr(n)))
		return lowered{n.Extent(), get(v)}
	}
	holdAll := func(args []parser.Expr) (held []parser.Expr) {
		for _, arg := range args {
			spread, isSpread := arg.(*parser.Spread)
			if isSpread {
				arg = spread.Value
			}
			var node parser.Expr = &heldPipe{hold(arg), pipeUseOf(arg)}
			if isSpread {
				node = &parser.Spread{Span: spread.Span, Value: node}
			}
			held = append(held, node)
		}
		return held
	}
	holdCallee := func(n parser.Expr) parser.Expr {
		if _, isAtom := n.(*parser.Atom); isAtom {
			return n
		}
		return &heldCallee{hold(n), n}
	}
	rewritten := call
	switch n := call.(type) {
	case *parser.Call:
		rewritten = &parser.Call{Span: n.Span, Name: n.Name, Args: holdAll(n.Args), Parens: n.Parens}
	case *parser.Invoke:
		rewritten = &parser.Invoke{Span: n.Span, Callee: holdCallee(n.Callee), Args: holdAll(n.Args)}
	case *parser.Member:
		if n.Parens {
			member := *n
			member.Receiver = holdCallee(n.Receiver)
			member.Args = holdAll(n.Args)
			rewritten = &member
		}
	}
	l.handled[rewritten] = l.handled[call]
	result := use(func() *ir.Expr {
		return l.scoped(func() *ir.Expr {
			if piped {
				return l.stage(rewritten, nil)
			}
			return l.expr(rewritten)
		})
	})
	return seq(append(steps, result)...)
}

func (l *lowerer) deferCall(n *parser.Defer) *ir.Expr {
	keyword := "defer"
	if n.OnError {
		keyword = "errdefer"
	}
	r := l.routine
	switch {
	case n.OnError && !r.fallible:
		return l.reject(n, "RILL-X006", "`errdefer` is only allowed in a :result function",
			"give the closure the return type :result, or use `defer`")
	case r.topLevel:
		return l.reject(n, "RILL-X001", "`defer` is only allowed in a function",
			"wrap the code in a closure and call it: `|| { defer … } => $main` then `$main()`")
	case !isCall(n.Call, false):
		return l.reject(n.Call, "RILL-X008", "`"+keyword+"` takes a call", "write `"+keyword+" $close($file)`")
	}
	if r.defers == nil {
		r.defers = &ir.Var{Name: "defers", Mutable: true, Type: ir.GoType("Defers")}
	}
	l.hasDefers = true
	return seq(l.holding(n.Call, false, func(finish func() *ir.Expr) *ir.Expr {
		push := l.call(builtin.PushDefer, n, get(r.defers), ir.BoolConst(n.OnError), l.lambda(nil, nil, finish))
		if l.config.Journaled {
			return seq(l.call(builtin.PassShared, n), push)
		}
		return push
	}), l.pipeOrEmpty())
}

func (l *lowerer) withDefers(at parser.Node, r *routine, body *ir.Expr) *ir.Expr {
	if r.defers == nil {
		return body
	}
	return seq(&ir.Expr{Op: ir.OpDeclare, Var: r.defers}, l.protect(at, body, func(h *ir.Expr) *ir.Expr {
		return l.call(builtin.RunDefers, at, get(r.defers), h, ir.BoolConst(h != noHalt))
	}))
}

// fallibleBody turns the ways that a :result function ends in an error into one invalid value.
func (l *lowerer) fallibleBody(n *parser.Closure, r *routine, body *ir.Expr, returns *parser.TypeName) *ir.Expr {
	errors := ir.Invalid | ir.Atom
	var success parser.TypeExpr
	if len(returns.Args) > 0 {
		success = returns.Args[0].Type
		if typeNamed(success, "atom") != nil {
			errors = ir.Invalid
		}
	}
	body = let("outcome", body, func(v *ir.Expr) *ir.Expr { return cond(is(v, errors), l.throw(n, builtin.Signal, v), v) })
	outcome := l.catching(n, nil, l.withDefers(n, r, body), func(h *ir.Expr) *ir.Expr { return l.call(builtin.HaltValue, n, h) })
	if success == nil {
		return outcome
	}
	return let("outcome", outcome, func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Invalid), v, l.assertType(returns, v, success)) })
}

// outcome makes a call, and gives its value or its error as an invalid value.
func (l *lowerer) outcome(call parser.Expr, piped bool, codes []*ir.Expr, takesSignals bool) *ir.Expr {
	l.handled[call] = true
	attempt := func(finish func() *ir.Expr) *ir.Expr {
		asValue := func(h *ir.Expr) *ir.Expr { return l.call(builtin.HaltValue, call, h) }
		if takesSignals {
			return l.catching(call, codes, finish(), asValue)
		}
		return try(finish(), func(h *ir.Expr) *ir.Expr { return cond(l.takes(call, h, nil), asValue(h), rethrow(h)) })
	}
	// In `$ai.message(text)()`, either call may be the one that fails.
	if n, ok := call.(*parser.Invoke); ok && !piped && len(n.Args) == 0 && l.isHostCall(n.Callee) {
		return l.holding(n.Callee, false, func(start func() *ir.Expr) *ir.Expr {
			return attempt(func() *ir.Expr {
				return let("callee", start(), func(v *ir.Expr) *ir.Expr { return l.callValue(n, ir.CallPlain, v) })
			})
		})
	}
	return l.holding(call, piped, attempt)
}

func (l *lowerer) tryCall(n *parser.Try, piped bool) *ir.Expr {
	keyword, raise := "try", builtin.Rethrow
	if n.Must {
		keyword, raise = "must", builtin.Must
	} else if !l.mayTry {
		l.reject(n, "RILL-X004", "`try` is only allowed at top level or in a :result function",
			"give the closure the return type :result, or deal with the error here with `catch`")
	}
	l.checkFallible(n.Call, piped, "RILL-X002", keyword)
	return let("outcome", l.outcome(n.Call, piped, nil, false), func(v *ir.Expr) *ir.Expr {
		return cond(is(v, ir.Invalid), l.throw(n, raise, v), v)
	})
}

func (l *lowerer) catchCall(n *parser.Catch, piped bool) *ir.Expr {
	l.checkFallible(n.Call, piped, "RILL-X003", "catch")
	codes := l.codes(n.Clause.On)
	return let("outcome", l.outcome(n.Call, piped, codes, true), func(v *ir.Expr) *ir.Expr {
		failed := l.clauseBody(n.Clause, v)
		if len(codes) > 0 {
			taken := l.call(builtin.Takes, n, append([]*ir.Expr{l.call(builtin.Status, n, v)}, codes...)...)
			failed = cond(taken, failed, l.throw(n, builtin.Signal, v))
		}
		return cond(is(v, ir.Invalid), failed, v)
	})
}

// clauseBody lowers a handler, given the error.
func (l *lowerer) clauseBody(clause parser.Clause, failure *ir.Expr) *ir.Expr {
	return l.scoped(func() *ir.Expr {
		bound := nothing
		if clause.Name != "" {
			at := l.nameSite(clause, "|"+clause.Name)
			at.Span.Start++
			bound = l.bind(clause.Name, l.noted(at, failure))
			l.info.Define(l.scope.Own(clause.Name), clause.Name, at)
		}
		block, ok := clause.Body.(*parser.Block)
		if !ok {
			return seq(bound, l.body(clause.Body))
		}
		recovered := l.target("recovered")
		body := l.within(func(p *place) { p.handler = recovered }, func() *ir.Expr { return l.body(block) })
		fellOff := l.throw(block, builtin.Fatal, ir.GoStringConst("RILL_X009"), ir.GoStringConst("the handler block ended without `recover` or `return`"))
		return seq(bound, labelled(recovered.label, seq(body, fellOff)))
	})
}
