package typecheck

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

func (c *checker) piping(value *ir.Schema, visit func() *ir.Schema) *ir.Schema {
	defer func(outer *variable) { c.pipe = outer }(c.pipe)
	c.pipe = &variable{value: value}
	return visit()
}

func (c *checker) chain(n *parser.Chain) *ir.Schema {
	value, from := c.expr(n.Head), n.Head
	for _, stage := range n.Stages {
		if capture, ok := stage.(*parser.Capture); ok {
			c.checkNaming(from)
			value = c.capture(capture, from, value)
			continue
		}
		// `$x -> :?type` tests $x.
		if test, ok := stage.(*parser.TypeTest); ok && test.Check {
			c.forget(from)
		}
		value, from = c.piping(value, func() *ir.Schema { return c.stage(stage) }), stage
	}
	return value
}

// isTarget tells whether a pipe target names a value to pipe into, rather than a part of $.
func isTarget(n parser.Expr) bool {
	switch n.(type) {
	case *parser.Variable, *parser.Member, *parser.Index, *parser.Computed, *parser.Alternatives:
		return !startsAtPipe(n)
	}
	return false
}

// stage visits a pipe target, with $ bound.
func (c *checker) stage(n parser.Expr) *ir.Schema {
	piped := argument{n, c.pipe.value}
	switch n := n.(type) {
	case *parser.Call, *parser.Invoke, *parser.Default, *parser.Try, *parser.Catch:
		return c.call(n, true)
	case *parser.Block, *parser.Closure:
		return c.apply(n, c.inPlace(n), piped)
	case *parser.Assert:
		c.expr(n)
		return piped.value
	case *parser.Convert:
		return c.convert(n, c.declared(n.Type))
	case *parser.Destruct:
		c.destruct(n, piped.value)
		return piped.value
	case *parser.Slice:
		c.statements([]parser.Expr{n.Start, n.Stop, n.Step})
		if is(piped.value, ir.List) {
			return holding(ir.List, piped.value.Item)
		}
		return nil
	case *parser.Use:
		if used := c.use(n); used == nil || used.Kinds&ir.Closure != 0 {
			return c.apply(n, used, piped)
		}
	case *parser.Member:
		if isTarget(n) && !n.Property {
			return c.member(n, true)
		}
	case *parser.Dict:
		if !n.Ordered {
			return c.dispatchLiteral(n)
		}
	case *parser.Sequence:
		if !n.Tuple {
			return c.dispatched(partOf(c.expr(n)))
		}
	}
	target := c.expr(n)
	_, isVariable := n.(*parser.Variable)
	switch {
	case isVariable && !isTarget(n) && target != nil && target.Kinds&ir.Closure != 0:
		return nil
	case !isTarget(n):
		return target
	case is(target, ir.Closure):
		return c.apply(n, target, piped)
	case is(target, ir.TypeValue):
		return c.convert(n, target.Denotes)
	}
	return c.dispatched(partOf(target))
}

// dispatchLiteral visits `-> dict[…]`, of which a run takes one entry.
func (c *checker) dispatchLiteral(n *parser.Dict) *ir.Schema {
	entries := never
	for _, entry := range n.Entries {
		c.expr(entry.Key)
		entries = join(entries, c.branch(func() *ir.Schema {
			if _, isBlock := entry.Value.(*parser.Block); isBlock {
				return c.apply(entry.Value, c.inPlace(entry.Value), argument{entry.Value, nil})
			}
			return c.expr(entry.Value)
		}))
	}
	return c.dispatched(entries)
}

// dispatched is what a dispatch gives of its entries. It calls a closure, and follows a list as a path.
func (c *checker) dispatched(entry *ir.Schema) *ir.Schema {
	if entry == nil || entry.Kinds&ir.Closure != 0 || entry.Kinds&(ir.Keyed|ir.List) != 0 && !is(c.pipe.value, ir.Scalars) {
		return nil
	}
	return entry
}

func (c *checker) destruct(n *parser.Destruct, value *ir.Schema) {
	for i, pattern := range n.Patterns {
		part := elementOf(value, i)
		if pattern.Key != "" {
			key := parser.Span{Start: pattern.Start, End: pattern.Start + len(pattern.Key)}
			part = c.field(question{n, i}, key, value, pattern.Key, "")
		}
		if pattern.Capture != nil {
			c.capture(pattern.Capture, pattern.Capture, part)
		} else if pattern.Nested != nil {
			c.destruct(pattern.Nested, part)
		}
	}
}
