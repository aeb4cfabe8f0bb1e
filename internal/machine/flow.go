package machine

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

func (b *builder) flow(s *ir.Expr, next *step) *step {
	switch s.Op {
	case ir.OpIf:
		return b.branch(s.Args[0], b.block(s.Args[1], next), b.block(s.Args[2], next))
	case ir.OpLabel:
		b.targets[s.Label] = next
		return b.block(s.Args[0], next)
	case ir.OpJump:
		return b.targets[s.Label]
	case ir.OpTry:
		place := b.bind(s.Var)
		b.handlers[s.Label] = failure{place: place, handler: b.received(s.Var, b.block(s.Args[1], next))}
		return b.block(s.Args[0], next)
	case ir.OpThrow:
		halt, fail := b.pointer(s.Args[0]), b.failure(s)
		return &step{func(r cells) *step { return fail.raise(r, (*rt.Halt)(halt.get(r))) }}
	case ir.OpUnreachable:
		fail := b.failure(s)
		return &step{func(r cells) *step { return fail.raise(r, rt.Unreachable()) }}
	}
	return b.repeat(s, next)
}

// branch chooses between two steps. The operators of logic become links between steps, and a comparison is made by
// the step itself.
func (b *builder) branch(condition *ir.Expr, yes, no *step) *step {
	if e := condition.Bare(); e.Op == ir.OpOperator {
		x, y := e.Args[0], e.Last()
		switch class := operandClass(e); {
		case e.Operator == "!":
			return b.branch(x, no, yes)
		case e.Operator == "&&":
			return b.branch(x, b.branch(y, yes, no), no)
		case e.Operator == "||":
			return b.branch(x, yes, b.branch(y, yes, no))
		case class == intClass:
			return compare(e.Operator, b.integer(x), b.integer(y), y.Constant, yes, no)
		case class == floatClass:
			return compare(e.Operator, b.float(x), b.float(y), y.Constant, yes, no)
		}
	}
	// The tests for overflow follow most arithmetic.
	switch e := condition.Bare(); {
	case e.Calls(builtin.Finite):
		x := b.float(e.Args[0])
		return &step{func(r cells) *step { return choose(rt.Finite(x.get(r)), yes, no) }}
	case e.Calls(builtin.FiniteInt):
		n := b.integer(e.Args[0])
		return &step{func(r cells) *step { return choose(rt.FiniteInt(n.get(r)), yes, no) }}
	}
	test := b.flag(condition)
	return &step{func(r cells) *step { return choose(test.get(r), yes, no) }}
}

func choose(holds bool, yes, no *step) *step {
	if holds {
		return yes
	}
	return no
}

// compare needs only half of the operators, since each of the others is the opposite of one.
func compare[N int64 | float64](op ir.Operator, x, y operand[N], isConstant bool, yes, no *step) *step {
	if op == "!=" || op == ">=" || op == "<=" {
		op, yes, no = op.Opposite(), no, yes
	}
	var constant N
	if isConstant {
		constant = y.get(nil)
	}
	switch {
	case op == "==" && isConstant:
		return &step{func(r cells) *step { return choose(x.get(r) == constant, yes, no) }}
	case op == "==":
		return &step{func(r cells) *step { return choose(x.get(r) == y.get(r), yes, no) }}
	case op == "<" && isConstant:
		return &step{func(r cells) *step { return choose(x.get(r) < constant, yes, no) }}
	case op == "<":
		return &step{func(r cells) *step { return choose(x.get(r) < y.get(r), yes, no) }}
	case isConstant:
		return &step{func(r cells) *step { return choose(x.get(r) > constant, yes, no) }}
	}
	return &step{func(r cells) *step { return choose(x.get(r) > y.get(r), yes, no) }}
}
