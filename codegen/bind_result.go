package codegen

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// This file writes a result that the script holds as a slice or a struct straight into the type of its Go caller. The
// caller always gets a copy, since the script's own may be a constant, or be kept in one of its variables.

// returnedTyped converts the result of an entry point's call, which is held as some type.
func (w *apiWriter) returnedTyped(body *bindBody, call jen.Code, held *ir.Type, t *host.Type, place string) []jen.Code {
	value, mayHalt := w.fromHeld(body.try("result", call, ""), held, t)
	if !mayHalt {
		return []jen.Code{value, jen.Nil()}
	}
	body.add(jen.List(jen.Id("r"), jen.Id("h")).Op("=").Add(value))
	return []jen.Code{jen.Id("r"), placedHalt(place)}
}

// fromHeld converts x to Go's t. If that may fail, the code gives a halt as well.
func (w *apiWriter) fromHeld(x jen.Code, held *ir.Type, t *host.Type) (code jen.Code, mayHalt bool) {
	t = cmp.Or(t.ToGo, t)
	if direct := w.exactly(x, held, t); direct != nil {
		return direct, false
	}
	if !matches(held.Storage, t) {
		return w.converter(t, "").Call(jen.Id("c"), w.script.boxedAs(held, jen.Nil(), x)), true
	}
	doc := "copies the script's value to Go's " + plainName(t) + "."
	return w.helper(fmt.Sprint("copy ", types.Unalias(t.Go), whatIsHeld(held)), "copyTo"+typeWords(t), doc, func(body *bindBody) jen.Code {
		if held.Storage.Form == ir.SliceForm {
			w.copyItems(body, held.Storage, t)
		} else {
			w.copyFields(body, held.Storage, t)
		}
		return jen.Params(bindCallParam(), jen.Id("x").Add(w.script.goType(held))).Add(body.finish(w.goType(t.Go), jen.Id("r"), jen.Nil()))
	}).Call(jen.Id("c"), x), true
}

// whatIsHeld spells out a type with the kinds of its boxed parts, on which its conversion depends.
func whatIsHeld(t *ir.Type) string {
	if t.Storage == nil {
		return fmt.Sprint(t.Kinds, t.Layout())
	}
	text := t.Go + "("
	for _, part := range t.Storage.Parts {
		text += whatIsHeld(part) + ","
	}
	return text + ")"
}

// exactly converts a number, a bool or a string that every value of fits t, and gives nil for anything else.
func (w *apiWriter) exactly(x jen.Code, held *ir.Type, t *host.Type) jen.Code {
	if held.Storage != nil || held.Kinds == ir.Number && held.Numbers.Big {
		return nil
	}
	value := jen.Add(x)
	if held.Kinds == ir.Number {
		value = jen.Add(converted(operand{code: x}, held.Layout(), ir.Float, ir.Floats).code)
	}
	direct := directly(value, held.Kinds, t)
	if direct == nil || t.Form == host.Value {
		return nil
	}
	if _, named := types.Unalias(t.Go).(*types.Named); named {
		return w.goType(t.Go).Call(direct)
	}
	return direct
}

// matches tells whether a storage can be copied to t part by part. That leaves to the general conversion all that
// has a rule of its own: a nil or a key that is missing for a field, and a field behind an embedded pointer.
func matches(s *ir.Storage, t *host.Type) bool {
	switch {
	case s == nil || t.Hidden || t.Recursive:
		return false
	case s.Form == ir.SliceForm:
		return t.Form == host.List && !t.Elem.Hidden
	}
	return s.Form == ir.RecordForm && t.Form == host.Struct && !slices.ContainsFunc(t.Fields, func(field host.Field) bool {
		at := slices.Index(s.Names, field.Key)
		return at < 0 || s.Parts[at].Kinds&^ir.Valid != 0 || field.Type.Hidden || isBehindPointer(field)
	})
}

// copyPart gives the statement that sets target to the converted x. Place adds to the message of a halt.
func (w *apiWriter) copyPart(target, x jen.Code, held *ir.Type, t *host.Type, place jen.Code) jen.Code {
	value, mayHalt := w.fromHeld(x, held, t)
	if !mayHalt {
		return jen.Add(target).Op("=").Add(value)
	}
	return jen.If(jen.List(target, jen.Id("h")).Op("=").Add(value), jen.Id("h").Op("!=").Nil()).Block(jen.Return(jen.Id("r"), place))
}

func (w *apiWriter) copyItems(body *bindBody, s *ir.Storage, t *host.Type) {
	i := jen.Id("i")
	body.add(jen.Id("r").Op("=").Make(w.goType(t.Go), jen.Len(jen.Id("x"))),
		jen.For(jen.Add(i).Op(":=").Range().Id("x")).Block(
			w.copyPart(jen.Id("r").Index(i), jen.Id("x").Index(i), s.Parts[0], t.Elem, bindName("InElement").Call(jen.Id("h"), i))))
}

func (w *apiWriter) copyFields(body *bindBody, s *ir.Storage, t *host.Type) {
	for _, field := range t.Fields {
		at := slices.Index(s.Names, field.Key)
		body.add(w.copyPart(selected(jen.Id("r"), field), jen.Id("x").Dot(w.script.structType(s).fields[at]), s.Parts[at], field.Type,
			bindName("InKey").Call(jen.Id("h"), jen.Lit(field.Key))))
	}
}
