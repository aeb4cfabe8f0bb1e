package machine

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// operator applies one of Go's operators. The pass `arithmetic` has left only those that give rill's result.
func (b *builder) operator(e *ir.Expr) anyOperand {
	op, x, y := e.Operator, e.Args[0], e.Last()
	switch class := operandClass(e); {
	case class == boolClass:
		return logic(op, b.flag(x), b.flag(y))
	case x.Bare().Calls(builtin.Text) && y.Constant:
		v, text, wanted := b.boxed(x.Bare().Args[0]), y.Literal.Text, op == "=="
		return computed(func(r cells) bool { return (v.get(r).Text() == text) == wanted })
	case x.Type.Go == builtin.Text.Result.Go || y.Type.Go == builtin.Text.Result.Go:
		left, right, wanted := restore[string](b.pointer(x)), restore[string](b.pointer(y)), op == "=="
		return computed(func(r cells) bool { return (left.get(r) == right.get(r)) == wanted })
	case class == pointerClass:
		left, right, wanted := b.pointer(x), b.pointer(y), op == "=="
		return computed(func(r cells) bool { return (left.get(r) == right.get(r)) == wanted })
	case class == intClass && len(e.Args) == 1:
		return negative(b.integer(x))
	case len(e.Args) == 1:
		return negative(b.float(x))
	case class == intClass && op.Compares() && y.Constant:
		return comparisonWith(op, b.integer(x), b.integer(y).get(nil))
	case class == intClass && op.Compares():
		return comparison(op, b.integer(x), b.integer(y))
	case op.Compares() && y.Constant:
		return comparisonWith(op, b.float(x), b.float(y).get(nil))
	case op.Compares():
		return comparison(op, b.float(x), b.float(y))
	case class == intClass && y.Constant:
		return integerArithmeticWith(op, b.integer(x), b.integer(y).get(nil))
	case class == intClass:
		return integerArithmetic(op, b.integer(x), b.integer(y))
	}
	return floatArithmetic(op, b.float(x), b.float(y))
}

func operandClass(e *ir.Expr) class {
	if first := e.Args[0].Type; first.Layout() == ir.Native {
		return classOf(first)
	}
	return classOfLayout(e.OperandLayout())
}

func unknownOperator(op ir.Operator) string { return "machine: no operator " + string(op) }

//go:noinline
func negative[N int64 | float64](x operand[N]) operand[N] {
	return computed(func(r cells) N { return -x.get(r) })
}

func logic(op ir.Operator, x, y operand[bool]) operand[bool] {
	switch op {
	case "!":
		return computed(func(r cells) bool { return !x.get(r) })
	case "&&":
		return computed(func(r cells) bool { return x.get(r) && y.get(r) })
	case "||":
		return computed(func(r cells) bool { return x.get(r) || y.get(r) })
	case "==":
		return computed(func(r cells) bool { return x.get(r) == y.get(r) })
	case "!=":
		return computed(func(r cells) bool { return x.get(r) != y.get(r) })
	}
	panic(unknownOperator(op))
}

func comparison[N int64 | float64](op ir.Operator, x, y operand[N]) operand[bool] {
	switch op {
	case "==":
		return computed(func(r cells) bool { return x.get(r) == y.get(r) })
	case "!=":
		return computed(func(r cells) bool { return x.get(r) != y.get(r) })
	case "<":
		return computed(func(r cells) bool { return x.get(r) < y.get(r) })
	case "<=":
		return computed(func(r cells) bool { return x.get(r) <= y.get(r) })
	case ">":
		return computed(func(r cells) bool { return x.get(r) > y.get(r) })
	case ">=":
		return computed(func(r cells) bool { return x.get(r) >= y.get(r) })
	}
	panic(unknownOperator(op))
}

func comparisonWith[N int64 | float64](op ir.Operator, x operand[N], y N) operand[bool] {
	switch op {
	case "==":
		return computed(func(r cells) bool { return x.get(r) == y })
	case "!=":
		return computed(func(r cells) bool { return x.get(r) != y })
	case "<":
		return computed(func(r cells) bool { return x.get(r) < y })
	case "<=":
		return computed(func(r cells) bool { return x.get(r) <= y })
	case ">":
		return computed(func(r cells) bool { return x.get(r) > y })
	case ">=":
		return computed(func(r cells) bool { return x.get(r) >= y })
	}
	panic(unknownOperator(op))
}

func integerArithmetic(op ir.Operator, x, y operand[int64]) operand[int64] {
	switch op {
	case "+":
		return computed(func(r cells) int64 { return x.get(r) + y.get(r) })
	case "-":
		return computed(func(r cells) int64 { return x.get(r) - y.get(r) })
	case "*":
		return computed(func(r cells) int64 { return x.get(r) * y.get(r) })
	case "%":
		return computed(func(r cells) int64 { return x.get(r) % y.get(r) })
	case "&":
		return computed(func(r cells) int64 { return x.get(r) & y.get(r) })
	case ">>":
		return computed(func(r cells) int64 { return x.get(r) >> y.get(r) })
	case ir.Quotient:
		return computed(func(r cells) int64 { return x.get(r) / y.get(r) })
	}
	panic(unknownOperator(op))
}

func integerArithmeticWith(op ir.Operator, x operand[int64], y int64) operand[int64] {
	switch op {
	case "+":
		return computed(func(r cells) int64 { return x.get(r) + y })
	case "-":
		return computed(func(r cells) int64 { return x.get(r) - y })
	case "*":
		return computed(func(r cells) int64 { return x.get(r) * y })
	case "%":
		return computed(func(r cells) int64 { return x.get(r) % y })
	case "&":
		return computed(func(r cells) int64 { return x.get(r) & y })
	case ">>":
		return computed(func(r cells) int64 { return x.get(r) >> y })
	case ir.Quotient:
		return computed(func(r cells) int64 { return x.get(r) / y })
	}
	panic(unknownOperator(op))
}

// floatArithmetic has one operator in each closure, so Go cannot fuse a multiplication and an addition.
func floatArithmetic(op ir.Operator, x, y operand[float64]) operand[float64] {
	switch op {
	case "+":
		return computed(func(r cells) float64 { return x.get(r) + y.get(r) })
	case "-":
		return computed(func(r cells) float64 { return x.get(r) - y.get(r) })
	case "*":
		return computed(func(r cells) float64 { return x.get(r) * y.get(r) })
	case "/":
		return computed(func(r cells) float64 { return x.get(r) / y.get(r) })
	}
	panic(unknownOperator(op))
}

// assignArithmetic makes one step of a sum, a difference or a product, and the writing of it to a register.
func assignArithmetic[N int64 | float64](op ir.Operator, x, y operand[N], isConstant bool, place offset, next *step) *step {
	var constant N
	if isConstant {
		constant = y.get(nil)
	}
	switch {
	case op == "+" && isConstant:
		return &step{func(r cells) *step {
			*at[N](r, place) = x.get(r) + constant
			return next
		}}
	case op == "+":
		return &step{func(r cells) *step {
			*at[N](r, place) = x.get(r) + y.get(r)
			return next
		}}
	case op == "-" && isConstant:
		return &step{func(r cells) *step {
			*at[N](r, place) = x.get(r) - constant
			return next
		}}
	case op == "-":
		return &step{func(r cells) *step {
			*at[N](r, place) = x.get(r) - y.get(r)
			return next
		}}
	case op == "*":
		return &step{func(r cells) *step {
			*at[N](r, place) = x.get(r) * y.get(r)
			return next
		}}
	}
	panic(unknownOperator(op))
}
