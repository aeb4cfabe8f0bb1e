package codegen

import (
	"fmt"
	"go/token"
	"go/types"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// goFunc is the Go side of a closure type that the typed API takes.
type goFunc struct {
	name string
	// signature is the fullest form, with a context and an error.
	signature *host.Signature
}

// funcOf describes the func that stands for a closure of a written type.
func (d *apiTypes) funcOf(n *parser.Signature, name string) goFunc {
	f := goFunc{name, &host.Signature{Context: true, Fails: true}}
	for i, param := range n.Params {
		key := strings.TrimLeft(param.Name, "$@")
		if key == "" {
			key = fmt.Sprint("arg", i+1)
		}
		t := d.declared(param, apiPlace{name: name + goname.Exported(key), role: "the parameter " + key + " of the func " + name})
		f.signature.Params = append(f.signature.Params, host.Param{Name: key, Type: t})
	}
	f.signature.Result = d.of(unwrapResult(n.Returns), apiPlace{name: name + "Result", role: "what the func " + name + " gives"})
	return f
}

// form is the func's type, with or without a context and an error.
func (f goFunc) form(context, fails bool) *types.Signature {
	variable := func(t types.Type) *types.Var { return types.NewParam(token.NoPos, nil, "", t) }
	params, results := []*types.Var(nil), []*types.Var{variable(f.signature.Result.Go)}
	if context {
		params = append(params, variable(foreignType(host.Handle, "context", "Context").Go))
	}
	for _, param := range f.signature.Params {
		params = append(params, variable(param.Type.Go))
	}
	if fails {
		results = append(results, variable(types.Universe.Lookup("error").Type()))
	}
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), types.NewTuple(results...), false)
}

// spelled is the func's plainest form, for messages and comments.
func (w *apiWriter) spelled(f goFunc) string {
	return types.TypeString(f.form(false, false), func(p *types.Package) string {
		if p.Path() == w.Path {
			return ""
		}
		return p.Name()
	})
}

// closureMaker names the function that turns the fullest form of a func into a closure.
func (w *apiWriter) closureMaker(f goFunc) *jen.Statement {
	return w.helper("closure "+f.name, "closureOf"+f.name, "makes a closure of a func.", func(body *bindBody) jen.Code {
		var names []jen.Code
		args := []jen.Code{jen.Id("c").Dot("Context").Call()}
		for i, param := range f.signature.Params {
			names = append(names, jen.Lit(param.Name))
			args = append(args, body.toGo(jen.Id("args").Index(jen.Lit(i)), param.Type, f.name+": parameter "+param.Name))
		}
		results := body.invoke(jen.Id("f").Call(args...), f.signature, ir.Anything, f.name)
		needs := bindNeeds(f.signature)
		if needs == nil {
			needs = jen.Lit(0)
		}
		call := jen.Func().Params(bindCallParam(), jen.Id("args").Index().Add(bindValue())).Add(body.finish(bindValue(), results...))
		return jen.Params(jen.Id("f").Add(w.goType(f.form(true, true)))).Add(bindValue()).
			Block(jen.Return(bindName("Func").Call(jen.Index().String().Values(names...), needs, call)))
	})
}

// anyToClosure names the function that converts a parameter of a closure type. That is an `any`,
// because it takes a rill.Value as well as each form of the func.
func (w *apiWriter) anyToClosure(f goFunc) *jen.Statement {
	return w.helper("func "+f.name, "from"+f.name, "takes a closure, or any form of the func.", func(*bindBody) jen.Code {
		name := func(i int) jen.Code {
			if i == 0 {
				return jen.Id("ctx")
			}
			return jen.Id(fmt.Sprint("x", i))
		}
		adapted := func(context, fails bool) jen.Code {
			call := jen.Id("f").CallFunc(func(g *jen.Group) {
				for i := range len(f.signature.Params) + 1 {
					if i > 0 || context {
						g.Add(name(i))
					}
				}
			})
			if !fails {
				call = jen.List(call, jen.Nil())
			}
			return w.funcType(f.form(true, true), name).Add(oneLine(jen.Return(call)))
		}
		form := func(context, fails bool, full jen.Code) jen.Code {
			return jen.Case(w.goType(f.form(context, fails))).Block(jen.Return(w.closureMaker(f).Call(full)))
		}
		return jen.Params(jen.Id("x").Any()).Add(bindValue()).Block(
			jen.Switch(jen.Id("f").Op(":=").Id("x").Assert(jen.Type())).Block(
				form(true, true, jen.Id("f")), form(true, false, adapted(true, false)),
				form(false, true, adapted(false, true)), form(false, false, adapted(false, false))),
			jen.Return(bindName("NotFunc").Call(jen.Id("x"), jen.Lit(w.spelled(f)))))
	})
}

// exportFunc declares what makes the rill.Value of a closure type inside a parameter.
func (d *apiTypes) exportFunc(n *parser.Signature, place apiPlace) {
	f := d.funcOf(n, d.freshName(place.name+"Func"))
	d.declarations = append(d.declarations, func(w *apiWriter) {
		w.export(f.name+" makes a closure of a Go func, for "+place.role+".",
			jen.Func().Id(f.name).Params(jen.Id("f").Add(w.goType(f.form(true, true)))).Qual(bindAPIPath, "Value").
				Block(jen.Return(jen.Qual(bindAPIPath, "Value").Call(w.closureMaker(f).Call(jen.Id("f"))))))
	})
}
