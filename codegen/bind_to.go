package codegen

import (
	"cmp"
	"fmt"
	"go/types"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir/host"
)

// formNames are how the functions of package bind name the forms.
var formNames = map[host.Form]string{
	host.Float: "Float", host.Integer: "Int", host.Bool: "Bool", host.String: "String", host.Time: "Time", host.Duration: "Duration",
	host.Vector: "Vector", host.Any: "Any", host.Value: "Value", host.Text: "Text", host.JSON: "JSON", host.Handle: "Handle",
	host.Seq: "Seq", host.FallibleSeq: "FallibleSeq", host.Channel: "Channel",
}

// toGo converts a rill value of any kind, and gives the variable that holds the result.
func (body *bindBody) toGo(value jen.Code, t *host.Type, place string) *jen.Statement {
	return body.try("x", body.converter(t, place).Call(jen.Id("c"), value), place)
}

// converter names a bind.Converter. The place is for the halts that come after it has returned,
// from a callback or a stream.
func (b *Binder) converter(t *host.Type, place string) *jen.Statement {
	t = cmp.Or(t.ToGo, t)
	switch t.Form {
	case host.Value, host.Duration, host.JSON:
		return bindName("As" + formNames[t.Form])
	case host.Time:
		if isTime(t) {
			return bindName("AsTime")
		}
	case host.Text:
		if t.Listed == nil {
			return b.textConverter(t)
		}
	case host.Float, host.Integer, host.Bool, host.String, host.Vector, host.Any, host.Handle:
		if t.Quoted {
			return b.instance("AsQuoted"+formNames[t.Form], t)
		}
		return b.instance("As"+formNames[t.Form], t)
	}
	if t.Recursive || t.Form != host.Callback && t.Form != host.Seq && t.Form != host.FallibleSeq && t.Form != host.Channel {
		place = ""
	}
	doc := "converts the script's value to Go's " + plainName(t) + "."
	return b.helper(fmt.Sprint("to ", types.Unalias(t.Go), t.Form, t.Quoted, place), "to"+typeWords(t), doc, func(body *bindBody) jen.Code {
		params := jen.Params(bindCallParam(), jen.Id(body.local("v")).Add(bindValue()))
		if t.Recursive && t.Form != host.Struct && t.Form != host.Pointer && t.Form != host.Callback {
			body.add(jen.If(jen.List(jen.Id("c"), jen.Id("h")).Op("=").Id("c").Dot("Descend").Call(), jen.Id("h").Op("!=").Nil()).
				Block(jen.Return(jen.Id("r"), jen.Id("h"))))
		}
		return params.Add(body.finish(b.goType(t.Go), body.convertV(t, place)...))
	})
}

// instance instantiates a function of package bind. Go infers a type that is Hidden, from its field.
func (b *Binder) instance(name string, t *host.Type) *jen.Statement {
	if t.Hidden {
		return bindName(name)
	}
	return bindName(name).Types(b.goType(t.Go))
}

func (b *Binder) textConverter(t *host.Type) *jen.Statement {
	if t.Parses {
		return b.instance("AsText", t)
	}
	return b.instance("AsPrinted", t)
}

// convertV writes the body of a converter, whose parameter is v, and gives what it returns.
func (body *bindBody) convertV(t *host.Type, place string) []jen.Code {
	c, v, r, h := jen.Id("c"), jen.Id("v"), jen.Id("r"), jen.Id("h")
	var call jen.Code
	switch t.Form {
	case host.Time:
		body.add(jen.List(jen.Id("x"), h).Op(":=").Add(bindName("AsTime")).Call(c, v))
		return []jen.Code{body.goType(t.Go).Call(jen.Id("x")), h}
	case host.Struct:
		body.add(jen.Id("h").Op("=").Add(body.filler(t)).Call(bindName("Open").Call(c, v, jen.Op("&").Add(r)), jen.Op("&").Add(r)))
		return []jen.Code{r, h}
	case host.Array:
		body.add(jen.Id("h").Op("=").Add(bindName("AsArray")).Call(c, v, jen.Id("r").Index(jen.Op(":")), body.converter(t.Elem, "")))
		return []jen.Code{r, h}
	case host.Callback:
		return []jen.Code{body.callback(t, place), jen.Nil()}
	case host.Text:
		body.add(jen.If(jen.Id("v").Dot("Is").Call(rt("KindList"))).Block(jen.Return(body.converter(t.Listed, "").Call(c, v))))
		call = body.textConverter(t).Call(c, v)
	case host.Pointer:
		if t.Elem.Form == host.Struct {
			call = bindName("AsStructPointer").Call(c, v, body.filler(t.Elem))
		} else {
			call = bindName("AsPointer").Call(c, v, body.converter(t.Elem, ""))
		}
	case host.List:
		call = bindName("AsSlice").Call(c, v, body.converter(t.Elem, ""))
	case host.Map:
		call = body.instance("AsMap", t).Call(c, v, body.converter(t.Elem, ""))
	default:
		call = bindName("To"+formNames[t.Form]).Call(c, v, body.placedConverter(t.Elem, within(place, "chunk")))
	}
	return []jen.Code{call}
}

