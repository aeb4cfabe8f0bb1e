package codegen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// This file writes the functions that box, unbox, share and compare the values of a Go type. Each is declared when
// it is first needed, and calls those for the parts of its type.

// helperCall writes a call of a helper, or without arguments the helper itself.
func (g *generator) helperCall(p *ir.Prim, args []jen.Code) jen.Code {
	t := p.Element
	switch {
	case p.Go == builtin.HelperShare.Go && len(args) == 0:
		return g.sharer(t)
	case p.Go == builtin.HelperShare.Go:
		return g.shared(t, args[0])
	case p.Go == builtin.HelperEqual.Go && len(args) == 0:
		return g.comparer(t)
	case p.Go == builtin.HelperEqual.Go:
		return g.comparer(t).Call(args...)
	case p.Go == builtin.HelperBox.Go:
		return g.boxedAs(t, jen.Nil(), args[0])
	}
	return g.unboxedAs(t, jen.Nil(), args[0])
}

// helper gives the name of a function that only returns a value, and declares it the first time. Variant tells it
// from other functions of the same verb for the same Go type.
func (g *generator) helper(verb string, t *ir.Type, variant string, signature, value func() jen.Code) *jen.Statement {
	content := fmt.Sprint(verb, t.Go, t.Layout(), variant)
	if g.declared[content] == "" {
		name := g.global(verb + "_" + wordsFor(t))
		g.declared[content] = name
		g.declare(jen.Func().Id(name).Add(signature()).Block(jen.Return(value())))
	}
	return jen.Id(g.declared[content])
}

func holdsValues(s *ir.Storage) bool {
	return s.Form == ir.SliceForm && s.Parts[0].Layout() == ir.Boxed
}

// converterFor gives the typed.Converter for the parts of a collection, which is needed if they have collections.
func converterFor(s *ir.Storage, converter jen.Code) jen.Code {
	var hasCollection func(t *ir.Type) bool
	hasCollection = func(t *ir.Type) bool {
		return t.Storage != nil && !holdsValues(t.Storage) && (!t.Storage.IsStruct() || slices.ContainsFunc(t.Storage.Parts, hasCollection))
	}
	if hasCollection(s.Parts[0]) {
		return rt("typed.Nested").Call(converter)
	}
	return converter
}

func converterParam() jen.Code { return jen.Id("c").Op("*").Add(rt("typed.Converter")) }

func (g *generator) boxedAs(t *ir.Type, converter, x jen.Code) jen.Code {
	switch s := t.Storage; {
	case s == nil:
		return converted(operand{code: x}, t.Layout(), ir.Boxed, ir.Floats).code
	case holdsValues(s):
		return rt("typed.BoxValues").Call(x)
	case s.Form == ir.SliceForm:
		return rt("typed.BoxSlice").Call(converterFor(s, converter), x, g.boxer(s.Parts[0]))
	case s.Form == ir.TableForm:
		return rt("typed.BoxTable").Call(converterFor(s, converter), x, g.boxer(s.Parts[0]))
	}
	return g.boxer(t).Call(converter, x)
}

func (g *generator) boxer(t *ir.Type) *jen.Statement {
	signature := func() jen.Code { return jen.Params(converterParam(), jen.Id("x").Add(g.goType(t))).Add(rt("Value")) }
	return g.helper("box", t, "", signature, func() jen.Code {
		s := t.Storage
		if s == nil || !s.IsStruct() {
			return g.boxedAs(t, jen.Id("c"), jen.Id("x"))
		}
		if s.Form == ir.OpenForm {
			return jen.Id("x").Dot(g.structType(s).dict)
		}
		var keys []ir.Literal
		for _, name := range s.Names {
			keys = append(keys, ir.TextOf(name))
		}
		parts := g.eachField(s, func(part *ir.Type, _ int, field string) jen.Code {
			return g.boxedAs(part, jen.Id("c"), jen.Id("x").Dot(field))
		})
		if s.Form == ir.TupleForm {
			return rt("Tuple").Call(parts...)
		}
		return rt("Dict").Call(append([]jen.Code{g.shape(keys).Dot("Head").Call()}, parts...)...)
	})
}

func (g *generator) eachField(s *ir.Storage, write func(part *ir.Type, i int, field string) jen.Code) (codes []jen.Code) {
	for i, field := range g.structType(s).fields {
		codes = append(codes, write(s.Parts[i], i, field))
	}
	return codes
}

func (g *generator) unboxedAs(t *ir.Type, converter, v jen.Code) jen.Code {
	switch s := t.Storage; {
	case s == nil:
		return converted(operand{code: v}, ir.Boxed, t.Layout(), ir.Floats).code
	case holdsValues(s):
		return rt("typed.UnboxValues").Call(v)
	case s.Form == ir.SliceForm:
		return rt("typed.UnboxSlice").Call(converterFor(s, converter), v, g.unboxer(s.Parts[0]))
	case s.Form == ir.TableForm:
		return rt("typed.UnboxTable").Call(converterFor(s, converter), v, g.unboxer(s.Parts[0]))
	}
	return g.unboxer(t).Call(converter, v)
}

func (g *generator) unboxer(t *ir.Type) *jen.Statement {
	signature := func() jen.Code { return jen.Params(converterParam(), jen.Id("v").Add(rt("Value"))).Add(g.goType(t)) }
	return g.helper("unbox", t, "", signature, func() jen.Code {
		s := t.Storage
		if s == nil || !s.IsStruct() {
			return g.unboxedAs(t, jen.Id("c"), jen.Id("v"))
		}
		if s.Form == ir.OpenForm {
			return g.openStruct(t)
		}
		kind := map[ir.StorageForm]ir.Kinds{ir.RecordForm: ir.Dict, ir.TupleForm: ir.Tuple}[s.Form]
		return g.goType(t).Values(g.eachField(s, func(part *ir.Type, i int, field string) jen.Code {
			return keyed(field, g.unboxedAs(part, jen.Id("c"), slot(operand{code: jen.Id("v")}, kind, i).code))
		})...)
	})
}

