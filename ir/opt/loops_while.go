package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// overCounter rewrites a `while` whose condition starts with i < bound, and whose every step adds 1 to i. It gives nil
// for any other loop. The loop then runs to the lesser of the bound and the limit. If its own condition still holds
// there, it takes the step that is one too many.
func (l *loopSimplifier) overCounter(loop *ir.Expr, work float64) *ir.Expr {
	body := loop.Last().Args
	at := slices.IndexFunc(body, func(s *ir.Expr) bool { return !isPlainAssign(s) })
	if loop.Op != ir.OpLoop || at < 0 || at+1 == len(body) {
		return nil
	}
	test, step := body[at], body[at+1]
	if test.Op != ir.OpIf || test.Args[0].Operator != "!" || !test.Args[1].Type.Never() || len(test.Args[2].Args) > 0 ||
		step.Op != ir.OpStep || l.reads[step.Var] != 1 || writesAny(loop, step.Args[0]) {
		return nil
	}
	goesOn := test.Args[0].Args[0]
	below := goesOn
	for below.Operator == "&&" {
		below = below.Args[0]
	}
	if below.Operator != "<" || !below.Args[0].Type.Numbers.Exact() || !isWhole(below.Args[0].Type) {
		return nil
	}
	c := newCounter(loop, below.Args[0], l)
	bound := c.throughCopies(below.Args[1])
	if !c.rises() || !isWhole(bound.Type) || !bound.Type.Numbers.Exact() || !l.isInvariant(bound, loop) {
		return nil
	}
	var poll []*ir.Expr
	if work > mostQuickSteps {
		poll = append(poll, pollAt(step))
	} else if !l.isBounded(bound) || !below.Args[0].Type.Numbers.NotNegative {
		return nil
	}
	end := &ir.Var{Name: "end", Type: builtin.EndWithin.Result}
	withinLimit := ir.Rewrite(goesOn, func(e *ir.Expr) *ir.Expr {
		if e == below {
			return ir.Binary(below.Args[0], "<", ir.Get(end))
		}
		return e
	})
	tooMany := ifAt(step, goesOn, ir.Block(setAt(step, step.Var, ir.GoIntConst(0)), step), ir.Block())
	leave := ifAt(test, ir.Not(withinLimit), ir.Block(tooMany, test.Args[1]), ir.Block())
	start := ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, below.Args[0].Type, ir.Get(c.v))
	return ir.Block(setAt(loop, end, ir.Call(builtin.EndWithin, nil, start, bound, ir.NumberConst(1), step.Args[0])),
		ir.Statement(loop, ir.Block(slices.Concat(body[:at], []*ir.Expr{leave}, poll, body[at+2:])...)))
}

// isInvariant tells whether a number is the same at each step of a loop. The length of a slice or a string is, if its
// variable is.
func (l *loopSimplifier) isInvariant(e, loop *ir.Expr) bool {
	return !writesAny(loop, e) && !e.Contains(func(part *ir.Expr) bool {
		return part.Op == ir.OpPrim && !part.Calls(builtin.GoLength, builtin.CharCount) || part.Op == ir.OpLoad && part.Var.Mutable ||
			part.Op == ir.OpGet && l.captured[part.Var] && l.writes[part.Var] > 1 || part.Operator == "%" || part.Operator == ir.Quotient
	})
}

// counter is a variable that may count the steps of a loop.
type counter struct {
	v    *ir.Var
	loop *ir.Expr
	// values has the value of each variable that is written once, and in the loop.
	values map[*ir.Var]*ir.Expr
}

func newCounter(loop, read *ir.Expr, l *loopSimplifier) *counter {
	c := &counter{loop: loop, values: map[*ir.Var]*ir.Expr{}}
	loop.Last().EachStatement(func(s *ir.Expr) {
		for i, v := range s.Vars {
			if isPlainAssign(s) && l.writes[v] == 1 {
				c.values[v] = s.Args[i]
			}
		}
	})
	if v := c.throughCopies(read).Variable(); !l.captured[v] {
		c.v = v
	}
	return c
}

func (c *counter) throughCopies(e *ir.Expr) *ir.Expr {
	for c.values[e.Variable()] != nil {
		e = c.values[e.Variable()]
	}
	return e
}

// rises tells whether each step ends by adding 1 to the variable, and nothing else in the loop writes it.
func (c *counter) rises() bool {
	writes := 0
	c.loop.Last().EachStatement(func(s *ir.Expr) {
		if slices.Contains(s.Written(), c.v) {
			writes++
		}
	})
	var endsRising func(block *ir.Expr) bool
	endsRising = func(block *ir.Expr) bool {
		switch {
		case block.Type.Never():
			return true
		case len(block.Args) == 0:
			return false
		case block.Last().Op == ir.OpIf:
			return endsRising(block.Last().Args[1]) && endsRising(block.Last().Args[2])
		}
		at := slices.Index(block.Last().Vars, c.v)
		if at < 0 || !isPlainAssign(block.Last()) {
			return false
		}
		writes--
		sum := c.throughCopies(block.Last().Args[at]).Bare()
		return sum.Operator == "+" && c.throughCopies(sum.Args[0]).Variable() == c.v && sum.Args[1].Literal == ir.NumberOf(1)
	}
	return c.v != nil && isWhole(c.v.Type) && endsRising(c.loop.Last()) && writes == 0
}
