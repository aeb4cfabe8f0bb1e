package ir

import "github.com/rillc/rillc/parser"

// target is a label, and the resume handler that it is in.
type target struct {
	label  *Label
	escape *escape
}

// noLoop stands for a place where break is known to have no loop to leave.
var noLoop = &target{}

func (l *lowerer) target(name string) *target { return &target{&Label{name}, l.escape} }

func (l *lowerer) jumpTo(at parser.Node, to *target, value *Expr) *Expr {
	if to.escape != l.escape {
		return l.escapeTo(at, to, value)
	}
	return jump(to.label, value)
}

func (l *lowerer) jumpOut(n *parser.Jump) *Expr {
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
		l.features.breaks = true
		return l.throw(n, primBreak, value)
	}
	return l.jumpTo(n, l.loop, value)
}

func (l *lowerer) yield(n *parser.Jump) *Expr {
	if l.stream == nil {
		return l.reject(n, "RILL-P006", "`yield` is only allowed in a stream closure, or a block that it runs in place",
			"give the closure a return type such as :stream(number)")
	}
	chunk := l.writtenPipe(n)
	if l.stream.chunk != nil {
		chunk = l.assertType(n, chunk, l.stream.chunk)
	}
	return let("chunk", chunk, func(v *Expr) *Expr { return seq(l.call(primYield, n, l.stream.sink, v), v) })
}

// breakable lowers a loop that break leaves, from its own body or from a closure that it calls.
func (l *lowerer) breakable(at parser.Node, loop func(exit *target) *Expr) *Expr {
	exit := l.target("loop_done")
	body := l.within(func(p *place) { p.loop = exit }, func() *Expr { return loop(exit) })
	caught := try(body, func(h *Expr) *Expr {
		return cond(l.call(primIsBreak, at, h), l.call(primBreakValue, at, h), rethrow(h))
	})
	caught.only = &l.features.breaks
	return labelled(exit.label, caught)
}

// The methods of rt.Thread that end a step. They differ in how they say to raise the limit.
const (
	stepOfLoop RuntimeName = "Step"
	stepWithin RuntimeName = "StepWithin"
	stepOver   RuntimeName = "StepOver"
)

// counted gives a loop the step that counts toward its limit.
func (l *lowerer) counted(at parser.Node, limit *Expr, method RuntimeName, loop func(step *Expr) *Expr) *Expr {
	steps, site := &Var{Name: "steps", Mutable: true}, l.site(at)
	return let("limit", limit, func(limit *Expr) *Expr {
		return seq(set(steps, &Expr{Op: OpConst, Value: GoValue{0}, Type: intType}),
			loop(&Expr{Op: OpStep, Value: method, Var: steps, Site: site, Args: []*Expr{limit}}))
	})
}

func (l *lowerer) whileLoop(n *parser.Loop) *Expr {
	limit, method := l.call(primMaxIterations, n), stepOfLoop
	if n.Limit != nil {
		method = stepWithin
		limit = l.call(primStepLimit, n.Limit, l.expect(n.Limit, l.expr(n.Limit), Number, "RILL_R001", "a limit"))
	}
	state := &Var{Name: "state", Mutable: true, loopState: true}
	seed := *l.pipe
	// stateAs lowers part of a step with the state as its $.
	stateAs := func(part func() *Expr) *Expr {
		return let("current", get(state), func(current *Expr) *Expr {
			bound := seed
			bound.value = current
			return l.within(func(p *place) { p.pipe = &bound }, part)
		})
	}
	start := set(state, l.implicitPipe())
	return seq(start, l.breakable(n, func(exit *target) *Expr {
		return l.counted(n, limit, method, func(step *Expr) *Expr {
			test := func() *Expr {
				return when(not(l.condition(n.Condition, "a loop's condition")), jump(exit.label, l.pipeOrEmpty()))
			}
			advance := func() *Expr { return seq(step, set(state, l.body(n.Body))) }
			return &Expr{Op: OpLoop, Args: []*Expr{l.framed("step", func() *Expr {
				if n.BodyFirst {
					return seq(stateAs(advance), stateAs(test))
				}
				return stateAs(func() *Expr { return seq(l.scoped(test), advance()) })
			})}}
		})
	}))
}
