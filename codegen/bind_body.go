package codegen

import (
	"go/types"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// bindBody is a block being written, and the place in a value that its conversions are at.
type bindBody struct {
	*Binder
	statements *[]jen.Code
	// place is a format, such as "parameter items: element %d", and placeArgs its arguments.
	place     string
	placeArgs []jen.Code
}

// newBody starts a package-level function.
func (b *Binder) newBody(place string) bindBody {
	b.locals = 0
	return bindBody{Binder: b, statements: new([]jen.Code)}.within(place)
}

func (body bindBody) add(statements ...jen.Code) {
	*body.statements = append(*body.statements, statements...)
}

// nested starts a block inside this one.
func (body bindBody) nested() bindBody {
	body.statements = new([]jen.Code)
	return body
}

func (body bindBody) block() *jen.Statement { return jen.Block(*body.statements...) }

// finish gives the results and the block of a function that ends by returning result.
func (body bindBody) finish(resultType, result jen.Code) *jen.Statement {
	body.add(jen.Return(result, jen.Nil()))
	return jen.Params(jen.Id("r").Add(resultType), jen.Id("h").Add(bindHalt())).Add(body.block())
}

func (body bindBody) within(text string) bindBody {
	return body.withinf(strings.ReplaceAll(text, "%", "%%"))
}

func (body bindBody) withinf(format string, args ...jen.Code) bindBody {
	if body.place != "" {
		format = body.place + ": " + format
	}
	body.place, body.placeArgs = format, append(slices.Clip(body.placeArgs), args...)
	return body
}

// try calls something that may halt, and gives the variable that holds its result.
func (body bindBody) try(letter string, call jen.Code) *jen.Statement {
	name, halt := body.local(letter), jen.Id("h")
	if body.place != "" {
		halt = jen.Qual(bindPath, "Within").Call(append([]jen.Code{jen.Id("h"), jen.Lit(body.place)}, body.placeArgs...)...)
	}
	body.add(jen.List(jen.Id(name), jen.Id("h")).Op(":=").Add(call),
		jen.If(jen.Id("h").Op("!=").Nil()).Block(jen.Return(jen.Id("r"), halt)))
	return jen.Id(name)
}

func (body bindBody) leaveOnError() {
	body.add(jen.If(jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Id("r"), jen.Id("c").Dot("Failure").Call(jen.Err()))))
}

// variable declares a local. The caller's init is what follows its name.
func (body bindBody) variable(letter string, init jen.Code) string {
	name := body.local(letter)
	body.add(jen.Var().Id(name).Add(init))
	return name
}

// convert gives a value the name of its type, if that has one.
func (body bindBody) convert(value *jen.Statement, t *host.Type) *jen.Statement {
	if _, named := types.Unalias(t.Go).(*types.Named); named {
		return body.goType(t.Go).Call(value)
	}
	return value
}

// bindConverter is the function that converts a named type, one way.
type bindConverter struct {
	name, verb string
	of         types.Type
}

// converted calls the converter of a named composite type, which is declared when first needed.
// Every recursive type passes through one. It gives nil for a type that is converted in line.
func (body bindBody) converted(verb string, value jen.Code, t *host.Type, write func(bindBody) jen.Code) *jen.Statement {
	named, ok := types.Unalias(t.Go).(*types.Named)
	if !ok || t.Hidden || t.Elem == nil && t.Form != host.Struct && t.Form != host.Callback {
		return nil
	}
	at := slices.IndexFunc(body.converters, func(c bindConverter) bool { return c.verb == verb && types.Identical(c.of, named) })
	if at < 0 {
		at = len(body.converters)
		name := body.name(verb + goname.Exported(named.Obj().Name()))
		body.converters = append(body.converters, bindConverter{name, verb, named})
		outerLocals := body.locals
		inner := body.newBody("")
		inner.add(jen.If(jen.List(jen.Id("c"), jen.Id("h")).Op("=").Id("c").Dot("Descend").Call(), jen.Id("h").Op("!=").Nil()).
			Block(jen.Return(jen.Id("r"), jen.Id("h"))))
		body.declare(jen.Func().Id(name).Add(write(inner)))
		body.locals = outerLocals
	}
	return jen.Id(body.converters[at].name).Call(jen.Id("c"), value)
}

func bindValue() *jen.Statement     { return jen.Qual(bindRuntimePath, "Value") }
func bindHalt() *jen.Statement      { return jen.Op("*").Qual(bindRuntimePath, "Halt") }
func bindCallParam() *jen.Statement { return jen.Id("c").Qual(bindPath, "Call") }

// bindUnboxed is the Go type of a parameter or a result, by the rule of ir.Builtin.
func bindUnboxed(kinds ir.Kinds) *jen.Statement {
	switch kinds {
	case ir.Number:
		return jen.Float64()
	case ir.Bool:
		return jen.Bool()
	default:
		return bindValue()
	}
}

var bindBoxes = map[ir.Kinds]string{ir.Number: "Number", ir.Bool: "Bool"}

func bindBox(value *jen.Statement, kinds ir.Kinds) *jen.Statement {
	if name, ok := bindBoxes[kinds]; ok {
		return jen.Qual(bindRuntimePath, name).Call(value)
	}
	return value
}

func bindUnbox(value *jen.Statement, kinds ir.Kinds) *jen.Statement {
	if name, ok := bindBoxes[kinds]; ok {
		return jen.Add(value).Dot(name).Call()
	}
	return value
}
