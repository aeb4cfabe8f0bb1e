package ir

func (s *specializer) control(e *Expr) *Expr {
	if e.only != nil && !*e.only {
		if e.Op == OpWithThread {
			return s.expr(e.Args[1])
		}
		return s.expr(e.Args[0])
	}
	switch e.Op {
	case OpIf:
		return onValue(s.expr(e.Args[0]), func(condition *Expr) *Expr { return s.branch(e, condition) })
	case OpLabel:
		body := s.exprApart(e.Args[0])
		if s.arrivals[e.Label] == nil {
			return body
		}
		return typed(e, join(body.Type, s.arrived(e.Label)), body)
	case OpJump:
		return onValue(s.expr(e.Args[0]), func(value *Expr) *Expr {
			s.arrive(e.Label, value.Type)
			return typed(e, neverType, value)
		})
	case OpLoop:
		return typed(e, neverType, s.exprApart(e.Args[0]))
	case OpEach:
		return onValue(s.expr(e.Args[0]), func(source *Expr) *Expr {
			if !s.receive(e.Var, source.Type.items()) {
				return typed(e, voidType, source, typedNothing)
			}
			return typed(e, voidType, source, s.exprApart(e.Args[1]))
		})
	case OpStep:
		return typed(e, voidType, s.expr(e.Args[0]))
	case OpCollect:
		return s.operands(e.Args[:1], func(capacity []*Expr) *Expr {
			body := s.exprApart(e.Args[1])
			if body.Type.Never() {
				return typed(e, neverType, capacity[0], body)
			}
			return typed(e, holding(List, s.arrived(e.Var)), capacity[0], body)
		})
	case OpEmit:
		return onValue(s.expr(e.Args[0]), func(value *Expr) *Expr {
			s.arrive(e.Var, value.Type)
			return typed(e, voidType, value)
		})
	case OpFan:
		return s.operands(e.Args[:2], func(args []*Expr) *Expr { return s.fan(e, args[0], args[1]) })
	case OpLambda:
		return s.lambda(e, e.Type)
	case OpTry:
		body := s.exprApart(e.Args[0])
		if body.Effects&Halts == 0 {
			return body
		}
		s.in.vars[e.Var] = haltType
		handler := s.exprApart(e.Args[1])
		return typed(e, join(body.Type, handler.Type), body, handler)
	case OpThrow:
		return s.operands(e.Args, func(args []*Expr) *Expr { return typed(e, neverType, args...) })
	case OpFinally:
		body, cleanup := s.exprApart(e.Args[0]), s.exprApart(e.Args[1])
		if cleanup.Pure() {
			return body
		}
		return typed(e, body.Type, body, cleanup)
	case OpWithThread:
		return s.operands(e.Args[:1], func(thread []*Expr) *Expr {
			body := s.expr(e.Args[1])
			return typed(e, body.Type, thread[0], body)
		})
	default:
		body := s.expr(e.Args[0])
		return typed(e, body.Type, body)
	}
}

func (s *specializer) arrived(at any) *Type {
	if t := s.arrivals[at]; t != nil {
		return t
	}
	return neverType
}

func (s *specializer) arrive(at any, t *Type) { s.arrivals[at] = join(s.arrived(at), t) }

// receive types a variable that a loop or the runtime fills, and tells whether it ever does.
func (s *specializer) receive(v *Var, t *Type) bool {
	if s.mode == unoptimized {
		t = t.erased()
	}
	s.in.vars[v] = t
	return !t.Never()
}

func (s *specializer) branch(e, condition *Expr) *Expr {
	known, isKnown := condition.Value.(bool)
	isKnown = isKnown && condition.Op == OpConst
	if e.doubt != nil {
		s.judgeTest(e, isKnown && !known)
	}
	switch {
	case isKnown && known:
		return s.expr(e.Args[1])
	case isKnown:
		return s.expr(e.Args[2])
	}
	var learnt [2][]fact
	arm := func(i int) *Expr {
		return s.apart(func() *Expr {
			mark := len(s.trail)
			s.assume(condition, i == 0)
			result := s.expr(e.Args[1+i])
			for _, f := range s.trail[mark:] {
				learnt[i] = append(learnt[i], fact{f.v, s.facts[f.v]})
			}
			return result
		})
	}
	arms := [2]*Expr{arm(0), arm(1)}
	if arms[0].Type.Never() == arms[1].Type.Never() {
		return choose(condition, arms[0], arms[1])
	}
	// One arm leaves, so the other continues the straight line, with all that it learnt.
	stays := 0
	if arms[0].Type.Never() {
		stays = 1
	} else {
		condition = typedNot(condition)
	}
	for _, f := range learnt[stays] {
		s.learn(f.v, f.was)
	}
	if arms[1-stays] == unreachable {
		return typedSeq(condition, arms[stays])
	}
	return typedSeq(typedIf(condition, arms[1-stays], typedNothing), arms[stays])
}

func choose(condition, yes, no *Expr) *Expr {
	if yes.Op == OpConst && no.Op == OpConst {
		switch {
		case yes.Value == no.Value:
			return typedSeq(condition, yes)
		case yes.Value == true && no.Value == false && condition.Type.Kinds == Bool:
			return condition
		}
	}
	return typedIf(condition, yes, no)
}

// judgeTest warns of a test of kinds that fails. A closure that may be invoked, and an invalid
// value, which has its own story, are given the benefit of the doubt.
func (s *specializer) judgeTest(e *Expr, fails bool) {
	if got := s.expr(e.Args[0].Args[0]).Type; fails && got.Kinds&(e.Kinds|Invalid|Unset) == 0 {
		id, message, hint := e.doubt(got)
		s.judge(e, id, message, hint)
	} else {
		s.judge(e, "", "", "")
	}
}

func (s *specializer) lambda(e *Expr, param *Type) *Expr {
	if e.Var != nil && !s.receive(e.Var, param) {
		return typed(e, otherType, unreachable)
	}
	return typed(e, otherType, s.exprApart(e.Args[0]))
}

func (s *specializer) fan(e, source, options *Expr) *Expr {
	items := source.Type.items()
	body := s.lambda(e.Args[2], items)
	if e.Value == false {
		items = body.Args[0].Type
	}
	return typed(e, holding(List, items), source, options, body)
}
