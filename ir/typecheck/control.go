package typecheck

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// construct visits the forms that direct the flow.
func (c *checker) construct(n parser.Expr) *ir.Schema {
	switch n := n.(type) {
	case *parser.Conditional:
		return c.conditional(n)
	case *parser.Loop:
		return c.loop(n)
	case *parser.Jump:
		return c.jump(n)
	case *parser.Assert:
		c.operand(n.Condition, c.expr(n.Condition), ir.Bool, "what is asserted")
		c.expr(n.Message)
	case *parser.Error:
		c.expr(n.Message)
		return never
	case *parser.Pass:
		if n.Body != nil && n.Ignore {
			c.catching(func() *ir.Schema { return c.body(n.Body) })
		} else if n.Body != nil {
			c.body(n.Body)
		}
		return c.pipe.value
	case *parser.Guard:
		return c.catching(func() *ir.Schema { return c.body(n.Body) })
	case *parser.Retry:
		c.expr(n.Backoff)
		return c.catching(func() *ir.Schema { return c.body(n.Body) })
	case *parser.Timeout:
		c.expr(n.Duration)
		return c.body(n.Body)
	case *parser.Defer:
		c.expr(n.Call)
	case *parser.Handle:
		return c.handling(func() *ir.Schema { return c.body(n.Body) }, n.Clauses...)
	}
	return nil
}

// branch visits code that a run may skip. If that code can jump, so may a run skip what follows it.
func (c *checker) branch(visit func() *ir.Schema) *ir.Schema {
	branched, jumps := c.branched, c.routine.jumps
	c.branched = true
	result := visit()
	c.branched = branched || c.routine.jumps > jumps
	return result
}

func (c *checker) catching(visit func() *ir.Schema) *ir.Schema {
	defer func(caught, optional bool) { c.caught, c.optional = caught, optional }(c.caught, c.optional)
	c.caught, c.optional = true, false
	return visit()
}

// tolerating visits code in which a missing field is no failure.
func (c *checker) tolerating(visit func() *ir.Schema) *ir.Schema {
	return c.catching(func() *ir.Schema {
		c.optional = true
		return visit()
	})
}

func (c *checker) orDefault(n *parser.Default, piped bool) *ir.Schema {
	value := c.tolerating(func() *ir.Schema { return c.exprOrStage(n.Value, piped) })
	fallback := c.branch(func() *ir.Schema {
		if _, isBlock := n.Fallback.(*parser.Block); isBlock {
			return c.body(n.Fallback)
		}
		return c.expr(n.Fallback)
	})
	// A table or a closure may take the place of a pipe's target.
	if piped && isTarget(n.Value) && !is(fallback, ir.Scalars) {
		return nil
	}
	return join(value, fallback)
}

func (c *checker) conditional(n *parser.Conditional) *ir.Schema {
	c.operand(n.Condition, c.expr(n.Condition), ir.Bool, "a condition")
	both := never
	for _, branch := range []parser.Expr{n.Then, n.Else} {
		value := c.pipe.value
		if branch != nil {
			value = c.branch(func() *ir.Schema { return c.body(branch) })
			c.branches[branch] = value
		}
		both = join(both, value)
	}
	return both
}

func (c *checker) jump(n *parser.Jump) *ir.Schema {
	value := c.pipe.value
	switch n.Keyword {
	case "yield":
		c.demand(question{n, 0}, n, value, c.routine.chunk, use{what: "a chunk of this stream", refines: true})
		return value
	case "return":
		c.returning(n, value)
	case "break":
		c.broken.gather(value)
	case "recover":
		c.recovered.gather(value)
	}
	c.routine.jumps++
	return never
}

// gather does nothing on a nil variable, as for a jump that has nothing to leave.
func (v *variable) gather(value *ir.Schema) {
	if v != nil {
		v.value = join(v.value, value)
	}
}

func (c *checker) handling(visit func() *ir.Schema, clauses ...parser.Clause) *ir.Schema {
	result := &variable{value: c.catching(visit)}
	defer func(outer *variable) { c.recovered = outer }(c.recovered)
	c.recovered = result
	for _, clause := range clauses {
		result.gather(c.scoped(clause.Body, func() *ir.Schema {
			c.scope.bind(clause.Name, &variable{})
			return c.piping(nil, func() *ir.Schema { return c.branch(func() *ir.Schema { return c.body(clause.Body) }) })
		}))
	}
	return result.value
}

// breakable gives the values that break leaves a loop with, beside the loop's own.
func (c *checker) breakable(loop func() *ir.Schema) (result, broken *ir.Schema) {
	defer func(outer *variable) { c.broken = outer }(c.broken)
	c.broken = &variable{value: never}
	result = loop()
	return result, c.broken.value
}

func (c *checker) loop(n *parser.Loop) *ir.Schema {
	c.expr(n.Limit)
	return join(c.breakable(func() *ir.Schema {
		return c.settled(c.pipe.value, func(state *ir.Schema) *ir.Schema {
			return c.piping(state, func() *ir.Schema {
				c.expr(n.Condition)
				return c.body(n.Body)
			})
		})
	}))
}

// settled gives any state of a loop. One that keeps changing is taken to be anything.
func (c *checker) settled(state *ir.Schema, step func(state *ir.Schema) *ir.Schema) *ir.Schema {
	const mostRounds = 3
	for round := 0; ; round++ {
		if round == mostRounds || c.effort < 0 {
			state = nil
		}
		next := join(state, c.branch(func() *ir.Schema { return step(state) }))
		if next == state {
			return state
		}
		state = next
	}
}
