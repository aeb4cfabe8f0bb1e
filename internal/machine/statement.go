package machine

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// step is a statement. It gives the step to take next, or nil at the end of its function.
type step struct{ take func(r cells) *step }

// failure is where the halt of a statement goes: to the register of a handler's variable, or out of the function.
type failure struct {
	site    *rt.Site
	place   offset
	handler *step
}

func (b *builder) failure(s *ir.Expr) *failure {
	f := b.handlers[s.Catch]
	if site := s.HaltSite(); site != nil {
		f.site = b.site(site)
	}
	return &f
}

//go:noinline
func (f *failure) raise(r cells, h *rt.Halt) *step {
	if f.site != nil {
		h = h.At(f.site)
	}
	*at[*rt.Halt](r, f.place) = h
	return f.handler
}

// block gives the first step of a block that goes on to next. Its variables have their registers only that long.
func (b *builder) block(block *ir.Expr, next *step) *step {
	outer := b.used
	for _, s := range block.Args {
		for _, v := range b.declaredAt[s] {
			b.bind(v)
		}
	}
	inner := b.used
	for _, s := range slices.Backward(block.Args) {
		next = b.declare(s, b.statement(s, next))
		b.used = inner
	}
	b.used = outer
	return next
}

// declare clears the variables that are declared at a statement, since their registers have had other uses.
func (b *builder) declare(s *ir.Expr, next *step) *step {
	declared := b.declaredAt[s]
	defines := s.Defines(declared)
	for _, v := range declared {
		if !defines || b.captured[v] {
			next = store(location{place: b.places[v]}, fixed(cell{}), b.received(v, next))
		}
	}
	return next
}

//go:noinline
func store(to location, value operand[cell], next *step) *step {
	if to.row == nil {
		return value.assignTo(to.place, next)
	}
	row, place := *to.row, to.place
	return &step{func(r cells) *step {
		*at[cell](cells(row.get(r)), place) = value.get(r)
		return next
	}}
}

func (b *builder) statement(s *ir.Expr, next *step) *step {
	switch s.Op {
	case ir.OpAssign:
		if call := s.Invocation(); call != nil {
			return b.invoke(s, call, next)
		}
		return b.assign(s.Vars, s.Args, next)
	case ir.OpDeclare:
		return store(b.variable(s.Var), fixed(cell{}), next)
	case ir.OpStore:
		return store(b.locate(s), b.cell(s.Args[1], s.Var.Type), next)
	case ir.OpEnter:
		return b.enter(s, next)
	case ir.OpReturn:
		next = nil
		for i, value := range slices.Backward(s.Args) {
			next = b.put(value, b.results[i], resultPlace+offset(i)*cellSize, next)
		}
		return next
	}
	return b.flow(s, next)
}

// put writes a value to a register, as a variable of a type holds it.
func (b *builder) put(value *ir.Expr, t *ir.Type, place offset, next *step) *step {
	class := classOf(t)
	if e := value.Bare(); e.Op == ir.OpOperator && (e.Operator == "+" || e.Operator == "-" || e.Operator == "*") && len(e.Args) == 2 && operandClass(e) == class {
		x, y := e.Args[0], e.Args[1]
		switch class {
		case intClass:
			return assignArithmetic(e.Operator, b.integer(x), b.integer(y), y.Constant, class.part(place), next)
		case floatClass:
			return assignArithmetic(e.Operator, b.float(x), b.float(y), y.Constant, class.part(place), next)
		}
	}
	return b.as(value, class).assignTo(class.part(place), next)
}

// assign writes variables all at once.
func (b *builder) assign(vars []*ir.Var, values []*ir.Expr, next *step) *step {
	places := make([]offset, len(vars))
	for i, v := range vars {
		places[i], next = b.destination(v, next)
		reads := func(e *ir.Expr) bool { return e.Op == ir.OpGet && e.Var == v }
		if slices.ContainsFunc(values[i+1:], func(later *ir.Expr) bool { return later.Contains(reads) }) {
			waiting := b.register()
			places[i], next = waiting, operand[cell]{place: waiting}.assignTo(places[i], next)
		}
	}
	for i, value := range slices.Backward(values) {
		next = b.put(value, vars[i].Type, places[i], next)
	}
	return next
}

func (b *builder) invoke(s, e *ir.Expr, next *step) *step {
	if e.Op == ir.OpDirect {
		return b.direct(s, e, next)
	}
	var v *ir.Var
	if len(s.Vars) > 0 {
		v = s.Vars[0]
	}
	c := &call{builder: b, expr: e, outcome: outcome{next: next}}
	if !e.Prim.Result.Void() {
		c.result, c.next = b.destination(v, next)
		c.result = classOf(e.Prim.Result).part(c.result)
	}
	if s.MayHalt() {
		c.fail = b.failure(s)
	}
	translated := b.primitive(c)
	if made, ok := translated.(*step); ok {
		return made
	}
	if s.MayHalt() {
		return check(translated.(operand[pointer]), c.fail, c.next)
	}
	return translated.(anyOperand).assignTo(c.result, c.next)
}

// check makes a call that gives only a halt.
//
//go:noinline
func check(halt operand[pointer], fail *failure, next *step) *step {
	compute := halt.compute
	return &step{func(r cells) *step {
		if h := (*rt.Halt)(compute(r)); h != nil {
			return fail.raise(r, h)
		}
		return next
	}}
}

// enter counts a call. One that is written out in place takes no stack, and its caller polls.
func (b *builder) enter(s *ir.Expr, next *step) *step {
	caller, fail := b.thread(s.Args[0]), b.failure(s)
	place, next := b.destination(s.Var, next)
	if !s.Polls {
		return &step{func(r cells) *step {
			t := caller.get(r).Enter()
			*at[rt.Thread](r, place) = t
			if t.TooDeep() {
				return fail.raise(r, t.Descend())
			}
			return next
		}}
	}
	return &step{func(r cells) *step {
		t := caller.get(r).Enter()
		*at[rt.Thread](r, place) = t
		if t.Due() {
			if h := t.PollSlow(); h != nil {
				return fail.raise(r, h)
			}
		}
		return next
	}}
}
