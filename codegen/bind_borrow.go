package codegen

import (
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// This file writes what the pass `borrow` needs: the check of a value that Go lends to a script, and the reading and
// converting of its parts.

func hostTypeOf(f *ir.Foreign) *host.Type { return f.Description.(*host.Type) }

// foreignType spells a Go type within the script's functions. Those name it by an alias, which no variable can hide.
func (g *generator) foreignType(f *ir.Foreign) *jen.Statement {
	content := "type " + f.Name
	if g.declared[content] == "" {
		g.declared[content] = g.global(typeWords(hostTypeOf(f)))
		g.declare(jen.Type().Id(g.declared[content]).Op("=").Add(g.library.goType(hostTypeOf(f).Go)))
	}
	return jen.Id(g.declared[content])
}

// member reads the field of a struct that has a key.
func member(whole jen.Code, f *ir.Foreign, key string) *jen.Statement {
	fields := hostTypeOf(f).Fields
	return selected(whole, fields[slices.IndexFunc(fields, func(field host.Field) bool { return field.Key == key })])
}

func selected(whole jen.Code, field host.Field) *jen.Statement {
	selector := jen.Add(whole)
	for _, step := range field.Path {
		selector = selector.Dot(step.Name)
	}
	return selector
}

// converted gives a part of a value that has been checked, in the layout of its type in the script.
func (b *Binder) converted(x jen.Code, f *ir.Foreign) jen.Code {
	t := hostTypeOf(f)
	switch layout := f.Type.Layout(); {
	case layout == ir.Float:
		return retyped(x, t.Go, types.Float64)
	case layout == ir.Int:
		return retyped(x, t.Go, types.Int64)
	case layout == ir.Flag:
		return retyped(x, t.Go, types.Bool)
	case t.Form != host.Struct && t.Elem == nil:
		return b.newBody().fromGo(variable(x), t)
	}
	doc := "converts a checked " + plainName(t) + " for the script."
	return b.helper("checked "+f.Name, "valueOf"+typeWords(t), doc, func(body *bindBody) jen.Code {
		param := body.local("x")
		return jen.Params(bindCallParam(), jen.Id(param).Op("*").Add(b.goType(t.Go))).Add(bindValue()).
			Block(jen.Return(body.fromGo(pointedAt(jen.Id(param)), t)))
	}).Call(bindName("Call").Values(), jen.Op("&").Add(x))
}

// checkLent leaves with the halt that converting a value would give, if there is one.
func (body *bindBody) checkLent(x goValue, t *host.Type, place string) {
	if test := body.converts(x, t); test != nil {
		convert := jen.List(jen.Id("_"), jen.Id("h")).Op(":=").Add(bindName("Checked")).Call(body.fromGo(x, t), jen.Lit(place))
		body.add(jen.If(jen.Op("!").Add(test)).Block(
			jen.If(convert, jen.Id("h").Op("!=").Nil()).Block(jen.Return(jen.Id("r"), jen.Id("h")))))
	}
}

// converts gives a call that tells whether fromGo would succeed, or nil if it is sure to.
func (body *bindBody) converts(x goValue, t *host.Type) jen.Code {
	switch {
	case !mayFail(t):
		return nil
	case t.Form == host.Float:
		return rt("Finite").Call(retyped(x.code, t.Go, types.Float64))
	case !slices.Contains([]host.Form{host.Struct, host.List, host.Map, host.Pointer}, t.Form) || slices.ContainsFunc(t.Fields, isBehindPointer):
		return bindName("Converts").Call(body.fromGo(x, t))
	}
	doc := "tells whether a script can be given Go's " + plainName(t) + "."
	return body.helper("check "+types.Unalias(t.Go).String(), "check"+typeWords(t), doc, func(inner *bindBody) jen.Code {
		param := jen.Id(inner.local("x"))
		result := inner.checkParts(pointedAt(param), t)
		return jen.Params(bindCallParam(), jen.Add(param).Op("*").Add(inner.goType(t.Go))).Bool().Block(append(inner.statements, jen.Return(result))...)
	}).Call(jen.Id("c"), x.address)
}

func isBehindPointer(field host.Field) bool {
	return slices.ContainsFunc(field.Path, func(step host.Step) bool { return step.Pointee != nil })
}

// checkParts writes the body of a function that tells whether each part converts, and gives what it returns last.
func (body *bindBody) checkParts(x goValue, t *host.Type) jen.Code {
	refuseUnless := func(test jen.Code) jen.Code { return jen.If(jen.Op("!").Add(test)).Block(jen.Return(jen.False())) }
	switch t.Form {
	case host.Pointer:
		if test := body.converts(variable(jen.Parens(jen.Op("*").Add(x.code))), t.Elem); test != nil {
			return jen.Add(x.code).Op("==").Nil().Op("||").Add(test)
		}
	case host.Map:
		if test := body.converts(variable(jen.Id("v")), t.Elem); test != nil {
			body.add(jen.For(jen.List(jen.Id("_"), jen.Id("v")).Op(":=").Range().Add(x.code)).Block(refuseUnless(test)))
		}
	case host.List:
		if test := body.converts(variable(jen.Add(x.code).Index(jen.Id("i"))), t.Elem); test != nil {
			body.add(jen.For(jen.Id("i").Op(":=").Range().Add(x.code)).Block(refuseUnless(test)))
		}
		return jen.Id("c").Dot("Fits").Call(jen.Len(jen.Op("*").Add(x.address)))
	}
	var tests []jen.Code
	for _, field := range t.Fields {
		if test := body.converts(variable(selected(x.owner, field)), field.Type); test != nil {
			tests = append(tests, test)
		}
	}
	if tests == nil {
		return jen.True()
	}
	all := jen.Add(tests[0])
	for _, test := range tests[1:] {
		all.Op("&&").Line().Add(test)
	}
	return all
}