// openStruct reads the fields of the open dict in v.
func (g *generator) openStruct(t *ir.Type) jen.Code {
	s := t.Storage
	fields := g.eachField(s, func(part *ir.Type, i int, field string) jen.Code {
		name := (&function{generator: g}).hoisted(ir.Call(builtin.NewFieldName, nil, ir.GoStringConst(s.Names[i])))
		return keyed(field, g.unboxedAs(part, jen.Id("c"), jen.Add(name).Dot("Of").Call(jen.Id("v"))))
	})
	return g.goType(t).Custom(onePerLine("{", "}"), append(fields, keyed(g.structType(s).dict, jen.Id("v")))...)
}

func onePerLine(open, closing string) jen.Options {
	return jen.Options{Open: open, Close: closing, Separator: ",", Multi: true}
}

// whatIsOwned spells out which parts of a type may be owned, at any depth.
func whatIsOwned(t *ir.Type) string {
	s := t.Storage
	if s == nil || !s.OwnsParts {
		return fmt.Sprint(t.Kinds&(ir.List|ir.Keyed) != 0)
	}
	parts := make([]string, len(s.Parts))
	for i, part := range s.Parts {
		parts[i] = whatIsOwned(part)
	}
	return fmt.Sprint(parts)
}

func (g *generator) shared(t *ir.Type, x jen.Code) jen.Code {
	switch s := t.Storage; {
	case s == nil && t.Kinds&(ir.List|ir.Keyed) != 0:
		return jen.Add(x).Dot("Share").Call()
	case s == nil || !s.MayBeOwned():
		return x
	case s.IsStruct():
		return g.sharer(t).Call(x)
	case s.Form == ir.TableForm && s.OwnsParts:
		return rt("typed.ShareTable").Call(x, g.sharer(s.Parts[0]))
	case s.Form == ir.TableForm:
		return rt("typed.ShareTable").Call(x, jen.Nil())
	case s.OwnsParts:
		return rt("typed.ShareEach").Call(x, g.sharer(s.Parts[0]))
	}
	return rt("typed.Share").Call(x)
}

func (g *generator) sharer(t *ir.Type) *jen.Statement {
	signature := func() jen.Code { return jen.Params(jen.Id("x").Add(g.goType(t))).Add(g.goType(t)) }
	return g.helper("share", t, whatIsOwned(t), signature, func() jen.Code {
		s := t.Storage
		if s == nil || !s.IsStruct() || !s.OwnsParts {
			return g.shared(t, jen.Id("x"))
		}
		return g.goType(t).Values(g.eachField(s, func(part *ir.Type, _ int, field string) jen.Code {
			return keyed(field, g.shared(part, jen.Id("x").Dot(field)))
		})...)
	})
}

// equal compares two values of a type that has no table in it, and nothing boxed but strings.
func (g *generator) equal(t *ir.Type, a, b jen.Code) jen.Code {
	switch s := t.Storage; {
	case s == nil && t.Layout() == ir.Boxed:
		return rt("SameText").Call(a, b)
	case s == nil:
		return jen.Add(a).Op("==").Add(b)
	case s.Form == ir.SliceForm:
		return rt("typed.Equal").Call(a, b, g.comparer(s.Parts[0]))
	}
	return g.comparer(t).Call(a, b)
}

func (g *generator) comparer(t *ir.Type) *jen.Statement {
	signature := func() jen.Code { return jen.Params(jen.List(jen.Id("a"), jen.Id("b")).Add(g.goType(t))).Bool() }
	return g.helper("equal", t, "", signature, func() jen.Code {
		if t.Storage == nil || !t.Storage.IsStruct() {
			return g.equal(t, jen.Id("a"), jen.Id("b"))
		}
		tests := g.eachField(t.Storage, func(part *ir.Type, _ int, field string) jen.Code {
			return g.equal(part, jen.Id("a").Dot(field), jen.Id("b").Dot(field))
		})
		return jen.Custom(jen.Options{Separator: "&&"}, tests...)
	})
}

// findCall writes the search for a key in a constant table as a call of a function with a switch. The key may be a rune.
func (f *function) findCall(key *ir.Expr, keys []*ir.Expr) jen.Code {
	var cases []jen.Code
	var content strings.Builder
	keyType, given := jen.String(), f.plain(key).code
	if key.Type == ir.RuneType {
		keyType = jen.Rune()
	} else {
		given = jen.Add(given).Dot("Text").Call()
	}
	for i, k := range keys {
		describe(&content, k)
		found := jen.Return(jen.Lit(i + 1))
		if runes := []rune(k.Literal.Text); key.Type != ir.RuneType {
			cases = append(cases, jen.Case(jen.Lit(k.Literal.Text)).Block(found))
		} else if len(runes) == 1 {
			cases = append(cases, jen.Case(boxedLiteral(ir.RuneConst(runes[0]).Literal)).Block(found))
		}
	}
	name := "find " + key.Type.Go + content.String()
	if f.declared[name] == "" {
		f.declared[name] = f.global(f.in.Func.Name + "_find")
		f.declare(jen.Func().Id(f.declared[name]).Params(jen.Id("key").Add(keyType)).Add(rt("typed.Slot")).Block(
			jen.Switch(jen.Id("key")).Block(cases...), jen.Return(jen.Lit(0))))
	}
	return jen.Id(f.declared[name]).Call(given)
}
