package specialize

import (
	"math"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

var zero = ir.NumberConst(0)

func (p *pass) operator(op ir.Operator, args []*ir.Expr) *ir.Expr {
	a, b := args[0], args[len(args)-1]
	switch {
	case op == "!":
		return ir.Not(a)
	case len(args) == 1:
		return ir.Negated(a)
	case op.Compares():
		return compare(a, op, b)
	case op == "-":
		return p.difference(a, b)
	case op == "/" && p.isWholeDivision(a, b):
		return ir.Binary(a, ir.Quotient, b)
	}
	return ir.Binary(a, op, b)
}

// compare takes the nearest float64 of a big integer only where the other number is too small for that to matter.
func compare(a *ir.Expr, op ir.Operator, b *ir.Expr) *ir.Expr {
	small := func(e *ir.Expr) bool {
		x, known := e.Number()
		return known && math.Abs(x) < 1<<ir.ExactBits || e.Type.Numbers.Bits < ir.ExactBits
	}
	if (a.Type.Numbers.Big || b.Type.Numbers.Big) && !small(a) && !small(b) {
		return ir.Binary(ir.Call(builtin.CompareNumbers, nil, a, b), op, zero)
	}
	return ir.Binary(a, op, b)
}

// difference knows that x - x % 1 is whole, and that x - x % n is no larger than x.
func (p *pass) difference(a, b *ir.Expr) *ir.Expr {
	by := p.remainderOf(a, b)
	if by == nil {
		return ir.Binary(a, "-", b)
	}
	numbers := a.Type.Numbers
	if n, known := by.Number(); known && n == 1 && !numbers.Whole && !a.Constant {
		return ir.Narrow(ir.Call(builtin.Truncate, nil, a), ir.Numeric(ir.Wholes(ir.FiniteBits)))
	}
	difference := ir.Binary(a, "-", b)
	if difference.Op == ir.OpOperator && numbers.Exact() && b.Type.Numbers.Exact() {
		difference.Type = a.Type
	}
	return difference
}

// remainderOf gives n if b is a % n, and otherwise nil.
func (p *pass) remainderOf(a, b *ir.Expr) *ir.Expr {
	b = p.definition(b)
	if p.mode != Unoptimized && isOperator(b, "%") && p.sameValue(b.Args[0], a) {
		return b.Args[1]
	}
	return nil
}

// isWholeDivision tells whether a is sure to be a multiple of b. rill has no other way to divide whole numbers.
func (p *pass) isWholeDivision(a, b *ir.Expr) bool {
	if a.Type.Layout() != ir.Int || b.Type.Layout() != ir.Int {
		return false
	}
	if p.divides(b, a) {
		return true
	}
	difference := p.definition(a)
	if !isOperator(difference, "-") {
		return false
	}
	// Past 2⁵³ the subtraction may round, though not to what a power of two leaves a remainder of.
	n, _ := b.Number()
	fraction, _ := math.Frexp(n)
	by := p.remainderOf(difference.Args[0], difference.Args[1])
	return by != nil && p.sameValue(by, b) && (a.Type.Numbers.Exact() || fraction == 0.5)
}
