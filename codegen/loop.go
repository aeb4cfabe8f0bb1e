package codegen

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// loop is a Go loop. It gets a label if an inner one breaks or continues it.
type loop struct {
	outer *loop
	label string
}

func (l *loop) isIn(other *loop) bool { return l != nil && (l == other || l.outer.isIn(other)) }

func (f *function) loopLabel(l *loop) jen.Code {
	if l == f.loop {
		return jen.Null()
	}
	if l.label == "" {
		l.label = f.labels.fresh("loop")
	}
	return jen.Id(l.label)
}

// repeat writes a loop, or the counting of one of its steps.
func (f *function) repeat(s *ir.Expr, ends *ending) {
	switch s.Op {
	case ir.OpStep:
		limit, thread := f.plain(s.Args[0]).code, f.plain(s.Args[1])
		slow := thread.method(s.Prim.Go[len("t."):], jen.Add(limit).Op("-").Add(f.variable(s.Var)), limit)
		due := thread.method("StepsDue", f.variable(s.Var)).code
		if !s.Polls {
			due = rt("QuickStepsDue").Call(f.variable(s.Var))
		}
		f.emit(jen.If(f.variable(s.Var).Op("--"), due).Block(f.braced(func() { f.check(s, slow.code) })...))
	case ir.OpChunks:
		// Leaving early closes the stream, and is no halt. So a jump must pass the check below, and is no break.
		halt := f.fresh("failure")
		chunks := rt("Chunks").Call(f.plain(s.Args[0]).code, f.boxed(s.Args[1]).code, jen.Op("&").Id(halt))
		f.emit(jen.Var().Id(halt).Add(haltType()))
		f.locate(s)
		f.forLoop(s, nil, func() []jen.Code { return f.rangeClause(chunks, s.Var) })
		f.emit(jen.If(jen.Id(halt).Op("!=").Nil()).Block(f.braced(func() { f.throw(s, operand{code: jen.Id(halt)}) })...))
	case ir.OpCount:
		f.forLoop(s, ends, func() []jen.Code { return f.countClause(s) })
	case ir.OpEach:
		f.characters(s, ends)
	default:
		f.whileLoop(s, ends)
	}
}

// whileLoop makes the condition of a Go loop from an `if` at the start that only leaves it.
func (f *function) whileLoop(s *ir.Expr, ends *ending) {
	body := s.Last().Args
	leaves := func(test *ir.Expr) bool {
		if test.Op != ir.OpIf || len(test.Args[1].Args) != 1 || len(test.Args[2].Args) > 0 || f.declaredAt[test] != nil {
			return false
		}
		jump := test.Args[1].Args[0]
		return jump.Op == ir.OpJump && ends != nil && slices.Contains(ends.labels, f.targets[jump.Label])
	}
	var condition []jen.Code
	switch {
	case len(body) > 0 && leaves(body[0]):
		condition, body = append(condition, negated(f.header(body[0].Args[0], ir.Flag)).code), body[1:]
	case len(body) > 1 && leaves(body[1]) && body[0].Invocation() != nil && body[0].Args[0].Calls(builtin.CursorMore):
		condition, body = append(condition, f.call(body[0].Args[0])), body[2:]
	}
	f.forLoop(ir.Statement(s, ir.Block(body...)), ends, func() []jen.Code { return condition })
}

// forLoop is given what writes the clause of the loop. What that emits starts the body.
func (f *function) forLoop(s *ir.Expr, ends *ending, clause func() []jen.Code) {
	l := &loop{outer: f.loop}
	if ends != nil {
		for _, to := range ends.labels {
			to.breaks = l
		}
	}
	var head []jen.Code
	body := f.braced(func() {
		head, f.loop = clause(), l
		f.statements(s.Last(), &ending{step: l})
		f.loop = l.outer
	})
	if l.label != "" {
		f.emit(jen.Id(l.label).Op(":"))
		f.locate(s)
	}
	f.emit(jen.For(head...).Block(body...))
}

func (f *function) characters(s *ir.Expr, ends *ending) {
	source := f.header(s.Args[0], ir.Boxed)
	if s.Var == nil || s.Var.Type == ir.RuneType {
		f.forLoop(s, ends, func() []jen.Code { return f.rangeClause(source.method("Text").code, nil, s.Var) })
		return
	}
	f.forLoop(s, ends, func() []jen.Code {
		text, offset, next := f.fresh("text"), f.fresh("offset"), f.fresh("next")
		names, _ := f.leftSide([]*ir.Var{s.Var}, true)
		f.emit(jen.List(names[0], jen.Id(next)).Op(":=").Add(rt("CharAt")).Call(jen.Id(text), jen.Id(offset)))
		f.emit(jen.Id(offset).Op("=").Id(next))
		return []jen.Code{
			jen.List(jen.Id(text), jen.Id(offset)).Op(":=").List(source.code, jen.Lit(0)), jen.Id(offset).Op("<").Len(jen.Id(text).Dot("Text").Call()), jen.Empty(),
		}
	})
}

func (f *function) rangeClause(over jen.Code, vars ...*ir.Var) []jen.Code {
	if vars[len(vars)-1] == nil {
		return []jen.Code{jen.Range().Add(over)}
	}
	names, op := f.leftSide(vars, true)
	return []jen.Code{jen.List(names...).Op(op).Range().Add(over)}
}

// countClause goes through a range. Its end and its step are evaluated once.
func (f *function) countClause(s *ir.Expr) []jen.Code {
	t, start, end, step := s.Var.Type, s.Args[0], s.Args[1], s.Args[2]
	layout := t.Layout()
	first, last, by := f.header(start, layout), f.header(end, layout), f.header(step, layout)
	if layout == ir.Int && end.Type.Layout() != ir.Int {
		last = operand{code: rt("RangeEnd").Call(f.as(end, ir.Float).code, by.code)}
	}
	if first.isLiteral {
		first.code = f.typed(first, t)
	}
	names, values := []jen.Code{f.define(s.Var)}, []jen.Code{first.code}
	once := func(name string, e *ir.Expr, value operand) operand {
		isFixed := e.Variable() != nil && e.Bare().HeldAs() == layout && e.Type.Layout() == layout &&
			!s.Contains(func(inner *ir.Expr) bool { return slices.Contains(inner.Written(), e.Variable()) })
		if value.isLiteral || isFixed {
			return value
		}
		name = f.fresh(name)
		names, values = append(names, jen.Id(name)), append(values, value.code)
		return operand{code: jen.Id(name)}
	}
	last, by = once("end", end, last), once("step", step, by)
	at := func() *jen.Statement { return f.variable(s.Var) }
	test, advance := rt("Before").Call(at(), last.code, by.code), at().Op("+=").Add(by.code)
	if n, known := step.Number(); known && n > 0 {
		test = at().Op("<").Add(last.code)
	} else if known {
		test = at().Op(">").Add(last.code)
	}
	if layout == ir.Int && (!t.Numbers.Exact() || !step.Type.Numbers.Exact()) {
		advance = at().Op("=").Add(rt("Add")).Call(at(), by.code)
	} else if step.Literal == ir.NumberOf(1) {
		advance = at().Op("++")
	}
	return []jen.Code{jen.List(names...).Op(":=").List(values...), test, advance}
}
