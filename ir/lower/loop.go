package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// target is a label, and the resume handler that it is in.
type target struct {
	label  *ir.Label
	escape *escape
}

// noLoop stands for a place where break is known to have no loop to leave.
var noLoop = &target{}

func (l *lowerer) target(name string) *target { return &target{&ir.Label{Name: name}, l.escape} }

func (l *lowerer) jumpTo(at parser.Node, to *target, value *ir.Expr) *ir.Expr {
	if to.escape != l.escape {
		return l.escapeTo(at, to, value)
	}
	return jump(to.label, value)
}

func (l *lowerer) jumpOut(n *parser.Jump) *ir.Expr {
	value := l.pipeOrEmpty()
	switch n.Keyword {
	case "return":
		return l.jumpTo(n, l.routine.exit, value)
	case "recover":
		if l.handler == nil {
			return l.reject(n, "RILL-X007", "`recover` is only allowed in a handler block",
				"write `$f() catch |e| { … value -> recover }`")
		}
		return l.jumpTo(n, l.handler, value)
	case "yield":
		return l.yield(n)
	}
	switch l.loop {
	case noLoop:
		return l.reject(n, "RILL-X011", "`break` has no loop to leave here",
			"only while, do, seq and acc can be left with break; `return` leaves a block or the script")
	case nil:
		l.features.Breaks = true
		return l.throw(n, builtin.Break, value)
	}
	return l.jumpTo(n, l.loop, value)
}

func (l *lowerer) yield(n *parser.Jump) *ir.Expr {
	if l.stream == nil {
		return l.reject(n, "RILL-P006", "`yield` is only allowed in a stream closure, or a block that it runs in place",
			"give the closure a return type such as :stream(number)")
	}
	chunk := l.writtenPipe(n)
	if l.stream.chunk != nil {
		chunk = l.assertType(n, chunk, l.stream.chunk)
	}
	return let("chunk", chunk, func(v *ir.Expr) *ir.Expr { return seq(l.call(builtin.Yield, n, l.stream.sink, v), v) })
}

// breakable lowers a loop that break leaves, from its own body or from a closure that it calls.
func (l *lowerer) breakable(at parser.Node, loop func(exit *target) *ir.Expr) *ir.Expr {
	exit := l.target("loop_done")
	body := l.within(func(p *place) { p.loop = exit }, func() *ir.Expr { return loop(exit) })
	caught := try(body, func(h *ir.Expr) *ir.Expr {
		return cond(l.call(builtin.IsBreak, at, h), l.call(builtin.BreakValue, at, h), rethrow(h))
	})
	caught.Only = &l.features.Breaks
	return labelled(exit.label, caught)
}

// counted gives a loop the step that counts toward its limit.
func (l *lowerer) counted(at parser.Node, limit *ir.Expr, slowHalf *ir.Prim, loop func(step *ir.Expr) *ir.Expr) *ir.Expr {
	steps, site := &ir.Var{Name: "steps_left", Mutable: true}, l.site(at)
	return let("limit", limit, func(limit *ir.Expr) *ir.Expr {
		return seq(set(steps, limit),
			loop(&ir.Expr{Op: ir.OpStep, Prim: slowHalf, Var: steps, Site: site, Args: []*ir.Expr{limit}}))
	})
}

func (l *lowerer) whileLoop(n *parser.Loop) *ir.Expr {
	limit, method := l.call(builtin.MaxIterations, n), builtin.StepOfLoop
	if n.Limit != nil {
		method = builtin.StepWithin
		limit = l.call(builtin.StepLimit, n.Limit, l.expect(n.Limit, l.expr(n.Limit), ir.Number, "RILL_R001", "a limit"))
	}
	state := &ir.Var{Name: "state", Mutable: true, LoopState: true}
	seed := *l.pipe
	// stateAs lowers part of a step with the state as its $.
	stateAs := func(part func() *ir.Expr) *ir.Expr {
		return let("current", get(state), func(current *ir.Expr) *ir.Expr {
			bound := seed
			bound.value = current
			return l.within(func(p *place) { p.pipe = &bound }, part)
		})
	}
	start := set(state, l.implicitPipe())
	return seq(start, l.breakable(n, func(exit *target) *ir.Expr {
		return l.counted(n, limit, method, func(step *ir.Expr) *ir.Expr {
			test := func() *ir.Expr {
				return when(not(l.condition(n.Condition, "a loop's condition")), jump(exit.label, l.pipeOrEmpty()))
			}
			advance := func() *ir.Expr { return seq(step, set(state, l.body(n.Body))) }
			return &ir.Expr{Op: ir.OpLoop, Args: []*ir.Expr{l.framed("step", func() *ir.Expr {
				if n.BodyFirst {
					return seq(stateAs(advance), stateAs(test))
				}
				return stateAs(func() *ir.Expr { return seq(l.scoped(test), advance()) })
			})}}
		})
	}))
}
