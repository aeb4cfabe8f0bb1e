package codegen

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir/host"
)

// fromGo converts a Go value, which is an expression that may be written twice. The code never
// spells the value's type, unless to declare a converter, so the type need not be exported.
func (body bindBody) fromGo(value jen.Code, t *host.Type) *jen.Statement {
	call := body.converted("from", value, t, func(inner bindBody) jen.Code {
		return jen.Params(bindCallParam(), jen.Id("x").Add(inner.goType(t.Go))).
			Add(inner.finish(bindValue(), inner.fromGoInLine(jen.Id("x"), t)))
	})
	if call != nil {
		return body.try("v", call)
	}
	return body.fromGoInLine(value, t)
}

func (body bindBody) fromGoInLine(value jen.Code, t *host.Type) *jen.Statement {
	switch t.Form {
	case host.Value:
		return bindValue().Call(value)
	case host.Bool:
		return jen.Qual(bindRuntimePath, "Bool").Call(jen.Bool().Call(value))
	case host.String:
		return jen.Qual(bindRuntimePath, "ForeignString").Call(jen.String().Call(value))
	case host.Any:
		return body.try("v", jen.Qual(bindPath, "FromAny").Call(value))
	case host.Time:
		return body.try("v", jen.Qual(bindRuntimePath, "ForeignTime").Call(jen.Qual("time", "Time").Call(value)))
	case host.Pointer:
		result, some := body.variable("v", jen.Op("=").Qual(bindRuntimePath, "Nil").Call()), body.nested()
		some.add(jen.Id(result).Op("=").Add(some.fromGo(jen.Parens(jen.Op("*").Add(value)), t.Elem)))
		body.add(jen.If(jen.Add(value).Op("!=").Nil()).Add(some.block()))
		return jen.Id(result)
	case host.List, host.Array:
		return body.fromList(value, t)
	case host.Map:
		return body.fromMap(value, t)
	case host.Struct:
		return body.fromStruct(value, t)
	case host.Seq, host.FallibleSeq, host.Channel, host.Stream:
		return jen.Id(body.variable("v", jen.Op("=").Id("c").Dot("InnerStream").Call(body.producer(value, t))))
	default:
		return body.try("v", jen.Qual(bindRuntimePath, "Foreign"+bindScalars[t.Form]).Call(value))
	}
}

func (body bindBody) fromList(value jen.Code, t *host.Type) *jen.Statement {
	items, index := body.try("v", jen.Id("c").Dot("Room").Call(jen.Len(value))), body.local("i")
	loop := body.nested().withinf("element %d", jen.Id(index))
	loop.add(jen.Add(items).Index(jen.Id(index)).Op("=").Add(loop.fromGo(jen.Add(value).Index(jen.Id(index)), t.Elem)))
	body.add(jen.For(jen.Id(index).Op(":=").Range().Add(value)).Add(loop.block()))
	if t.Elem.Gives().Single() {
		return jen.Qual(bindRuntimePath, "UniformList").Call(jen.Add(items).Op("..."))
	}
	return jen.Qual(bindRuntimePath, "List").Call(items)
}

func (body bindBody) fromMap(value jen.Code, t *host.Type) *jen.Statement {
	entries, key, item := body.variable("v", jen.Qual(bindPath, "DictBuilder")), body.local("k"), body.local("x")
	loop := body.nested().withinf("key %q", jen.Id(key))
	loop.add(jen.Id(entries).Dot("Add").Call(jen.String().Call(jen.Id(key)), loop.fromGo(jen.Id(item), t.Elem)))
	if t.Elem.Form == host.Struct && len(t.Elem.Fields) == 0 {
		loop.add(jen.Id("_").Op("=").Id(item))
	}
	body.add(jen.For(jen.List(jen.Id(key), jen.Id(item)).Op(":=").Range().Add(value)).Add(loop.block()))
	return jen.Id(entries).Dot("Dict").Call()
}

func (body bindBody) fromStruct(value jen.Code, t *host.Type) *jen.Statement {
	shape := body.name("keys")
	block, keys, sparse := []jen.Code{jen.Id(shape).Dot("Head").Call()}, []jen.Code(nil), false
	for _, field := range t.Fields {
		keys = append(keys, jen.Qual(bindRuntimePath, "String").Call(jen.Lit(field.Key)))
		block = append(block, body.within("key "+strconv.Quote(field.Key)).fromField(value, field))
		sparse = sparse || field.MayBeLeftOut()
	}
	body.declare(jen.Var().Id(shape).Op("=").Qual(bindRuntimePath, "NewShape").Call(keys...))
	if len(t.Fields) == 0 {
		body.add(jen.Id("_").Op("=").Add(value))
	}
	dict := jen.Qual(bindRuntimePath, "Dict").Call(block...)
	if sparse {
		return jen.Qual(bindPath, "Compact").Call(dict)
	}
	return dict
}

// fromField gives Unset for a field that is left out.
func (body bindBody) fromField(owner jen.Code, field host.Field) jen.Code {
	target, reachable := owner, jen.Null()
	for _, step := range field.Path {
		if target = jen.Add(target).Dot(step.Name); step.Pointee != nil {
			if len(*reachable) > 1 {
				reachable.Op("&&")
			}
			reachable.Add(target).Op("!=").Nil()
		}
	}
	convert := func(body bindBody) jen.Code {
		if field.OmitsNil() {
			return jen.Qual(bindPath, "UnlessNil").Call(body.fromGo(target, field.Type))
		}
		return body.fromGo(target, field.Type)
	}
	if len(*reachable) == 1 {
		return convert(body)
	}
	result, some := body.variable("v", jen.Op("=").Qual(bindRuntimePath, "Unset").Call()), body.nested()
	some.add(jen.Id(result).Op("=").Add(convert(some)))
	body.add(jen.If(reachable).Add(some.block()))
	return jen.Id(result)
}

// producer is the bind.Producer that ranges over a Go stream.
func (body bindBody) producer(value jen.Code, t *host.Type) jen.Code {
	if t.Form == host.Stream {
		return jen.Id("c").Dot("Resolving").Call(value)
	}
	source, item := body.variable("x", jen.Op("=").Add(value)), body.local("x")
	loop := body.nested().within("chunk")
	header := jen.Id(item).Op(":=").Range().Id(source)
	switch t.Form {
	case host.FallibleSeq:
		header = jen.List(jen.Id(item), jen.Err()).Op(":=").Range().Id(source)
		loop.leaveOnError()
	case host.Channel:
		header = jen.Id(item).Op(":=").Range().Qual(bindPath, "Receive").Call(jen.Id("ctx"), jen.Id(source))
	}
	loop.add(jen.If(jen.Op("!").Id("yield").Call(loop.fromGo(jen.Id(item), t.Elem))).Block(jen.Break()))
	producer := body.nested()
	producer.add(jen.If(jen.Id(source).Op("!=").Nil()).Block(jen.For(header).Add(loop.block())))
	return jen.Func().Params(bindContextParam(), jen.Id("yield").Func().Params(bindValue()).Bool()).
		Add(producer.finish(bindValue(), jen.Qual(bindRuntimePath, "Bool").Call(jen.True())))
}
