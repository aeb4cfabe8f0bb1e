package specialize

import "github.com/rillc/rillc/ir"

func (p *pass) control(e *ir.Expr) *ir.Expr {
	if e.Only != nil && !*e.Only {
		if e.Op == ir.OpWithThread {
			return p.expr(e.Args[1])
		}
		return p.expr(e.Args[0])
	}
	switch e.Op {
	case ir.OpIf:
		return ir.OnValue(p.expr(e.Args[0]), func(condition *ir.Expr) *ir.Expr { return p.conditional(e, condition) })
	case ir.OpLabel:
		return p.labelled(e)
	case ir.OpJump:
		return ir.OnValue(p.expr(e.Args[0]), func(value *ir.Expr) *ir.Expr {
			p.jumped[e.Label] = ir.Join(orNever(p.jumped[e.Label]), value.Type)
			return ir.Retyped(e, ir.NeverType, value)
		})
	case ir.OpLambda:
		return p.lambda(e, e.Type)
	case ir.OpTry:
		body := p.exprApart(e.Args[0])
		if body.Effects&ir.Halts == 0 {
			return body
		}
		p.job.vars[e.Var] = ir.HaltType
		handler := p.exprApart(e.Args[1])
		return ir.Retyped(e, ir.Join(body.Type, handler.Type), body, handler)
	case ir.OpFinally:
		body, cleanup := p.exprApart(e.Args[0]), p.exprApart(e.Args[1])
		if cleanup.Pure() {
			return body
		}
		return ir.Retyped(e, body.Type, body, cleanup)
	case ir.OpWithThread:
		return p.operands(e.Args[:1], func(thread []*ir.Expr) *ir.Expr {
			body := p.expr(e.Args[1])
			return ir.Retyped(e, body.Type, thread[0], body)
		})
	case ir.OpFrame:
		body := p.expr(e.Args[0])
		return ir.Retyped(e, body.Type, body)
	}
	return p.loop(e)
}

func (p *pass) labelled(e *ir.Expr) *ir.Expr {
	mark := p.mark()
	body := p.expr(e.Args[0])
	if p.jumped[e.Label] == nil {
		return body
	}
	p.forget(mark)
	return ir.Retyped(e, ir.Join(body.Type, p.jumped[e.Label]), body)
}

// loop specialises the loops, and the nodes that are parts of them.
func (p *pass) loop(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpLoop:
		return ir.Retyped(e, ir.NeverType, p.exprApart(e.Args[0]))
	case ir.OpEach:
		return ir.OnValue(p.expr(e.Args[0]), func(source *ir.Expr) *ir.Expr {
			if !p.receive(e.Var, source.Type.Items()) {
				return ir.Retyped(e, ir.VoidType, source, ir.Nothing)
			}
			return ir.Retyped(e, ir.VoidType, source, p.exprApart(e.Args[1]))
		})
	case ir.OpStep:
		return ir.Retyped(e, ir.VoidType, p.expr(e.Args[0]))
	case ir.OpCollect:
		return p.operands(e.Args[:1], func(capacity []*ir.Expr) *ir.Expr {
			body := p.exprApart(e.Args[1])
			if body.Type.Never() {
				return ir.Retyped(e, ir.NeverType, capacity[0], body)
			}
			return ir.Retyped(e, p.listOf(orNever(p.emitted[e.Var])), capacity[0], body)
		})
	case ir.OpEmit:
		return ir.OnValue(p.expr(e.Args[0]), func(value *ir.Expr) *ir.Expr {
			p.emitted[e.Var] = ir.Join(orNever(p.emitted[e.Var]), value.Type)
			return ir.Retyped(e, ir.VoidType, value)
		})
	}
	return p.operands(e.Args[:2], func(args []*ir.Expr) *ir.Expr {
		items := args[0].Type.Items()
		body := p.lambda(e.Args[2], items)
		if e.Op == ir.OpFan {
			items = body.Last().Type
		}
		return ir.Retyped(e, p.listOf(items), args[0], args[1], body)
	})
}

func (p *pass) listOf(item *ir.Type) *ir.Type {
	if p.mode == Unoptimized {
		return ir.OfKinds(ir.List)
	}
	return ir.Holding(ir.List, item)
}

func (p *pass) lambda(e *ir.Expr, param *ir.Type) *ir.Expr {
	if e.Var != nil && !p.receive(e.Var, param) {
		return ir.Retyped(e, ir.OtherType, ir.Unreachable)
	}
	return ir.Retyped(e, ir.OtherType, p.exprApart(e.Args[0]))
}

func (p *pass) conditional(e, condition *ir.Expr) *ir.Expr {
	if e.Doubt != nil {
		p.judgeTest(e, condition.IsBool(false))
	}
	return p.branch(condition, func() *ir.Expr { return p.expr(e.Args[1]) }, func() *ir.Expr { return p.expr(e.Args[2]) })
}

// branch specialises each arm that can run, with what the condition shows there.
func (p *pass) branch(condition *ir.Expr, yes, no func() *ir.Expr) *ir.Expr {
	switch before, value := ir.Split(condition); {
	case value.IsBool(true):
		return ir.Seq(append(before, yes())...)
	case value.IsBool(false):
		return ir.Seq(append(before, no())...)
	}
	var arms [2]*ir.Expr
	var learnt [2][]fact
	for i, arm := range []func() *ir.Expr{yes, no} {
		mark := p.mark()
		p.assume(condition, i == 0)
		arms[i] = arm()
		learnt[i] = p.forget(mark)
	}
	if arms[0].Type.Never() == arms[1].Type.Never() {
		return choose(condition, arms[0], arms[1])
	}
	// One arm leaves, so the other continues the straight line, with all that it learnt.
	stays := 1
	if arms[1].Type.Never() {
		stays, condition = 0, ir.Not(condition)
	}
	for _, f := range learnt[stays] {
		p.add(f)
	}
	if arms[1-stays].Op == ir.OpUnreachable {
		return ir.Seq(condition, arms[stays])
	}
	return ir.Seq(ir.If(condition, arms[1-stays], ir.Nothing), arms[stays])
}

func choose(condition, yes, no *ir.Expr) *ir.Expr {
	switch {
	case yes.Op == ir.OpConst && no.Op == ir.OpConst && yes.Literal == no.Literal:
		return ir.Seq(condition, yes)
	case yes.IsBool(true) && no.IsBool(false) && condition.Type.Kinds == ir.Bool:
		return condition
	}
	return ir.If(condition, yes, no)
}
