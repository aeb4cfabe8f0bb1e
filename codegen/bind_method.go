package codegen

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// method writes a typed closure as a method.
func (w *apiWriter) method(name string, export *ir.Export, entry string, declared *apiTypes) {
	body, title := w.newBody(), "$"+export.Name
	var ids, notes []string
	for _, param := range export.Syntax.Params {
		ids = append(ids, body.names.param(param.Name))
	}
	params, args := []jen.Code{bindContextParam()}, []jen.Code{jen.Id("c").Dot("Thread").Call(), jen.Id("s").Dot("env")}
	for i, param := range export.Syntax.Params {
		typeName, place := name+goname.Exported(strings.TrimLeft(param.Name, "$@")), title+": parameter "+param.Name
		if signature := declared.closureType(param.Type); signature != nil {
			f := declared.funcOf(signature, typeName)
			notes = append(notes, fmt.Sprintf("%s is a %s, which may also take a context.Context first and give an\nerror last, or a closure as a rill.Value.", ids[i], w.spelled(f)))
			closure := body.try(ids[i]+"Value", bindName("Checked").Call(w.anyToClosure(f).Call(jen.Id(ids[i])), jen.Lit(place)), "")
			params, args = append(params, jen.Id(ids[i]).Any()), append(args, body.ofKinds(ids[i], closure, export.Params[i], place))
			continue
		}
		t := declared.param(param, typeName, "the parameter "+ids[i]+" of "+name)
		params, args = append(params, jen.Id(ids[i]).Add(w.goType(t.Go))), append(args, body.given(ids[i], t, export.Params[i], place))
	}
	result := declared.result(export.Syntax.Returns, name+"Result", "what "+name+" gives")
	call, script := jen.Id(entry).Call(args...), jen.Id("s").Dot("script")
	results := jen.Params(w.goType(result.Go), jen.Error())
	var run jen.Code
	if result.Form == host.FallibleSeq {
		results, notes = w.goType(result.Go), append(notes, "Each loop over the result is a run of its own, and an error is its last item.")
		run = bindName("InvokeStream").Call(jen.Id("ctx"), script, jen.Func().Params(bindCallParam()).Add(body.finish(bindValue(), call)),
			w.placedConverter(result.Elem, title+": chunk"))
	} else {
		returned := body.returned(call, export.Result, result, title+": result")
		run = bindName("Invoke").Call(jen.Id("ctx"), script, jen.Func().Params(bindCallParam()).Add(body.finish(w.goType(result.Go), returned...)))
	}
	w.export(strings.Join(append([]string{methodDoc(name, export)}, notes...), "\n\n"),
		jen.Func().Params(w.receiver()).Id(name).Params(params...).Add(results).Block(jen.Return(run)))
}

// given converts an argument for an entry point. Its Go type proves its declared one, so only what
// no rill value can be is looked for, such as NaN.
func (body *bindBody) given(name string, t *host.Type, kinds ir.Kinds, place string) jen.Code {
	switch {
	case kinds == ir.Bool && t.Form == host.Bool:
		return jen.Id(name)
	case kinds == ir.Number && t.Form == host.Float:
		body.add(jen.If(jen.List(jen.Id("_"), jen.Id("h")).Op(":=").Add(bindName("Finite")).Call(jen.Id(name), jen.Lit(place)),
			jen.Id("h").Op("!=").Nil()).Block(jen.Return(jen.Id("r"), jen.Id("h"))))
		return jen.Id(name)
	}
	value := body.fromGo(variable(jen.Id(name)), t)
	if mayFail(t) {
		value = body.try(name+"Value", bindName("Checked").Call(value, jen.Lit(place)), "")
	}
	if !t.Gives().Within(kinds) {
		value = body.ofKinds(name, value, kinds, place)
	}
	return bindUnbox(value, kinds)
}

// ofKinds checks what an entry point trusts, and neither `any` nor a rill.Value proves.
func (body *bindBody) ofKinds(name string, value jen.Code, kinds ir.Kinds, place string) *jen.Statement {
	return body.try(name+"Checked", bindName("OfKinds").Call(value, bindKinds(kinds), jen.Lit((kinds&ir.Valid).String())), place)
}

// bindKinds spells a set of kinds, by those that it lacks if they are fewer.
func bindKinds(kinds ir.Kinds) jen.Code {
	names := func(set ir.Kinds) (all []jen.Code) {
		for kind := range set.Each() {
			all = append(all, rt("Any"+kindName(kind)))
		}
		return all
	}
	if has, lacks := names(kinds&ir.Anything), names(ir.Anything&^kinds); len(has) <= len(lacks) || len(lacks) == 0 {
		return jen.Union(has...)
	}
	return jen.Op("^").Parens(jen.Union(names(ir.Anything &^ kinds)...))
}

// returned converts the result of an entry point's call.
func (body *bindBody) returned(call *jen.Statement, kinds ir.Kinds, t *host.Type, place string) []jen.Code {
	if kinds == ir.Bool && t.Form == host.Bool || kinds == ir.Number && t.Form == host.Float {
		return []jen.Code{call}
	}
	value := body.try("result", call, "")
	if t.Form == host.Value || t.Form == host.Any {
		value, kinds = body.try("settled", jen.Id("c").Dot("Settle").Call(bindBox(value, kinds)), ""), ir.Anything
	}
	if directly(value, kinds, t) != nil {
		return []jen.Code{body.argument(value, kinds, t, place), jen.Nil()}
	}
	body.add(jen.List(jen.Id("r"), jen.Id("h")).Op("=").Add(body.converter(t, place)).Call(jen.Id("c"), bindBox(value, kinds)))
	return []jen.Code{jen.Id("r"), placedHalt(place)}
}

func methodDoc(name string, export *ir.Export) string {
	doc := fmt.Sprintf("%s calls $%s.", name, export.Name)
	if description := strings.TrimSpace(export.Description); description != "" {
		// "gives the price" continues the name, as Go's comments do.
		doc = name + ": " + description
		if unicode.IsLower([]rune(description)[0]) {
			doc = name + " " + description
		}
	}
	return doc
}