func within(place, part string) string {
	if place == "" {
		return part
	}
	return place + ": " + part
}

// placedConverter is a converter whose every halt names the place.
func (b *Binder) placedConverter(t *host.Type, place string) jen.Code {
	return bindName("Placed").Call(jen.Lit(place), b.converter(t, place))
}

// filler names the func(bind.Fields, *T) *rt.Halt that sets the fields of a struct.
func (b *Binder) filler(t *host.Type) *jen.Statement {
	t = cmp.Or(t.ToGo, t)
	return b.helper("fill "+types.Unalias(t.Go).String(), "fill"+typeWords(t), "sets each field from its key.", func(body *bindBody) jen.Code {
		if t.Recursive {
			body.add(jen.Id("d").Dot("Descend").Call())
		}
		for _, field := range t.Fields {
			body.add(b.fillField(field))
		}
		body.add(jen.Return(jen.Id("d").Dot("Halt").Call()))
		return jen.Params(jen.Id("d").Add(bindName("Fields")), jen.Id("x").Op("*").Add(b.goType(t.Go))).Add(bindHalt()).Block(body.statements...)
	})
}

func (b *Binder) fillField(field host.Field) jen.Code {
	dict, key, target := jen.Op("&").Id("d"), jen.Lit(field.Key), jen.Id("x")
	var reached *jen.Statement
	for _, step := range field.Path {
		target = jen.Add(target).Dot(step.Name)
		switch reach := bindName("Reach").Call(dict, key, jen.Op("&").Add(target)); {
		case step.Pointee == nil:
		case reached == nil:
			reached = reach
		default:
			reached.Op("&&").Add(reach)
		}
	}
	setter := "OptionalField"
	if field.Required() || field.Type.Form == host.Value {
		setter = "Field"
	}
	set := bindName(setter).Call(dict, key, jen.Op("&").Add(target), b.converter(field.Type, ""))
	if reached != nil {
		return jen.If(reached).Block(set)
	}
	return set
}

// callback makes a func that calls the closure in v.
func (body *bindBody) callback(t *host.Type, place string) jen.Code {
	c, v, h, s := jen.Id("c"), jen.Id("v"), jen.Id("h"), t.Signature
	body.add(jen.If(jen.Op("!").Id("v").Dot("Is").Call(rt("KindClosure"))).Block(jen.Return(body.instance("AsFunc", t).Call(c, v))))
	var names []string
	ctx := jen.Id("c").Dot("Context").Call()
	if s.Context {
		names, ctx = append(names, "ctx"), jen.Id("ctx")
	}
	var args []jen.Code
	for _, param := range s.Params {
		name := body.local("x")
		names, args = append(names, name), append(args, body.fromGo(variable(jen.Id(name)), param.Type))
	}
	if s.Variadic {
		args = []jen.Code{bindName("Spread").Call(args...).Op("...")}
	}
	convert, answer, results := bindName("AsOutcome"), "_", []jen.Code(nil)
	var steps []jen.Code
	switch {
	case s.Found:
		convert = body.converter(&host.Type{Form: host.Pointer, Go: types.NewPointer(s.Result.Go), Elem: s.Result}, "")
		answer, results = "p", []jen.Code{jen.Id("r"), jen.Id("found")}
		steps = append(steps, jen.List(results...).Op(":=").Add(bindName("Found")).Call(jen.Id("p")))
	case s.Result != nil:
		convert, answer, results = body.converter(s.Result, ""), "r", []jen.Code{jen.Id("r")}
	}
	if s.Fails {
		results = append(results, bindName("Error").Call(h))
	} else {
		steps = append(steps, jen.Id("c").Dot("Keep").Call(h))
	}
	if len(results) > 0 {
		steps = append(steps, jen.Return(results...))
	}
	call := jen.List(jen.Id(answer), h).Op(":=").Add(bindName("Answer")).Call(append([]jen.Code{ctx, c, jen.Lit(place), v, convert}, args...)...)
	return body.funcType(t.Go.Underlying().(*types.Signature), func(i int) jen.Code { return jen.Id(names[i]) }).
		Block(append([]jen.Code{call}, steps...)...)
}
