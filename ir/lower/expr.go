package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

func (l *lowerer) statements(list []parser.Expr) *ir.Expr {
	if len(list) == 0 {
		return l.pipeOrEmpty()
	}
	steps := make([]*ir.Expr, 0, 2*len(list))
	watch := l.watch
	for i, statement := range list {
		// Only the last statement's failure is the block's value.
		l.watch = watch
		if i < len(list)-1 {
			l.watch = nil
			l.checkStatement(statement, list[i+1])
		}
		steps = append(steps, &ir.Expr{Op: ir.OpLine, Site: l.site(statement)}, l.expr(statement))
	}
	return seq(steps...)
}

// body lowers the body of a construct, where a block is run rather than made a closure.
func (l *lowerer) body(n parser.Expr) *ir.Expr {
	return l.scoped(func() *ir.Expr {
		if block, ok := n.(*parser.Block); ok {
			return l.statements(block.Statements)
		}
		return l.expr(n)
	})
}

func (l *lowerer) exprs(list []parser.Expr) []*ir.Expr {
	values := make([]*ir.Expr, len(list))
	for i, n := range list {
		values[i] = l.expr(n)
	}
	return values
}

func (l *lowerer) exprOrUnset(n parser.Expr) *ir.Expr {
	if n == nil {
		return unset
	}
	return l.expr(n)
}

func (l *lowerer) expr(n parser.Expr) *ir.Expr {
	if l.config.Poll != nil {
		l.config.Poll(1)
	}
	switch n := n.(type) {
	case interface{ result() *ir.Expr }:
		return n.result()
	case *parser.Number:
		return ir.Const(numberLiteral(n))
	case *parser.Bool:
		return ir.BoolConst(n.Value)
	case *parser.String:
		return l.stringLiteral(n)
	case *parser.Atom:
		return l.atom(n)
	case *parser.Variable:
		return l.noted(*l.site(n), l.namedVariable(n))
	case *parser.Sequence:
		return l.sequence(n)
	case *parser.Dict:
		return l.dict(n)
	case *parser.Group:
		return l.scoped(func() *ir.Expr { return l.expr(n.Inner) })
	case *parser.Block, *parser.Closure:
		return l.closure(n, "", unset)
	case *parser.Annotated:
		return l.annotated(n, "")
	case *parser.Chain:
		return l.chain(n, nil)
	case *parser.Unary, *parser.Binary:
		return l.operation(n)
	case *parser.Default:
		return l.orDefault(n, false)
	case *parser.Member, *parser.Index, *parser.Computed, *parser.Alternatives, *parser.Reflect:
		return l.accessed(n, nil)
	case *parser.Exists:
		return l.exists(n)
	case *parser.Probe:
		return l.probe(n)
	case *parser.Call:
		return l.noted(*l.site(n), l.namedCall(n, false))
	case *parser.Invoke:
		return l.noted(*l.site(n), l.invoke(n, false))
	case *parser.TypeTest:
		return l.typeTest(n)
	case *parser.TypeName, *parser.Union, *parser.Signature:
		return l.typeValue(n)
	case *parser.Use:
		return l.use(n)
	}
	return l.control(n, false)
}

// control lowers the constructs that direct the flow. As pipe targets they are piped.
func (l *lowerer) control(n parser.Expr, piped bool) *ir.Expr {
	switch n := n.(type) {
	case *parser.Conditional:
		return l.conditional(n)
	case *parser.Timeout:
		return l.timeout(n)
	}
	return l.unwatched(func() *ir.Expr { return l.construct(n, piped) })
}

// construct lowers the constructs that deal with failures themselves, or repeat, or have no value.
func (l *lowerer) construct(n parser.Expr, piped bool) *ir.Expr {
	switch n := n.(type) {
	case *parser.Loop:
		return l.whileLoop(n)
	case *parser.Jump:
		return l.jumpOut(n)
	case *parser.Assert:
		return l.assert(n)
	case *parser.Error:
		return l.raiseError(n)
	case *parser.Pass:
		return l.pass(n)
	case *parser.Guard:
		return l.guard(n)
	case *parser.Retry:
		return l.retry(n)
	case *parser.Defer:
		return l.deferCall(n)
	case *parser.Try:
		return l.tryCall(n, piped)
	case *parser.Catch:
		return l.catchCall(n, piped)
	case *parser.Handle:
		return l.handle(n)
	case *parser.Bad:
		return l.placeholder(n)
	case *parser.Spread:
		return l.reject(n, "RILL-P001", "`...` can only spread into a call or a collection literal", "write list[...$items] or $f(...$args)")
	}
	return l.reject(n, "RILL-P001", "this can only stand after `->`", "pipe a value into it")
}

func (l *lowerer) namedVariable(n *parser.Variable) *ir.Expr {
	switch n.Name {
	case "$":
		return l.writtenPipe(n)
	case "@":
		return l.accumulator(n)
	}
	l.noteUses(n)
	return l.variable(n.Name, func(known bool) *ir.Expr {
		if !known && !l.newerParams[n.Name] {
			l.info.Miss(l.scope, *l.site(n))
			l.warn(n, "RILL-R005", "$"+n.Name+" is not defined here", didYouMean("$", n.Name, l.scope.Visible(),
				"capture it first with `=> $"+n.Name+"`; a capture inside ( ) or { } ends with them"))
		}
		return l.throw(n, builtin.Undefined, ir.GoStringConst(n.Name))
	})
}
