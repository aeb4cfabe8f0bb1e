package codegen

import (
	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

func (f *function) loop(e *ir.Expr) {
	switch e.Op {
	case ir.OpLoop:
		f.emit(jen.For().Block(f.block(func() { f.into(e.Args[0], discarded) })...))
	case ir.OpEach:
		f.each(e)
	case ir.OpStep:
		steps, limit := f.locals[e.Var], f.value(e.Args[0]).code
		f.emit(jen.If(steps.read().Op("++"), f.thread.read().Dot("StepDue").Call(steps.read(), limit)).Block(
			f.block(func() {
				f.check(f.thread.read().Dot(string(e.Value.(ir.RuntimeName))).Call(steps.read(), limit), e.Site)
			})...))
	default:
		results := f.locals[e.Var]
		if len(e.Args) == 0 {
			f.emit(results.read().Op("++"))
			return
		}
		item := f.valueAs(e.Args[0], boxedType)
		f.check(results.read().Dot("Room").Call(f.thread.read()), e.Site)
		f.emit(results.read().Dot("Add").Call(item.code))
	}
}

// collect writes a loop that gathers a list, or only counts.
func (f *function) collect(e *ir.Expr) operand {
	if e.Type.Kinds == ir.Number {
		count := f.define("count", jen.Lit(0.0))
		f.locals[e.Var] = count
		f.into(e.Args[1], discarded)
		return operand{code: count.read(), cheap: true}
	}
	builder := "NewListBuilder"
	if e.Type.Item != nil && e.Type.Item.Kinds == ir.Number {
		builder = "NewNumberListBuilder"
	}
	results := f.define("results", rt(builder).Call(f.value(e.Args[0]).code))
	f.locals[e.Var] = results
	f.into(e.Args[1], discarded)
	finish := "List"
	if e.Type.Item != nil && e.Type.Item.Uniform() {
		finish = "UniformList"
	}
	return operand{code: results.read().Dot(finish).Call()}
}

// each writes the loop that suits what is known of the source.
func (f *function) each(e *ir.Expr) {
	t := e.Args[0].Type
	source, next := f.held(f.value(e.Args[0]), "source"), f.fresh("next")
	body := func(item operand) []jen.Code {
		return f.block(func() {
			f.receive(e.Var, item)
			f.into(e.Args[1], discarded)
		})
	}
	item := operand{code: jen.Id(next), cheap: true}
	switch {
	case t.IsSpan() && layoutOf(f.in.TypeOf(e.Var)) == foreign:
		f.emit(jen.For(jen.Id(next).Op(":=").Int64().Call(source.dot("Start")), jen.Float64().Call(jen.Id(next)).Op("<").Add(source.dot("End")),
			jen.Id(next).Op("++")).Block(body(item)...))
	case t.IsSpan():
		f.emit(jen.For(jen.Id(next).Op(":=").Add(source.dot("Start")), source.dot("Reaches").Call(jen.Id(next)),
			jen.Id(next).Op("+=").Add(source.dot("Step"))).Block(f.block(func() {
			f.locals[e.Var] = f.define(e.Var.Name, f.convert(item, numberType, f.in.TypeOf(e.Var)).code)
			f.into(e.Args[1], discarded)
		})...))
	case t.Kinds == ir.List:
		f.emit(jen.For(jen.List(jen.Id("_"), jen.Id(next)).Op(":=").Range().Add(source.dot("Items")).Call()).Block(body(item)...))
	case t.Kinds == ir.String:
		offset := f.fresh("offset")
		f.emit(jen.For(jen.Id(offset).Op(":=").Lit(0), jen.Id(offset).Op("<").Len(source.dot("Text").Call()), jen.Empty()).Block(
			append([]jen.Code{
				jen.Var().Id(next).Add(rt("Value")),
				jen.List(jen.Id(next), jen.Id(offset)).Op("=").Add(rt("CharAt")).Call(source.code, jen.Id(offset)),
			}, body(item)...)...))
	case t.Kinds == ir.Stream:
		halt := f.variable("halt", jen.Op("*").Add(rt("Halt")))
		chunks := rt("Chunks").Call(f.thread.read(), source.code, jen.Op("&").Add(halt.read()))
		f.emit(jen.For(jen.Id(next).Op(":=").Range().Add(chunks)).Block(body(item)...))
		f.check(halt.read(), e.Site)
	default:
		f.eachByCursor(e, f.convert(source, t, boxedType), next, func() []jen.Code { return body(item) })
	}
}

func (f *function) eachByCursor(e *ir.Expr, source operand, next string, body func() []jen.Code) {
	cursor := f.variable("cursor", rt("Cursor"))
	f.check(cursor.read().Dot("Open").Call(f.thread.read(), source.code), e.Site)
	closing := &exit{onHalt: true, cleanup: func() { f.emit(cursor.read().Dot("Close").Call()) }}
	f.inside(closing, func() {
		f.emit(jen.For().Block(append([]jen.Code{
			jen.List(jen.Id(next), jen.Id("ok")).Op(":=").Add(cursor.read()).Dot("Listed").Call(),
			jen.If(jen.Op("!").Id("ok")).Block(
				jen.Var().Id("h").Op("*").Add(rt("Halt")),
				jen.List(jen.Id(next), jen.Id("ok"), jen.Id("h")).Op("=").Add(cursor.read()).Dot("Next").Call(f.thread.read()),
				jen.If(jen.Id("h").Op("!=").Nil()).Block(f.throwing(e.Site)...),
				jen.If(jen.Op("!").Id("ok")).Block(jen.Break()),
			),
		}, body()...)...))
	})
	closing.cleanup()
}
