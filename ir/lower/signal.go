package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// escape carries jumps out of a resume handler, which runs deep in the stack. The jump unwinds
// as a halt to its handle, which completes it.
type escape struct {
	token, which, value *ir.Var
	targets             []*target
}

func (l *lowerer) escapeTo(at parser.Node, to *target, value *ir.Expr) *ir.Expr {
	e := l.escape
	e.targets = append(e.targets, to)
	return seq(set(e.value, value), set(e.which, ir.NumberConst(float64(len(e.targets)))),
		&ir.Expr{Op: ir.OpThrow, Site: l.site(at), Args: []*ir.Expr{get(e.token)}})
}

func (l *lowerer) completing(at parser.Node, e *escape, body *ir.Expr) *ir.Expr {
	if len(e.targets) == 0 {
		return body
	}
	start := seq(set(e.token, l.call(builtin.NewEscape, at)), set(e.which, ir.NumberConst(0)), set(e.value, text("")))
	return seq(start, try(body, func(h *ir.Expr) *ir.Expr {
		var jumps []*ir.Expr
		for i, to := range e.targets {
			jumps = append(jumps, when(operator("==", get(e.which), ir.NumberConst(float64(i+1))), l.jumpTo(at, to, get(e.value))))
		}
		return seq(when(l.call(builtin.IsEscape, at, h, get(e.token)), seq(jumps...)), rethrow(h))
	}))
}

var raiseFunction = &ir.Builtin{Name: "raise", Params: []ir.BuiltinParam{{Name: "error"}}}

func (l *lowerer) raise(n *parser.Call, args []parser.Expr) *ir.Expr {
	if len(args) != 1 {
		return l.wrongCount(n, raiseFunction, nil, len(args), true)
	}
	return let("signal", l.call(builtin.At, n, l.call(builtin.Signal, n, l.expr(args[0])), l.siteValue(n)), func(h *ir.Expr) *ir.Expr {
		return cond(feature(&l.features.Resumes), l.call(builtin.Offer, n, h), rethrow(h))
	})
}

// resumable offers the failure of a host call to resume handlers.
func (l *lowerer) resumable(at parser.Node, host *ir.HostFunc, call *ir.Expr) *ir.Expr {
	offered := try(call, func(h *ir.Expr) *ir.Expr {
		resumed := l.expect(at, l.call(builtin.Offer, at, h), host.Result.Kinds, "TYPE_MISMATCH", "the value resumed for "+host.Name)
		return cond(l.call(builtin.FromHost, at, h), resumed, rethrow(h))
	})
	offered.Only = &l.features.Resumes
	return offered
}

func (l *lowerer) handle(n *parser.Handle) *ir.Expr {
	l.markHandled(n.Body)
	body := let("outcome", l.body(n.Body), func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Invalid), l.throw(n, builtin.Signal, v), v) })
	e := &escape{token: &ir.Var{Name: "escape"}, which: &ir.Var{Name: "exit", Mutable: true}, value: &ir.Var{Name: "exit_value", Mutable: true}}
	codes := make([][]*ir.Expr, len(n.Clauses))
	// The first clause is innermost, so that it is tried first.
	for i, clause := range n.Clauses {
		codes[i] = l.codes(clause.On)
		thread := l.call(builtin.WithTaker, clause, codes[i]...)
		if clause.Resume {
			l.features.Resumes = true
			thread = l.call(builtin.WithResume, clause, append([]*ir.Expr{l.resumeHandler(clause, e)}, codes[i]...)...)
		}
		body = withThread(thread, body, &l.features.Resumes)
	}
	body = l.completing(n, e, l.endingBackground(n, withThread(l.call(builtin.WithHandle, n), body, &l.features.Resumes)))
	return try(body, func(h *ir.Expr) *ir.Expr {
		result := rethrow(h)
		for i, clause := range slices.Backward(n.Clauses) {
			if !clause.Resume {
				result = cond(l.takes(clause, h, codes[i]), l.clauseBody(clause, l.call(builtin.HaltValue, n, h)), result)
			}
		}
		return result
	})
}

func (l *lowerer) resumeHandler(clause parser.Clause, e *escape) *ir.Expr {
	failure, loop := &ir.Var{Name: "failure"}, l.loop
	return l.lambda(failure, ir.OfKinds(ir.Invalid), func() *ir.Expr {
		l.escape, l.loop = e, loop
		return l.clauseBody(clause, get(failure))
	})
}

// endingBackground cancels the async work that body starts, in programs that have any.
func (l *lowerer) endingBackground(at parser.Node, body *ir.Expr) *ir.Expr {
	opened := cond(feature(&l.features.Async), l.call(builtin.OpenBackground, at), ir.BoolConst(false))
	return let("background", opened, func(background *ir.Expr) *ir.Expr {
		end := when(feature(&l.features.Async), l.call(builtin.EndBackground, at, background))
		halting := try(withThread(l.call(builtin.ThreadOf, at, background), body, &l.features.Async), func(h *ir.Expr) *ir.Expr {
			return seq(end, rethrow(h))
		})
		halting.Only = &l.features.Async
		return &ir.Expr{Op: ir.OpFinally, Args: []*ir.Expr{halting, end}}
	})
}
