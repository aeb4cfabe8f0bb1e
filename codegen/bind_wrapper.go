package codegen

import (
	"go/types"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// Wrap declares the wrappers of the host functions that a program uses, but for those it has already.
func (b *Binder) Wrap(program *ir.Program) {
	called := map[string]bool{}
	for _, in := range program.Instances {
		in.Body.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpPrim && e.Prim.Host != nil {
				called[e.Prim.Go] = true
			}
		})
	}
	for index, binding := range b.bindings {
		for _, described := range binding.Host.Funcs {
			fn := binding.Funcs[described]
			if fn == nil {
				continue
			}
			if called[described.GoLending] {
				b.wrapper(index, described, fn, true)
			}
			if called[described.Go] && !b.wrapped[described] {
				b.wrapped[described] = true
				if !b.unlinked || !b.stub(binding, described, fn) {
					b.wrapper(index, described, fn, false)
				}
			}
		}
	}
}

// wrapper declares the function that scripts call. If it lends its result, that is checked but not converted.
func (b *Binder) wrapper(index int, described *ir.HostFunc, fn *host.Func, lends bool) {
	binding, body := b.bindings[index], b.newBody()
	title := binding.Host.Name + "::" + described.Name
	params := []jen.Code{jen.Id(body.local("t")).Add(rt("Thread"))}
	callee := b.qualify(binding.Package.Types, fn.Name)
	if fn.Constant {
		if _, basic := fn.Result.Go.(*types.Basic); basic {
			callee = b.goType(fn.Result.Go).Call(callee)
		}
	} else {
		names := body.paramNames(fn)
		if b.asks && !fn.Member {
			body.add(approval(described, fn, names, title))
		}
		body.add(jen.Var().Add(bindCallParam()), bindEnter(binding.Host.Name, fn), jen.Defer().Id("c").Dot("Leave").Call(jen.Op("&").Id("h")))
		if binding.Receiver != nil {
			callee = jen.Id("t").Dot("Host").Call(jen.Lit(index)).Assert(b.goType(binding.Receiver)).Dot(fn.Name)
		}
		more, args := body.arguments(described, fn, names, title)
		params, callee = append(params, more...), callee.Call(args...)
	}
	if lends {
		result := jen.Id(body.receive(callee, fn.Signature))
		body.checkLent(variable(result), fn.Result, title+": result")
		b.declare(jen.Commentf("%s is %s, which gives its struct as it is.", described.GoLending, strconv.Quote(title)).Line().
			Func().Id(described.GoLending).Params(params...).Add(body.finish(b.goType(fn.Result.Go), result, jen.Nil())))
		return
	}
	kinds := described.Result.Kinds
	results := body.invoke(callee, fn.Signature, kinds, title)
	name := b.hook(described, fn, title)
	b.declare(jen.Commentf("%s is %s.", name, strconv.Quote(title)).Line().
		Func().Id(name).Params(params...).Add(body.finish(bindUnboxed(kinds), results...)))
}

// approval gives the statement that obeys rill.WithApproval. The further arguments of a variadic function are
// given one by one, as the script wrote them.
func approval(described *ir.HostFunc, fn *host.Func, names []string, title string) jen.Code {
	var fixed []jen.Code
	var rest *jen.Statement
	for i, name := range names {
		if fn.Variadic && i == len(fn.Params)-1 {
			rest = jen.Id(name).Dot("Items").Call().Op("...")
		} else {
			fixed = append(fixed, bindBox(jen.Id(name), described.Params[i].Kinds))
		}
	}
	args := jen.Index().Add(bindValue()).Values(fixed...)
	if rest != nil {
		args = jen.Append(args, rest)
	}
	return jen.If(bindName("NeedsApproval").Call(jen.Id("t"))).Block(
		jen.If(jen.Id("h").Op(":=").Add(bindName("Approve")).Call(jen.Id("t"), jen.Lit(title), args), jen.Id("h").Op("!=").Nil()).Block(
			jen.Return(jen.Id("r"), jen.Id("h"))))
}

func bindEnter(name string, fn *host.Func) jen.Code {
	if needs := bindNeeds(fn.Signature); needs != nil {
		return jen.Id("c").Dot("EnterWith").Call(jen.Id("t"), jen.Lit(name), needs)
	}
	return jen.Id("c").Dot("Enter").Call(jen.Id("t"), jen.Lit(name))
}

