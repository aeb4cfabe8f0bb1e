package codegen

import (
	"go/types"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// bindBody is a function being written. It has a bind.Call in c, and the results (r T, h *rt.Halt)
// if it uses try.
type bindBody struct {
	*Binder
	statements []jen.Code
	names      apiNames
}

func (b *Binder) newBody() *bindBody { return &bindBody{Binder: b, names: newAPINames()} }

func (body *bindBody) add(statements ...jen.Code) {
	body.statements = append(body.statements, statements...)
}

func (body *bindBody) local(name string) string { return body.names.fresh(name, "") }

// finish gives the results and the block of a function that ends by returning results.
func (body *bindBody) finish(resultType jen.Code, results ...jen.Code) *jen.Statement {
	body.add(jen.Return(results...))
	return jen.Params(jen.Id("r").Add(resultType), jen.Id("h").Add(bindHalt())).Block(body.statements...)
}

// try calls something that may halt, and gives the variable that holds its result. A place that
// is not empty starts the halt's message.
func (body *bindBody) try(name string, call jen.Code, place string) *jen.Statement {
	name = body.local(name)
	body.add(jen.List(jen.Id(name), jen.Id("h")).Op(":=").Add(call),
		jen.If(jen.Id("h").Op("!=").Nil()).Block(jen.Return(jen.Id("r"), placedHalt(place))))
	return jen.Id(name)
}

func placedHalt(place string) jen.Code {
	if place == "" {
		return jen.Id("h")
	}
	return bindName("Place").Call(jen.Id("h"), jen.Lit(place))
}

// helper names a package-level function, which write declares the first time that key is asked for.
// The name is known by then, so the function may call itself. Its comment is the name, and then doc.
func (b *Binder) helper(key, name, doc string, write func(*bindBody) jen.Code) *jen.Statement {
	if b.helpers[key] == "" {
		b.helpers[key] = b.name(name)
		b.declare(jen.Comment(b.helpers[key] + " " + strings.Map(printable, doc)).Line().Func().Id(b.helpers[key]).Add(write(b.newBody())))
	}
	return jen.Id(b.helpers[key])
}

// plainName names a type in a comment.
func plainName(t *host.Type) string {
	return types.TypeString(t.Go, func(*types.Package) string { return "" })
}

// typeWords names a type within the name of a helper.
func typeWords(t *host.Type) string {
	switch named := types.Unalias(t.Go).(type) {
	case *types.Named:
		if t.Form != host.Seq && t.Form != host.FallibleSeq {
			return goname.Exported(named.Obj().Name())
		}
	case *types.Basic:
		return goname.Exported(named.Name())
	}
	word := map[host.Form]string{
		host.Pointer: "Pointer", host.List: "Slice", host.Array: "Array", host.Map: "Map", host.Struct: "Struct", host.Callback: "Func",
		host.Seq: "Seq", host.FallibleSeq: "Seq", host.Channel: "Channel", host.Any: "Any", host.Vector: "Vector", host.Handle: "Handle",
	}[t.Form]
	if t.Elem == nil {
		return word
	}
	return typeWords(t.Elem) + word
}

// retyped converts a value to a basic type, unless it has that type already.
func retyped(value jen.Code, from types.Type, to types.BasicKind) *jen.Statement {
	if types.Identical(from, types.Typ[to]) {
		return jen.Add(value)
	}
	return jen.Id(types.Typ[to].Name()).Call(value)
}

// oneLine is a block that gofmt leaves on one line if it is short.
func oneLine(statement jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}"}, statement)
}

func bindName(name string) *jen.Statement { return rt("bind." + name) }
func bindValue() *jen.Statement           { return rt("Value") }
func bindHalt() *jen.Statement            { return jen.Op("*").Add(rt("Halt")) }
func bindCallParam() *jen.Statement       { return jen.Id("c").Add(bindName("Call")) }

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
		return rt(name).Call(value)
	}
	return value
}

func bindUnbox(value *jen.Statement, kinds ir.Kinds) *jen.Statement {
	if name, ok := bindBoxes[kinds]; ok {
		return jen.Add(value).Dot(name).Call()
	}
	return value
}
