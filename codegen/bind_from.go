package codegen

import (
	"go/types"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir/host"
)

// goValue is a Go expression that has an address, and may be written twice.
type goValue struct {
	code, address jen.Code
	// owner is what a selector follows: the pointer, where there is one.
	owner jen.Code
}

func variable(code jen.Code) goValue { return goValue{code, jen.Op("&").Add(code), code} }

func pointedAt(pointer jen.Code) goValue {
	return goValue{jen.Parens(jen.Op("*").Add(pointer)), pointer, pointer}
}

// mayFail tells whether fromGo can give a nil, or a failure for bind.Checked to find.
func mayFail(t *host.Type) bool {
	return t.Recursive || t.Holds(host.Float, host.Time, host.Duration, host.Vector, host.Any, host.Text, host.JSON,
		host.List, host.Array, host.Pointer, host.Map, host.Handle)
}

// checkedFromGo gives the results of a conversion from Go: an rt.Value and a halt.
func (body *bindBody) checkedFromGo(x goValue, t *host.Type, place string) []jen.Code {
	if !mayFail(t) {
		return []jen.Code{body.fromGo(x, t), jen.Nil()}
	}
	return []jen.Code{bindName("Checked").Call(body.fromGo(x, t), jen.Lit(place))}
}

// fromGo converts a Go value, in one expression. It spells no type that is Hidden.
func (body *bindBody) fromGo(x goValue, t *host.Type) *jen.Statement {
	if t.Form == host.Struct && t.Remembered {
		return bindName("Copied").Call(x.address, jen.Lit(t.Private), body.fromNamed(x, t))
	}
	return body.fromNamed(x, t)
}

// fromNamed gives a named struct a function of its own, and so every named type that is recursive.
func (body *bindBody) fromNamed(x goValue, t *host.Type) *jen.Statement {
	if _, named := types.Unalias(t.Go).(*types.Named); !named || t.Hidden || t.Form != host.Struct && !t.Recursive {
		return body.fromInLine(x, t)
	}
	doc := "converts Go's " + plainName(t) + " for the script."
	return body.helper("from "+types.Unalias(t.Go).String(), "from"+typeWords(t), doc, func(inner *bindBody) jen.Code {
		param := inner.local("x")
		value := inner.fromInLine(pointedAt(jen.Id(param)), t)
		if t.Recursive {
			value = jen.Id("c").Dot("Nested").Call(valueFunc(value, bindCallParam()))
		}
		return jen.Params(bindCallParam(), jen.Id(param).Op("*").Add(inner.goType(t.Go))).Add(bindValue()).Block(jen.Return(value))
	}).Call(jen.Id("c"), x.address)
}

func valueFunc(value jen.Code, params ...jen.Code) *jen.Statement {
	return jen.Func().Params(params...).Add(bindValue(), oneLine(jen.Return(value)))
}

func (body *bindBody) fromInLine(x goValue, t *host.Type) *jen.Statement {
	switch t.Form {
	case host.Value:
		return bindValue().Call(x.code)
	case host.Bool:
		return rt("Bool").Call(retyped(x.code, t.Go, types.Bool))
	case host.String:
		return rt("ForeignString").Call(retyped(x.code, t.Go, types.String))
	case host.Integer:
		return rt("ExactInt").Call(x.code)
	case host.Time:
		if !isTime(t) {
			return bindName("Time").Call(jen.Qual("time", "Time").Call(x.code))
		}
	case host.Text:
		if t.Remembered {
			return bindName("RememberedText").Call(jen.Id("c"), x.address)
		}
		return bindName("Text").Call(x.address)
	case host.Handle:
		if t.Nilable() {
			return unlessNil(x, rt("NewHandle").Call(x.code))
		}
		return rt("NewHandle").Call(x.code)
	case host.Pointer:
		return unlessNil(x, body.fromPointer(x, t))
	case host.List, host.Array:
		i := body.local("i")
		return jen.Id("c").Dot("List").Call(jen.Len(x.code), valueFunc(body.fromGo(variable(jen.Add(x.code).Index(jen.Id(i))), t.Elem), jen.Id(i).Int()))
	case host.Map:
		return body.fromMap(x, t)
	case host.Struct:
		return body.fromStruct(x, t)
	case host.Seq, host.FallibleSeq, host.Channel, host.Stream:
		return jen.Id("c").Dot("InnerStream").Call(body.producer(x, t, "chunk"))
	}
	return bindName(formNames[t.Form]).Call(x.code)
}

func isTime(t *host.Type) bool { return types.Unalias(t.Go).String() == "time.Time" }

