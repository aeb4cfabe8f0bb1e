package lower

import (
	"math"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

func (l *lowerer) operation(n parser.Expr) *ir.Expr {
	switch n := n.(type) {
	case *parser.Unary:
		if n.Op == "!" {
			return not(l.boolOperand(n.Operand, "!"))
		}
	case *parser.Binary:
		switch n.Op {
		case "&&", "||":
			left := l.boolOperand(n.Left, n.Op)
			right := l.branch(func() *ir.Expr { return l.boolOperand(n.Right, n.Op) })
			if n.Op == "&&" {
				return and(left, right)
			}
			return or(left, right)
		case "==", "!=", "<", ">", "<=", ">=":
			return l.comparison(n)
		}
	}
	return l.finite(n, "")
}

// operand checks the kind of an operand. A closure is first invoked with $, if that is bound.
func (l *lowerer) operand(n parser.Expr, op string, kind ir.Kinds, convert *ir.Prim, hint func(got ir.Kinds) string) *ir.Expr {
	return let("operand", l.expr(n), func(v *ir.Expr) *ir.Expr {
		usual := v
		if kind == ir.Number {
			usual = l.call(builtin.Nearest, n, v)
		}
		check := cond(is(v, kind), usual, l.call(convert, n, v, l.implicitPipe(), ir.GoStringConst(op)))
		check.Kinds = ir.Closure
		return l.doubted(check, n, "RILL_R002", "an operand of "+op+" must be "+WithArticle(kind), hint)
	})
}

func (l *lowerer) boolOperand(n parser.Expr, op string) *ir.Expr {
	return l.operand(n, op, ir.Bool, builtin.BoolOperand, func(got ir.Kinds) string { return ConversionHint(got, ir.Bool) })
}

// finite lowers a number and, if it may have overflowed, checks it.
func (l *lowerer) finite(n parser.Expr, op string) *ir.Expr {
	x, unchecked := l.arithmetic(n, op)
	if !unchecked {
		return x
	}
	return l.checkFinite(n, x)
}

func (l *lowerer) checkFinite(at parser.Node, x *ir.Expr) *ir.Expr {
	return let("result", x, func(v *ir.Expr) *ir.Expr {
		return cond(l.call(builtin.Finite, at, v), narrow(v, ir.FloatType), l.throwNamed(at, "Overflow"))
	})
}

func (l *lowerer) throwNamed(at parser.Node, halt string) *ir.Expr {
	return &ir.Expr{Op: ir.OpThrow, Site: l.site(at), Args: []*ir.Expr{runtimeName(halt)}}
}

// arithmetic lowers an operand of op. Infinities survive + - and *, so one check at the root of
// an expression serves; unchecked tells that one is owed.
func (l *lowerer) arithmetic(n parser.Expr, op string) (x *ir.Expr, unchecked bool) {
	switch n := n.(type) {
	case *parser.Group:
		x = l.scoped(func() *ir.Expr {
			x, unchecked = l.arithmetic(n.Inner, op)
			return x
		})
		return x, unchecked
	case *parser.Unary:
		if n.Op == "-" {
			x, unchecked = l.arithmetic(n.Operand, "-")
			return operator("-", x), unchecked
		}
	case *parser.Binary:
		switch n.Op {
		case "+", "-", "*":
			return l.sumOrProduct(n)
		case "/", "%":
			return l.quotient(n)
		}
	}
	return l.operand(n, op, ir.Number, builtin.NumberOperand, func(got ir.Kinds) string { return arithmeticHint(op, got) }), false
}

func (l *lowerer) sumOrProduct(n *parser.Binary) (*ir.Expr, bool) {
	left, leftUnchecked := l.arithmetic(n.Left, n.Op)
	if leftUnchecked && mayShow(n.Right) {
		left, leftUnchecked = l.checkFinite(n.Left, left), false
	}
	right, rightUnchecked := l.arithmetic(n.Right, n.Op)
	// Adding less than half the gap between the largest numbers cannot overflow.
	harmless := 1e290
	if n.Op == "*" {
		harmless = 1
	}
	safe := magnitude(n.Left) <= harmless || magnitude(n.Right) <= harmless
	return operator(n.Op, left, right), leftUnchecked || rightUnchecked || !safe
}

func (l *lowerer) quotient(n *parser.Binary) (*ir.Expr, bool) {
	if magnitude(n.Right) == 0 {
		l.warn(n, "RILL-R002", "division by zero", "divide by something else, or catch the halt with guard")
	}
	x := letAll([]*ir.Expr{l.finite(n.Left, n.Op), l.finite(n.Right, n.Op)}, func(v []*ir.Expr) *ir.Expr {
		return cond(operator("==", v[1], ir.NumberConst(0)), l.throwNamed(n, "DivisionByZero"), operator(n.Op, v...))
	})
	divisor := magnitude(n.Right)
	return x, n.Op == "/" && (divisor < 1 || math.IsInf(divisor, 0))
}

// magnitude bounds a number: exactly if it is a literal, and otherwise not at all.
func magnitude(n parser.Expr) float64 {
	if literal, ok := n.(*parser.Number); ok {
		return math.Abs(literal.Value)
	}
	return math.Inf(1)
}

// mayShow tells whether evaluating n may have an effect that an earlier overflow must prevent.
func mayShow(n parser.Expr) bool {
	shows := false
	parser.Walk(n, func(part parser.Node) bool {
		switch part := part.(type) {
		case *parser.Number, *parser.Variable, *parser.Group, *parser.Unary, *parser.Binary, *parser.Index:
		case *parser.Member:
			shows = shows || part.Parens
		default:
			shows = true
		}
		return !shows
	})
	return shows
}

func (l *lowerer) comparison(n *parser.Binary) *ir.Expr {
	side := func(operand parser.Expr) *ir.Expr {
		return let("operand", l.expr(operand), func(v *ir.Expr) *ir.Expr {
			return cond(is(v, ir.Closure|ir.Invalid), l.call(builtin.AutoInvoke, operand, v, l.implicitPipe()), v)
		})
	}
	return letAll([]*ir.Expr{side(n.Left), side(n.Right)}, func(v []*ir.Expr) *ir.Expr {
		var general *ir.Expr
		switch n.Op {
		case "==":
			general = l.call(builtin.Equal, n, v...)
		case "!=":
			general = not(l.call(builtin.Equal, n, v...))
		default:
			general = operator(n.Op, l.call(builtin.Compare, n, v...), ir.NumberConst(0))
		}
		numbers := operator(n.Op, narrow(v[0], ir.NumberType), narrow(v[1], ir.NumberType))
		return seq(l.checkComparison(n, n.Op, v[0], v[1]), cond(and(is(v[0], ir.Number), is(v[1], ir.Number)), numbers, general))
	})
}

func (l *lowerer) condition(n parser.Expr, what string) *ir.Expr {
	var x *ir.Expr
	if _, ok := n.(*parser.Block); ok {
		x = l.body(n)
	} else {
		x = l.expr(n)
	}
	return l.expect(n, x, ir.Bool, "RILL_R002", what)
}

func (l *lowerer) conditional(n *parser.Conditional) *ir.Expr {
	condition := l.condition(n.Condition, "a condition")
	yes := l.body(n.Then)
	if n.Else == nil {
		return cond(condition, yes, l.pipeOrEmpty())
	}
	return cond(condition, yes, l.body(n.Else))
}
