package typecheck

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/parser"
)

func (c *checker) statements(list []parser.Expr) (last *ir.Schema) {
	for _, statement := range list {
		last = c.expr(statement)
	}
	return last
}

// body visits the body of a construct, where a block is run rather than made a closure.
func (c *checker) body(n parser.Expr) *ir.Schema {
	return c.scoped(n, func() *ir.Schema {
		if block, ok := n.(*parser.Block); ok {
			return c.statements(block.Statements)
		}
		return c.expr(n)
	})
}

func (c *checker) expr(n parser.Expr) *ir.Schema {
	c.effort--
	switch n := n.(type) {
	case nil:
		return nil
	case *parser.Number:
		return number
	case *parser.Bool:
		return boolean
	case *parser.String:
		c.statements(n.Exprs)
		return text
	case *parser.Atom:
		return ofKinds(ir.Atom)
	case *parser.Variable:
		return c.lookUp(n.Name).value
	case *parser.Sequence:
		return c.sequence(n)
	case *parser.Dict:
		return c.dict(n)
	case *parser.Spread:
		c.expr(n.Value)
		return nil
	case *parser.Group:
		return c.scoped(n, func() *ir.Schema { return c.expr(n.Inner) })
	case *parser.Block, *parser.Closure:
		return c.closure(n)
	case *parser.Annotated:
		return c.expr(n.Target)
	case *parser.Chain:
		return c.chain(n)
	case *parser.Unary:
		return c.unary(n)
	case *parser.Binary:
		return c.binary(n)
	case *parser.Member, *parser.Index, *parser.Computed, *parser.Alternatives, *parser.Exists, *parser.Probe, *parser.Reflect:
		return c.access(n)
	case *parser.TypeTest:
		return c.typeTest(n)
	case *parser.TypeName, *parser.Union, *parser.Signature:
		return &ir.Schema{Kinds: ir.TypeValue, Denotes: c.declared(n)}
	case *parser.Use:
		return c.use(n)
	}
	return c.call(n, false)
}

// call visits what may take the piped value as an argument, and then the constructs.
func (c *checker) call(n parser.Expr, piped bool) *ir.Schema {
	switch n := n.(type) {
	case *parser.Call:
		return c.namedCall(n, piped)
	case *parser.Invoke:
		return c.invoke(n, c.expr(n.Callee), n.Args, piped && !startsAtPipe(n.Callee))
	case *parser.Default:
		return c.orDefault(n, piped)
	case *parser.Try:
		return c.exprOrStage(n.Call, piped)
	case *parser.Catch:
		return c.handling(func() *ir.Schema { return c.exprOrStage(n.Call, piped) }, n.Clause)
	}
	return c.construct(n)
}

func (c *checker) exprOrStage(n parser.Expr, piped bool) *ir.Schema {
	if piped {
		return c.stage(n)
	}
	return c.expr(n)
}

func (c *checker) unary(n *parser.Unary) *ir.Schema {
	result := number
	if n.Op == "!" {
		result = boolean
	}
	c.operand(n.Operand, c.expr(n.Operand), result.Kinds, "the operand of "+n.Op)
	return result
}

func (c *checker) binary(n *parser.Binary) *ir.Schema {
	left, what := c.expr(n.Left), "an operand of "+n.Op
	switch n.Op {
	case "&&", "||":
		c.operand(n.Left, left, ir.Bool, what)
		c.branch(func() *ir.Schema { return c.operand(n.Right, c.expr(n.Right), ir.Bool, what) })
		return boolean
	case "+", "-", "*", "/", "%":
		c.operand(n.Left, left, ir.Number, what)
		c.operand(n.Right, c.expr(n.Right), ir.Number, what)
		return number
	}
	c.compare(n, n.Op, left, c.expr(n.Right))
	return boolean
}

// operand holds a value of a stated type to some kinds. Package specialize sees to the others.
// A closure may be invoked for its result.
func (c *checker) operand(n parser.Node, got *ir.Schema, want ir.Kinds, what string) *ir.Schema {
	if !isStated(got) || got.Kinds == 0 || got.Kinds&(want|ir.Closure) != 0 || c.expected {
		c.judge(question{n, operandPart})
		return got
	}
	c.judge(question{n, operandPart}, c.fault(n, idMisfit,
		what+" must be "+lower.WithArticle(want&ir.Valid)+", not "+lower.WithArticle(got.Kinds), lower.ConversionHint(got.Kinds, want)))
	return got
}

// The parts of a question that are no position of an argument.
const (
	operandPart = -1 - iota
	comparisonPart
	resultPart
	namingPart
	schemaPart
)

func (c *checker) compare(n parser.Node, op string, a, b *ir.Schema) {
	const plain = ir.Valid &^ (ir.Closure | ir.Iterator)
	if !is(a, plain) || !is(b, plain) || a.Kinds&b.Kinds != 0 || !a.Stated && !b.Stated {
		c.judge(question{n, comparisonPart})
		return
	}
	c.judge(question{n, comparisonPart}, c.fault(n, idNeverEqual,
		op+" compares "+lower.WithArticle(a.Kinds)+" with "+lower.WithArticle(b.Kinds)+", which are never equal and have no order", "compare two values of one type"))
}
