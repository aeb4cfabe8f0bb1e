package codegen

import (
	"go/types"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir/host"
)

// bindScalars names the conversions To… of package bind and Foreign… of package rt.
var bindScalars = map[host.Form]string{
	host.Float: "Float", host.Integer: "Int", host.Bool: "Bool", host.String: "String",
	host.Time: "Time", host.Duration: "Duration", host.Vector: "Vector", host.Any: "Any",
}

// toGo converts a rill value of any kind. The value is an expression that may be written twice.
func (body bindBody) toGo(value jen.Code, t *host.Type) *jen.Statement {
	call := body.converted("to", value, t, func(inner bindBody) jen.Code {
		return jen.Params(bindCallParam(), jen.Id("v").Add(bindValue())).
			Add(inner.finish(inner.goType(t.Go), inner.toGoInLine(jen.Id("v"), t)))
	})
	if call != nil {
		return body.try("x", call)
	}
	return body.toGoInLine(value, t)
}

func (body bindBody) toGoInLine(value jen.Code, t *host.Type) *jen.Statement {
	switch t.Form {
	case host.Value:
		return body.goType(t.Go).Call(value)
	case host.Time, host.Duration, host.Any:
		return body.convert(body.try("x", jen.Qual(bindPath, "To"+bindScalars[t.Form]).Call(value)), t)
	case host.Pointer:
		pointer, some := body.variable("x", body.goType(t.Go)), body.nested()
		target := some.variable("x", jen.Op("=").Add(some.toGo(value, t.Elem)))
		some.add(jen.Id(pointer).Op("=").Op("&").Id(target))
		body.add(jen.If(jen.Op("!").Qual(bindRuntimePath, "IsNil").Call(value)).Add(some.block()))
		return jen.Id(pointer)
	case host.List, host.Array:
		return body.toList(value, t)
	case host.Map:
		return body.toMap(value, t)
	case host.Struct:
		return body.toStruct(value, t)
	case host.Seq, host.FallibleSeq, host.Channel:
		helper := map[host.Form]string{host.Seq: "ToSeq", host.FallibleSeq: "ToFallibleSeq", host.Channel: "ToChannel"}[t.Form]
		return body.try("x", jen.Qual(bindPath, helper).Call(jen.Id("c"), value, body.within("chunk").toGoFunc(t.Elem)))
	case host.Callback:
		return body.toCallback(value, t)
	default:
		return body.try("x", jen.Qual(bindPath, "To"+bindScalars[t.Form]).Types(body.goType(t.Go)).Call(value))
	}
}

// toGoFunc is a conversion as a func(bind.Call, rt.Value) (T, *rt.Halt).
func (body bindBody) toGoFunc(t *host.Type) jen.Code {
	inner, value := body.nested(), body.local("v")
	return jen.Func().Params(bindCallParam(), jen.Id(value).Add(bindValue())).
		Add(inner.finish(body.goType(t.Go), inner.toGo(jen.Id(value), t)))
}

func (body bindBody) toList(value jen.Code, t *host.Type) *jen.Statement {
	var items *jen.Statement
	var list string
	if array, fixed := t.Go.Underlying().(*types.Array); fixed {
		items = body.try("v", jen.Qual(bindPath, "Exactly").Call(value, jen.Lit(int(array.Len()))))
		list = body.variable("x", body.goType(t.Go))
	} else {
		items = body.try("v", jen.Qual(bindPath, "Items").Call(value))
		list = body.variable("x", jen.Op("=").Make(body.goType(t.Go), jen.Len(items)))
	}
	index, item := body.local("i"), body.local("v")
	loop := body.nested().withinf("element %d", jen.Id(index))
	loop.add(jen.Id(list).Index(jen.Id(index)).Op("=").Add(loop.toGo(jen.Id(item), t.Elem)))
	body.add(jen.For(jen.List(jen.Id(index), jen.Id(item)).Op(":=").Range().Add(items)).Add(loop.block()))
	return jen.Id(list)
}

