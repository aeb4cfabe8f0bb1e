package codegen

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// apiMethod is the Go method for a typed closure.
type apiMethod struct {
	name         string
	params       []apiParam
	result       *host.Type
	declarations []func(w *apiWriter)
}

// apiParam is a parameter of an apiMethod. It has a closure if it takes a func.
type apiParam struct {
	name    string
	t       *host.Type
	closure *goFunc
}

// Methods is ir.Config.Caller for the library. It needs only the fields before Bindings.
func (l Library) Methods(script *parser.Script, exports []*ir.Export) []*ir.GoMethod {
	// go vet holds methods of these names to the signatures of the standard library.
	names := apiNames{}
	for name := range strings.FieldsSeq("Close GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON UnmarshalXML UnreadByte UnreadRune WriteByte") {
		names[name] = true
	}
	declared, methods := newAPITypes(l, script), make([]*ir.GoMethod, len(exports))
	for i, export := range exports {
		m := declared.method(names.fresh(goname.Exported(export.Name), "Func"), export.Syntax)
		methods[i] = &ir.GoMethod{TakesTyped: m.result.Form == host.Struct || m.result.Form == host.List, Description: m}
		for _, param := range m.params {
			methods[i].Given = append(methods[i].Given, param.t.Known())
			// The caller's own code runs between the chunks of a stream, and is free to change its arguments.
			if m.result.Form != host.FallibleSeq {
				methods[i].Lent = append(methods[i].Lent, param.t.Lent())
			}
		}
	}
	return methods
}

func (d *apiTypes) method(name string, closure *parser.Closure) *apiMethod {
	m, ids := &apiMethod{name: name}, newAPINames()
	for _, named := range d.Types {
		ids[named.Package.Name], ids[plainName(named.Type)] = true, true
	}
	for _, param := range closure.Params {
		p, typeName := apiParam{name: ids.param(param.Name), t: apiAny}, name+goname.Exported(strings.TrimLeft(param.Name, "$@"))
		if signature := d.closureType(param.Type); signature != nil {
			p.closure = new(d.funcOf(signature, typeName))
		} else {
			p.t = d.param(param, typeName, "the parameter "+p.name+" of "+name)
		}
		m.params = append(m.params, p)
	}
	m.result = d.result(closure.Returns, name+"Result", "what "+name+" gives")
	m.declarations, d.declarations = d.declarations, nil
	return m
}

// method writes a typed closure as a method.
func (w *apiWriter) method(export *ir.Export, entry string) {
	m := export.Method.Description.(*apiMethod)
	for _, declare := range m.declarations {
		declare(w)
	}
	body, title, result := w.newBody(), "$"+export.Name, m.result
	for _, param := range m.params {
		body.names[param.name] = true
	}
	var notes []string
	params, args := []jen.Code{bindContextParam()}, []jen.Code{jen.Id("c").Dot("Thread").Call(), jen.Id("s").Dot("env")}
	for i, param := range m.params {
		id, place := jen.Id(param.name), title+": parameter "+export.Syntax.Params[i].Name
		params = append(params, jen.Add(id, w.goType(param.t.Go)))
		switch {
		case param.closure != nil:
			notes = append(notes, fmt.Sprintf("%s is a %s, which may also take a context.Context first and give an\nerror last, or a closure as a rill.Value.",
				param.name, w.spelled(*param.closure)))
			closure := body.try(param.name+"Value", bindName("Checked").Call(w.anyToClosure(*param.closure).Call(id), jen.Lit(place)), "")
			args = append(args, body.ofKinds(param.name, closure, export.Params[i], place))
		case export.Argument(i).Type.Foreign != nil:
			body.checkLent(variable(id), param.t, place)
			args = append(args, id)
		default:
			args = append(args, body.given(param.name, param.t, export.Params[i], place))
		}
	}
	call, script := jen.Id(entry).Call(args...), jen.Id("s").Dot("script")
	results := jen.Params(w.goType(result.Go), jen.Error())
	var run jen.Code
	if result.Form == host.FallibleSeq {
		results, notes = w.goType(result.Go), append(notes, "Each loop over the result is a run of its own, and an error is its last item.")
		run = bindName("InvokeStream").Call(jen.Id("ctx"), script, jen.Func().Params(bindCallParam()).Add(body.finish(bindValue(), call)),
			w.placedConverter(result.Elem, title+": chunk"))
	} else {
		var returned []jen.Code
		if export.HasTypedResult() {
			returned = w.returnedTyped(body, call, export.Entry.Results[0], result, title+": result")
		} else {
			returned = body.returned(call, export.Result, result, title+": result")
		}
		run = bindName("Invoke").Call(jen.Id("ctx"), script, jen.Func().Params(bindCallParam()).Add(body.finish(w.goType(result.Go), returned...)))
	}
	w.export(strings.Join(append([]string{methodDoc(m.name, export)}, notes...), "\n\n"),
		jen.Func().Params(w.receiver()).Id(m.name).Params(params...).Add(results).Block(jen.Return(run)))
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
