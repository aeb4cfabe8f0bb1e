package ir

import "github.com/rillc/rillc/parser"

func withThread(thread, body *Expr, only *bool) *Expr {
	return &Expr{Op: OpWithThread, Args: []*Expr{thread, body}, only: only}
}

// catching runs body, and handler for a catchable halt with one of the codes, or any if none.
func (l *lowerer) catching(at parser.Node, codes []*Expr, body *Expr, handler func(h *Expr) *Expr) *Expr {
	body = withThread(l.call(primWithTaker, at, codes...), body, &l.features.resumes)
	return try(body, func(h *Expr) *Expr { return cond(l.takes(at, h, codes), handler(h), rethrow(h)) })
}

func (l *lowerer) takes(at parser.Node, h *Expr, codes []*Expr) *Expr {
	passes := and(feature(&l.features.resumes), l.call(primPasses, at, h))
	return and(l.call(primTakes, at, append([]*Expr{h}, codes...)...), not(passes))
}

// protect runs end on every way out of body. It is given body's halt, or none, and gives the outcome.
func (l *lowerer) protect(at parser.Node, body *Expr, end func(h *Expr) *Expr) *Expr {
	halting := try(body, func(h *Expr) *Expr { return &Expr{Op: OpThrow, Site: l.site(at), Args: []*Expr{end(h)}} })
	return &Expr{Op: OpFinally, Args: []*Expr{halting, l.call(primCheck, at, end(noHalt))}}
}

func (l *lowerer) caught(at parser.Node, h *Expr, by string) *Expr {
	return l.call(primCaught, at, h, constant(RuntimeName(by)), constant(l.site(at)))
}

func (l *lowerer) guard(n *parser.Guard) *Expr {
	l.markHandled(n.Body)
	return l.catching(n, l.codes(n.On), l.body(n.Body), func(h *Expr) *Expr { return l.caught(n, h, "ByGuard") })
}

func (l *lowerer) retry(n *parser.Retry) *Expr {
	l.markHandled(n.Body)
	codes := l.codes(n.On)
	done, attempts := &Label{"retried"}, &Var{Name: "attempts", Mutable: true}
	wait := unset
	if n.Backoff != nil {
		wait = l.expect(n.Backoff, l.expr(n.Backoff), Duration, "INVALID_INPUT", "backoff")
	}
	return let("backoff", wait, func(wait *Expr) *Expr {
		body := l.framed("attempt", func() *Expr { return l.body(n.Body) })
		outcome := l.catching(n, codes, body, func(h *Expr) *Expr { return l.call(primHaltValue, n, h) })
		attempt := let("outcome", outcome, func(v *Expr) *Expr {
			pause := l.call(primPoll, n)
			if n.Backoff != nil {
				pause = l.call(primBackoff, n, wait, get(attempts), v)
			}
			return seq(
				when(not(is(v, Invalid)), jump(done, v)),
				when(not(l.call(primTakes, n, append([]*Expr{l.call(primStatus, n, v)}, codes...)...)), jump(done, v)),
				set(attempts, operator("+", get(attempts), constant(1.0))),
				when(operator(">=", get(attempts), constant(float64(n.Limit))),
					jump(done, l.call(primRetried, n, v, get(attempts), constant(l.site(n))))),
				pause)
		})
		return seq(set(attempts, constant(0.0)), labelled(done, &Expr{Op: OpLoop, Args: []*Expr{attempt}}))
	})
}

func (l *lowerer) timeout(n *parser.Timeout) *Expr {
	duration := l.expect(n.Duration, l.expr(n.Duration), Duration, "INVALID_INPUT", "a timeout")
	return let("timeout", l.call(primStartTimeout, n, duration, constant(n.Idle)), func(timer *Expr) *Expr {
		body := withThread(l.call(primThreadOf, n, timer), l.body(n.Body), nil)
		return l.protect(n, body, func(h *Expr) *Expr { return l.call(primEndTimeout, n, timer, h) })
	})
}

func (l *lowerer) pass(n *parser.Pass) *Expr {
	if n.Body == nil {
		if l.routine.topLevel { // only a written $ asks for the arguments
			return l.piping(l.pipe.value, func() *Expr {
				l.pipe.optional = true
				return l.writtenPipe(n)
			})
		}
		return l.writtenPipe(n)
	}
	var run *Expr
	switch {
	case n.Async:
		l.features.async = true
		task := l.lambda(nil, nil, func() *Expr { return l.returning(&parser.Closure{Span: n.Span, Body: n.Body}, nil) })
		run = l.call(primAsync, n, constant(n.Ignore), task)
	case n.Ignore:
		run = l.catching(n, nil, l.body(n.Body), func(*Expr) *Expr { return nothing })
	default:
		run = l.body(n.Body)
	}
	return seq(run, l.pipeOrEmpty())
}

func (l *lowerer) assert(n *parser.Assert) *Expr {
	holds := let("holds", l.expr(n.Condition), func(v *Expr) *Expr {
		return cond(is(v, Bool), v, l.throw(n, primNotAssertable, v))
	})
	message := constant("Assertion failed")
	if n.Message != nil {
		message = l.scoped(func() *Expr { return l.call(primFormat, n, l.expr(n.Message)) })
	}
	return cond(holds, l.pipeOrEmpty(), l.throw(n, primAssertion, message))
}

// raiseError lowers `error`. The first invalid value in its message is wrapped.
func (l *lowerer) raiseError(n *parser.Error) *Expr {
	text, ok := n.Message.(*parser.String)
	switch {
	case n.Message == nil:
		return l.throw(n, primRaised, l.writtenPipe(n), unset)
	case !ok:
		return l.throw(n, primRaised, l.expr(n.Message), unset)
	}
	return letAll(l.exprs(text.Exprs), func(values []*Expr) *Expr {
		culprit := unset
		for i := len(values) - 1; i >= 0; i-- {
			culprit = cond(is(values[i], Invalid), values[i], culprit)
		}
		return l.throw(n, primRaised, l.interpolate(text, values), culprit)
	})
}