func (body bindBody) toMap(value jen.Code, t *host.Type) *jen.Statement {
	entries := body.try("v", jen.Qual(bindPath, "Entries").Call(value))
	result := body.variable("x", jen.Op("=").Add(body.goType(t.Go)).Values())
	key, item := body.local("k"), body.local("v")
	loop := body.nested().withinf("key %q", jen.Id(key))
	typedKey := body.convert(jen.Id(key), &host.Type{Go: t.Go.Underlying().(*types.Map).Key()})
	loop.add(jen.Id(result).Index(typedKey).Op("=").Add(loop.toGo(jen.Id(item), t.Elem)))
	body.add(jen.For(jen.List(jen.Id(key), jen.Id(item)).Op(":=").Range().Add(entries)).Add(loop.block()))
	return jen.Id(result)
}

func (body bindBody) toStruct(value jen.Code, t *host.Type) *jen.Statement {
	dict := body.try("v", jen.Qual(bindPath, "Record").Call(value))
	result := body.variable("x", body.goType(t.Go))
	if len(t.Fields) == 0 {
		body.add(jen.Id("_").Op("=").Add(dict))
	}
	for _, field := range t.Fields {
		found, at := jen.Add(dict).Dot("Lookup").Call(jen.Lit(field.Key)), body.within("key "+strconv.Quote(field.Key))
		if field.Required() {
			at.setField(result, field, found)
			continue
		}
		if field.Type.Form == host.Value {
			at.setField(result, field, jen.Qual(bindPath, "OrNil").Call(found))
			continue
		}
		name, present := body.local("v"), at.nested()
		present.setField(result, field, jen.Id(name))
		body.add(jen.If(jen.Id(name).Op(":=").Add(found), jen.Qual(bindPath, "Present").Call(jen.Id(name))).Add(present.block()))
	}
	return jen.Id(result)
}

// setField makes the embedded structs on the way to a field, and sets it.
func (body bindBody) setField(owner string, field host.Field, value jen.Code) {
	converted, target := body.toGo(value, field.Type), jen.Id(owner)
	for _, step := range field.Path {
		if target = jen.Add(target).Dot(step.Name); step.Pointee != nil {
			body.add(jen.If(jen.Add(target).Op("==").Nil()).Block(jen.Add(target).Op("=").New(body.goType(step.Pointee))))
		}
	}
	body.add(jen.Add(target).Op("=").Add(converted))
}

// toCallback makes a func that calls a closure.
func (body bindBody) toCallback(value jen.Code, t *host.Type) *jen.Statement {
	closure, s := body.try("v", jen.Qual(bindPath, "Closure").Call(value)), t.Signature
	var names []string
	var ctx jen.Code = jen.Id("c").Dot("Context").Call()
	if s.Context {
		names = append(names, body.local("x"))
		ctx = jen.Id(names[0])
	}
	inner := body.nested()
	var args []jen.Code
	for _, param := range s.Params {
		names = append(names, body.local("x"))
		args = append(args, inner.within("argument "+param.Name).fromGo(jen.Id(names[len(names)-1]), param.Type))
	}
	list := jen.Index().Add(bindValue()).Values(args...)
	if last := len(args) - 1; s.Variadic {
		list = jen.Append(jen.Index().Add(bindValue()).Values(args[:last]...), jen.Add(args[last]).Dot("Items").Call().Op("..."))
	}
	given := inner.try("v", jen.Id("c").Dot("Back").Call(ctx, closure, list))
	var resultType, result *jen.Statement
	if s.Result == nil {
		resultType, result = bindValue(), inner.try("v", jen.Qual(bindPath, "Valid").Call(given))
	} else {
		resultType, result = body.goType(s.Result.Go), inner.within("its result").toGo(given, s.Result)
	}

	kept, results := jen.Id("_"), []jen.Code(nil)
	if s.Result != nil {
		kept, results = jen.Id("r"), []jen.Code{jen.Id("r")}
	}
	outer := body.nested()
	outer.add(jen.List(kept, jen.Id("h")).Op(":=").Func().Params().Add(inner.finish(resultType, result)).Call())
	if s.Fails {
		results = append(results, jen.Qual(bindPath, "Error").Call(jen.Id("h")))
	} else {
		outer.add(jen.Id("c").Dot("Keep").Call(jen.Id("h")))
	}
	if len(results) > 0 {
		outer.add(jen.Return(results...))
	}
	literal := body.funcType(t.Go.Underlying().(*types.Signature), func(i int) jen.Code { return jen.Id(names[i]) })
	return jen.Id(body.variable("x", jen.Op("=").Add(literal, outer.block())))
}