// bindNeeds gives a function's bind.Needs, or nil if it has none.
func bindNeeds(s *host.Signature) jen.Code {
	var needs []jen.Code
	if s.Calls() {
		needs = append(needs, bindName("Callbacks"))
	}
	if s.Result.Holds(host.Seq, host.FallibleSeq, host.Channel, host.Stream) {
		needs = append(needs, bindName("Streams"))
	}
	if needs == nil {
		return nil
	}
	return jen.Union(needs...)
}

// paramNames names a wrapper's parameters. The suffix keeps one from hiding a package or a type.
func (body *bindBody) paramNames(fn *host.Func) (names []string) {
	for _, param := range fn.Params {
		names = append(names, body.names.param(param.Name+"_arg"))
	}
	return names
}

// arguments gives a wrapper's parameters, and what it passes on to the Go function.
func (body *bindBody) arguments(described *ir.HostFunc, fn *host.Func, names []string, title string) (params, args []jen.Code) {
	if fn.Context {
		args = append(args, jen.Id("c").Dot("Context").Call())
	}
	if fn.Dispatch != "" {
		args = append(args, jen.Lit(fn.Dispatch))
	}
	for i, param := range fn.Params {
		name, kinds, place := names[i], described.Params[i].Kinds, title+": parameter "+param.Name
		if fn.Variadic && i == len(fn.Params)-1 {
			params = append(params, jen.Id(name).Add(bindValue()))
			args = append(args, body.toGo(bindName("Rest").Call(jen.Id(name)), param.Type, place).Op("..."))
			continue
		}
		params = append(params, jen.Id(name).Add(bindUnboxed(kinds)))
		args = append(args, body.argument(jen.Id(name), kinds, param.Type, place))
	}
	return params, args
}

// argument converts a value that is known to be of some kinds.
func (body *bindBody) argument(value *jen.Statement, kinds ir.Kinds, t *host.Type, place string) *jen.Statement {
	direct := directly(value, kinds, t)
	if direct == nil {
		return body.toGo(bindBox(value, kinds), t, place)
	}
	if _, named := types.Unalias(t.Go).(*types.Named); named {
		return body.goType(t.Go).Call(direct)
	}
	return direct
}

// directly gives a value of some kinds as t's underlying type if that needs no check, and else nil.
func directly(value *jen.Statement, kinds ir.Kinds, t *host.Type) *jen.Statement {
	switch {
	case kinds == ir.Bool && t.Form == host.Bool, kinds == ir.Number && types.Identical(t.Go.Underlying(), types.Typ[types.Float64]):
		return value
	case kinds == ir.String && t.Form == host.String:
		return jen.Add(value).Dot("Text").Call()
	case t.Form == host.Value:
		return bindBox(value, kinds)
	}
	return nil
}

// receive makes a call, leaves on its error, and names the variable of its result.
func (body *bindBody) receive(call *jen.Statement, s *host.Signature) string {
	result := body.local("x")
	var received []jen.Code
	if s.Result != nil {
		received = append(received, jen.Id(result))
	}
	if s.Found {
		received = append(received, jen.Id("found"))
	}
	if s.Fails {
		received = append(received, jen.Err())
	}
	if received != nil {
		call = jen.List(received...).Op(":=").Add(call)
	}
	body.add(call)
	if s.Fails {
		body.add(jen.If(jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Id("r"), jen.Id("c").Dot("Failure").Call(jen.Err()))))
	}
	return result
}

// invoke makes a call, and gives what is returned: a value of some kinds, and a halt.
func (body *bindBody) invoke(call *jen.Statement, s *host.Signature, kinds ir.Kinds, title string) []jen.Code {
	result := body.receive(call, s)
	if s.Found {
		body.add(jen.If(jen.Op("!").Id("found")).Block(jen.Return(rt("Nil").Call(), jen.Nil())))
	}
	switch t, x := s.Result, jen.Id(result); {
	case t == nil:
		return []jen.Code{jen.True(), jen.Nil()}
	case kinds == ir.Bool:
		return []jen.Code{retyped(x, t.Go, types.Bool), jen.Nil()}
	case kinds == ir.Number && t.Form == host.Integer:
		return []jen.Code{jen.Float64().Call(x), jen.Nil()}
	case kinds == ir.Number && t.Form == host.Float:
		return []jen.Code{bindName("Finite").Call(retyped(x, t.Go, types.Float64), jen.Lit(title+": result"))}
	case t.Gives() == ir.Stream:
		return []jen.Code{jen.Id("c").Dot("Stream").Call(body.producer(variable(x), t, title+": chunk")), jen.Nil()}
	default:
		body.add(keepUsed(result, t))
		return body.checkedFromGo(variable(x), t, title+": result")
	}
}
