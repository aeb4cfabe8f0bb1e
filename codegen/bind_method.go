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

// method writes a typed closure as a method, and the function that converts for it. They are
// apart so that the script's own names, which only the method has, hide nothing.
func (w *apiWriter) method(name string, export *ir.Export, entry string, declared *apiTypes) {
	names := newAPINames()
	public, passed := []jen.Code{bindContextParam()}, []jen.Code{jen.Id("c"), jen.Id("s").Dot("env")}
	var paramTypes []*host.Type
	for _, param := range export.Syntax.Params {
		id := names.param(param.Name)
		t := declared.param(param, name+goname.Exported(strings.TrimLeft(param.Name, "$@")), "the parameter "+id+" of "+name)
		public, passed, paramTypes = append(public, jen.Id(id).Add(w.goType(t.Go))), append(passed, jen.Id(id)), append(paramTypes, t)
	}
	result := declared.result(export.Syntax.Returns, name+"Result", "what "+name+" gives")

	caller := w.name("call" + name)
	body := w.newBody("$" + export.Name)
	params := []jen.Code{bindCallParam(), jen.Id("env").Op("*").Id(w.names.Env)}
	args := []jen.Code{jen.Id("c").Dot("Thread").Call(), jen.Id("env")}
	for i, t := range paramTypes {
		id := w.local("a")
		at := body.within("parameter " + export.Syntax.Params[i].Name)
		value := at.fromGo(jen.Id(id), t)
		// The entry point trusts the kinds of its parameters, which any and rill.Value do not prove.
		if kinds := export.Params[i]; !t.Gives().Within(kinds) {
			value = at.try("v", jen.Qual(bindPath, "OfKinds").Call(value, jen.Lit(int(kinds)), jen.Lit((kinds&ir.Valid).String())))
		}
		params, args = append(params, jen.Id(id).Add(w.goType(t.Go))), append(args, bindUnbox(value, export.Params[i]))
	}
	plain := body
	plain.place = ""
	given := bindBox(plain.try("v", jen.Id(entry).Call(args...)), export.Result)

	resultType, results := w.goType(result.Go), jen.Params(w.goType(result.Go), jen.Error())
	var run jen.Code
	call := func(resultType jen.Code) jen.Code {
		return jen.Func().Params(bindCallParam()).Params(resultType, bindHalt()).Block(jen.Return(jen.Id(caller).Call(passed...)))
	}
	if result.Form == host.FallibleSeq {
		resultType, results = bindValue(), w.goType(result.Go)
		chunk := w.name("chunkOf" + name)
		w.declare(jen.Func().Id(caller).Params(params...).Add(body.finish(resultType, given)))
		body = w.newBody("$" + export.Name).within("chunk")
		w.declare(jen.Func().Id(chunk).Params(bindCallParam(), jen.Id("v").Add(bindValue())).
			Add(body.finish(w.goType(result.Elem.Go), body.toGo(jen.Id("v"), result.Elem))))
		run = jen.Qual(bindPath, "InvokeStream").Call(jen.Id("ctx"), jen.Id("s").Dot("script"), call(resultType), jen.Id(chunk))
	} else {
		if result.Form == host.Value || result.Form == host.Any {
			given = plain.try("v", jen.Id("c").Dot("Settle").Call(given))
		}
		w.declare(jen.Func().Id(caller).Params(params...).Add(body.finish(resultType, body.within("result").toGo(given, result))))
		run = jen.Qual(bindPath, "Invoke").Call(jen.Id("ctx"), jen.Id("s").Dot("script"), call(resultType))
	}
	w.export(methodDoc(name, export, result), jen.Func().Params(w.receiver()).Id(name).Params(public...).Add(results).Block(jen.Return(run)))
}

func methodDoc(name string, export *ir.Export, result *host.Type) string {
	doc := fmt.Sprintf("%s calls $%s.", name, export.Name)
	if description := strings.TrimSpace(export.Description); description != "" {
		// "gives the price" continues the name, as Go's comments do.
		if doc = name + ": " + description; unicode.IsLower([]rune(description)[0]) {
			doc = name + " " + description
		}
	}
	if result.Form == host.FallibleSeq {
		doc += "\n\nEach loop over the result is a run of its own, and an error is its last item."
	}
	return doc
}
