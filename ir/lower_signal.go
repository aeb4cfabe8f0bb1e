package ir

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// escape carries jumps out of a resume handler, which runs deep in the stack. The jump unwinds
// as a halt to its handle, which completes it.
type escape struct {
	token, which, value *Var
	targets             []*target
}

func (l *lowerer) escapeTo(at parser.Node, to *target, value *Expr) *Expr {
	e := l.escape
	e.targets = append(e.targets, to)
	return seq(set(e.value, value), set(e.which, constant(float64(len(e.targets)))),
		&Expr{Op: OpThrow, Site: l.site(at), Args: []*Expr{get(e.token)}})
}

func (l *lowerer) completing(at parser.Node, e *escape, body *Expr) *Expr {
	if len(e.targets) == 0 {
		return body
	}
	start := seq(set(e.token, l.call(primNewEscape, at)), set(e.which, constant(0.0)), set(e.value, constant("")))
	return seq(start, try(body, func(h *Expr) *Expr {
		var jumps []*Expr
		for i, to := range e.targets {
			jumps = append(jumps, when(operator("==", get(e.which), constant(float64(i+1))), l.jumpTo(at, to, get(e.value))))
		}
		return seq(when(l.call(primIsEscape, at, h, get(e.token)), seq(jumps...)), rethrow(h))
	}))
}

var raiseFunction = &Builtin{Name: "raise", Params: []BuiltinParam{{Name: "error"}}}

func (l *lowerer) raise(n *parser.Call, args []parser.Expr) *Expr {
	if len(args) != 1 {
		return l.wrongCount(n, raiseFunction, nil, len(args), true)
	}
	return let("signal", l.call(primAt, n, l.call(primSignal, n, l.expr(args[0])), constant(l.site(n))), func(h *Expr) *Expr {
		return cond(feature(&l.features.resumes), l.call(primOffer, n, h), rethrow(h))
	})
}

// resumable offers the failure of a host call to resume handlers.
func (l *lowerer) resumable(at parser.Node, host *HostFunc, call *Expr) *Expr {
	offered := try(call, func(h *Expr) *Expr {
		resumed := l.expect(at, l.call(primOffer, at, h), host.Result.Kinds, "TYPE_MISMATCH", "the value resumed for "+host.Name)
		return cond(l.call(primFromHost, at, h), resumed, rethrow(h))
	})
	offered.only = &l.features.resumes
	return offered
}

func (l *lowerer) handle(n *parser.Handle) *Expr {
	l.markHandled(n.Body)
	body := let("outcome", l.body(n.Body), func(v *Expr) *Expr { return cond(is(v, Invalid), l.throw(n, primSignal, v), v) })
	e := &escape{token: &Var{Name: "escape"}, which: &Var{Name: "exit", Mutable: true}, value: &Var{Name: "exit_value", Mutable: true}}
	codes := make([][]*Expr, len(n.Clauses))
	// The first clause is innermost, so that it is tried first.
	for i, clause := range n.Clauses {
		codes[i] = l.codes(clause.On)
		thread := l.call(primWithTaker, clause, codes[i]...)
		if clause.Resume {
			l.features.resumes = true
			thread = l.call(primWithResume, clause, append([]*Expr{l.resumeHandler(clause, e)}, codes[i]...)...)
		}
		body = withThread(thread, body, &l.features.resumes)
	}
	body = l.completing(n, e, l.endingBackground(n, withThread(l.call(primWithHandle, n), body, &l.features.resumes)))
	return try(body, func(h *Expr) *Expr {
		result := rethrow(h)
		for i, clause := range slices.Backward(n.Clauses) {
			if !clause.Resume {
				result = cond(l.takes(clause, h, codes[i]), l.clauseBody(clause, l.call(primHaltValue, n, h)), result)
			}
		}
		return result
	})
}

func (l *lowerer) resumeHandler(clause parser.Clause, e *escape) *Expr {
	failure, loop := &Var{Name: "failure"}, l.loop
	return l.lambda(failure, invalidType, func() *Expr {
		l.escape, l.loop = e, loop
		return l.clauseBody(clause, get(failure))
	})
}

// endingBackground cancels the async work that body starts, in programs that have any.
func (l *lowerer) endingBackground(at parser.Node, body *Expr) *Expr {
	opened := cond(feature(&l.features.async), l.call(primOpenBackground, at), constant(false))
	return let("background", opened, func(background *Expr) *Expr {
		end := when(feature(&l.features.async), l.call(primEndBackground, at, background))
		halting := try(withThread(l.call(primThreadOf, at, background), body, &l.features.async), func(h *Expr) *Expr {
			return seq(end, rethrow(h))
		})
		halting.only = &l.features.async
		return &Expr{Op: OpFinally, Args: []*Expr{halting, end}}
	})
}
