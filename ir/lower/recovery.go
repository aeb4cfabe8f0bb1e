package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

func withThread(thread, body *ir.Expr, only *bool) *ir.Expr {
	return &ir.Expr{Op: ir.OpWithThread, Args: []*ir.Expr{thread, body}, Only: only}
}

// catching runs body, and handler for a catchable halt with one of the codes, or any if none.
func (l *lowerer) catching(at parser.Node, codes []*ir.Expr, body *ir.Expr, handler func(h *ir.Expr) *ir.Expr) *ir.Expr {
	body = withThread(l.call(builtin.WithTaker, at, codes...), body, &l.features.Resumes)
	return try(body, func(h *ir.Expr) *ir.Expr { return cond(l.takes(at, h, codes), handler(h), rethrow(h)) })
}

func (l *lowerer) takes(at parser.Node, h *ir.Expr, codes []*ir.Expr) *ir.Expr {
	passes := and(feature(&l.features.Resumes), l.call(builtin.Passes, at, h))
	return and(l.call(builtin.Takes, at, append([]*ir.Expr{h}, codes...)...), not(passes))
}

// protect runs end on every way out of body. It is given body's halt, or none, and gives the outcome.
func (l *lowerer) protect(at parser.Node, body *ir.Expr, end func(h *ir.Expr) *ir.Expr) *ir.Expr {
	halting := try(body, func(h *ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpThrow, Site: l.site(at), Args: []*ir.Expr{end(h)}} })
	return &ir.Expr{Op: ir.OpFinally, Args: []*ir.Expr{halting, l.call(builtin.Check, at, end(noHalt))}}
}

func (l *lowerer) caught(at parser.Node, h *ir.Expr, by string) *ir.Expr {
	return l.call(builtin.Caught, at, h, runtimeName(by), l.siteValue(at))
}

func (l *lowerer) guard(n *parser.Guard) *ir.Expr {
	l.markHandled(n.Body)
	return l.catching(n, l.codes(n.On), l.body(n.Body), func(h *ir.Expr) *ir.Expr { return l.caught(n, h, "ByGuard") })
}

func (l *lowerer) retry(n *parser.Retry) *ir.Expr {
	l.markHandled(n.Body)
	codes := l.codes(n.On)
	done, attempts := &ir.Label{Name: "retried"}, &ir.Var{Name: "attempts", Mutable: true}
	wait := unset
	if n.Backoff != nil {
		wait = l.expect(n.Backoff, l.expr(n.Backoff), ir.Duration, "INVALID_INPUT", "backoff")
	}
	return let("backoff", wait, func(wait *ir.Expr) *ir.Expr {
		body := l.framed("attempt", func() *ir.Expr { return l.body(n.Body) })
		outcome := l.catching(n, codes, body, func(h *ir.Expr) *ir.Expr { return l.call(builtin.HaltValue, n, h) })
		attempt := let("outcome", outcome, func(v *ir.Expr) *ir.Expr {
			pause := l.call(builtin.Poll, n)
			if n.Backoff != nil {
				pause = l.call(builtin.Backoff, n, wait, get(attempts), v)
			}
			return seq(
				when(not(is(v, ir.Invalid)), jump(done, v)),
				when(not(l.call(builtin.Takes, n, append([]*ir.Expr{l.call(builtin.Status, n, v)}, codes...)...)), jump(done, v)),
				set(attempts, operator("+", get(attempts), ir.NumberConst(1))),
				when(operator(">=", get(attempts), ir.NumberConst(float64(n.Limit))),
					jump(done, l.call(builtin.Retried, n, v, get(attempts), l.siteValue(n)))),
				pause)
		})
		return seq(set(attempts, ir.NumberConst(0)), labelled(done, &ir.Expr{Op: ir.OpLoop, Args: []*ir.Expr{attempt}}))
	})
}

func (l *lowerer) timeout(n *parser.Timeout) *ir.Expr {
	duration := l.expect(n.Duration, l.expr(n.Duration), ir.Duration, "INVALID_INPUT", "a timeout")
	return let("timeout", l.call(builtin.StartTimeout, n, duration, ir.BoolConst(n.Idle)), func(timer *ir.Expr) *ir.Expr {
		body := withThread(l.call(builtin.ThreadOf, n, timer), l.body(n.Body), nil)
		return l.protect(n, body, func(h *ir.Expr) *ir.Expr { return l.call(builtin.EndTimeout, n, timer, h) })
	})
}

func (l *lowerer) pass(n *parser.Pass) *ir.Expr {
	if n.Body == nil {
		if l.routine.topLevel { // only a written $ asks for the arguments
			return l.piping(l.pipe.value, func() *ir.Expr {
				l.pipe.optional = true
				return l.writtenPipe(n)
			})
		}
		return l.writtenPipe(n)
	}
	var run *ir.Expr
	switch {
	case n.Async:
		l.features.Async = true
		task := l.lambda(nil, nil, func() *ir.Expr { return l.returning(&parser.Closure{Span: n.Span, Body: n.Body}, nil) })
		run = l.call(builtin.Async, n, ir.BoolConst(n.Ignore), task)
	case n.Ignore:
		run = l.catching(n, nil, l.body(n.Body), func(*ir.Expr) *ir.Expr { return nothing })
	default:
		run = l.body(n.Body)
	}
	return seq(run, l.pipeOrEmpty())
}

func (l *lowerer) assert(n *parser.Assert) *ir.Expr {
	holds := let("holds", l.expr(n.Condition), func(v *ir.Expr) *ir.Expr {
		return cond(is(v, ir.Bool), v, l.throw(n, builtin.NotAssertable, v))
	})
	message := text("Assertion failed")
	if n.Message != nil {
		message = l.scoped(func() *ir.Expr { return l.call(builtin.Format, n, l.expr(n.Message)) })
	}
	return cond(holds, l.pipeOrEmpty(), l.throw(n, builtin.Assertion, message))
}

// raiseError lowers `error`. The first invalid value in its message is wrapped.
func (l *lowerer) raiseError(n *parser.Error) *ir.Expr {
	message, ok := n.Message.(*parser.String)
	switch {
	case n.Message == nil:
		return l.throw(n, builtin.Raised, l.writtenPipe(n), unset)
	case !ok:
		return l.throw(n, builtin.Raised, l.expr(n.Message), unset)
	}
	return letAll(l.exprs(message.Exprs), func(values []*ir.Expr) *ir.Expr {
		culprit := unset
		for i := len(values) - 1; i >= 0; i-- {
			culprit = cond(is(values[i], ir.Invalid), values[i], culprit)
		}
		return l.throw(n, builtin.Raised, l.interpolate(message, values), culprit)
	})
}