func unlessNil(x goValue, value jen.Code) *jen.Statement {
	return bindName("If").Call(jen.Add(x.code).Op("!=").Nil(), valueFunc(value))
}

func (body *bindBody) fromPointer(x goValue, t *host.Type) jen.Code {
	target := pointedAt(x.code)
	if _, named := types.Unalias(t.Go).(*types.Named); named {
		target = variable(target.code) // a named pointer has no methods
	}
	if t.Remembered {
		return bindName("Shared").Call(target.address, jen.Lit(t.Elem.Private), body.fromNamed(target, t.Elem))
	}
	return body.fromGo(target, t.Elem)
}

func (body *bindBody) fromMap(x goValue, t *host.Type) *jen.Statement {
	if t.Elem.Hidden {
		key := body.local("k")
		return bindName("Map").Call(bindName("Keys").Call(x.code),
			body.inferredItem(jen.Id(key).String(), bindName("At").Call(x.code, jen.Id(key)), t.Elem))
	}
	return bindName("Map").Call(x.code, body.itemFunc(t.Elem))
}

// itemFunc is a func(T) rt.Value.
func (body *bindBody) itemFunc(t *host.Type) jen.Code {
	item := body.local("x")
	return valueFunc(body.fromGo(variable(jen.Id(item)), t), jen.Id(item).Add(body.goType(t.Go)))
}

// inferredItem is itemFunc for a Hidden type: it takes param, and finds the item from that.
func (body *bindBody) inferredItem(param, find jen.Code, t *host.Type) jen.Code {
	item := body.local("x")
	return jen.Func().Params(param).Add(bindValue()).Block(
		jen.Id(item).Op(":=").Add(find), keepUsed(item, t), jen.Return(body.fromGo(variable(jen.Id(item)), t)))
}

// keepUsed mentions a variable whose conversion may not, as that of an empty struct.
func keepUsed(name string, t *host.Type) jen.Code {
	if t.Form != host.Struct || t.Holds(host.Float, host.Integer, host.Bool, host.String) {
		return jen.Null()
	}
	return jen.Id("_").Op("=").Id(name)
}

func (body *bindBody) fromStruct(x goValue, t *host.Type) *jen.Statement {
	shape := body.name("keysOf" + typeWords(t))
	block, keys, sparse := []jen.Code{jen.Id(shape).Dot("Head").Call()}, []jen.Code(nil), false
	for _, field := range t.Fields {
		keys, block = append(keys, rt("String").Call(jen.Lit(field.Key))), append(block, body.fromField(x, field))
		sparse = sparse || field.MayBeLeftOut()
	}
	body.declare(jen.Var().Id(shape).Op("=").Add(rt("NewShape")).Call(keys...))
	dict := rt("Dict")
	if mayFail(t) {
		dict = bindName("Dict")
	}
	dict.Custom(jen.Options{Open: "(", Close: ")", Separator: ",", Multi: len(t.Fields) > 1}, block...)
	if sparse {
		return bindName("Compact").Call(dict)
	}
	return dict
}

// fromField gives Unset for a field that is left out.
func (body *bindBody) fromField(x goValue, field host.Field) jen.Code {
	target := x.owner
	var reachable *jen.Statement
	for _, step := range field.Path {
		target = jen.Add(target).Dot(step.Name)
		switch {
		case step.Pointee == nil:
		case reachable == nil:
			reachable = jen.Add(target).Op("!=").Nil()
		default:
			reachable.Op("&&").Add(target).Op("!=").Nil()
		}
	}
	value := body.fromGo(variable(target), field.Type)
	if field.OmitsNil() {
		value = bindName("UnlessNil").Call(value)
	}
	if reachable != nil {
		return bindName("IfReachable").Call(reachable, valueFunc(value))
	}
	return value
}

// producer is the bind.Producer that ranges over a Go stream.
func (body *bindBody) producer(x goValue, t *host.Type, place string) jen.Code {
	if t.Form == host.Stream {
		return jen.Id("c").Dot("Resolving").Call(x.code)
	}
	source := bindName("Of" + formNames[t.Form]).Call(x.code)
	if t.Elem.Hidden {
		chunk := body.local("x")
		return jen.Add(source).Dot("Boxed").Call().Dot("Producer").Call(jen.Id("c"), jen.Lit(place),
			body.inferredItem(jen.Id(chunk).Any(), jen.Add(source).Dot("Unbox").Call(jen.Id(chunk)), t.Elem))
	}
	return source.Dot("Producer").Call(jen.Id("c"), jen.Lit(place), body.itemFunc(t.Elem))
}
