package main

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"
)

// classes names the method of the builder that gives an operand of each Go type that has a class.
var classes = map[string]string{
	"Value": "boxed", "Thread": "thread", "float64": "float", "int64": "integer", "int": "integer", "byte": "integer",
	"uint8": "integer", "rune": "integer", "uint64": "integer", "bool": "flag",
}

// nameOf gives the name of a basic or a named type, or "".
func nameOf(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return t.Name()
	case *types.Named:
		return t.Obj().Name()
	}
	return ""
}

// spelled writes a type as code outside the runtime does, or gives nil if that cannot name it.
func (all runtime) spelled(t types.Type) *jen.Statement {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return jen.Id(t.Name())
	case *types.Pointer:
		if target := all.spelled(t.Elem()); target != nil {
			return jen.Op("*").Add(target)
		}
	case *types.Signature:
		list := func(tuple *types.Tuple) (codes []jen.Code) {
			for v := range tuple.Variables() {
				codes = append(codes, all.spelled(v.Type()))
			}
			return codes
		}
		return jen.Func().Params(list(t.Params())...).Params(list(t.Results())...)
	case *types.Named:
		if alias := all["rt"].Scope().Lookup(t.Obj().Name()); alias != nil && types.Identical(alias.Type(), t) {
			return jen.Qual(rtPath, alias.Name())
		}
		if signature, ok := t.Underlying().(*types.Signature); ok {
			return all.spelled(signature)
		}
	}
	return nil
}

// adapter gives the body of an adapter. A generic function takes a position, which is a float64 or an int64.
func (all runtime) adapter(p primitive) []jen.Code {
	signature := p.function.Signature()
	if signature.TypeParams().Len() == 0 {
		return all.instance(p, signature)
	}
	with := func(position types.BasicKind) []jen.Code {
		instance, err := types.Instantiate(nil, signature, []types.Type{types.Typ[position]}, true)
		if err != nil {
			panic(fmt.Sprintf("%s is generic over more than a position: %v", p.key, err))
		}
		return all.instance(p, instance.(*types.Signature))
	}
	position := slices.IndexFunc(slices.Collect(signature.Params().Variables()), func(v *types.Var) bool {
		return v.Type() == signature.TypeParams().At(0)
	})
	return append([]jen.Code{jen.If(jen.Id("c").Dot("holdsFloat").Call(jen.Lit(position))).Block(with(types.Float64)...)}, with(types.Int64)...)
}

func (all runtime) instance(p primitive, signature *types.Signature) (body []jen.Code) {
	var params []types.Type
	if p.receiver != nil {
		params = append(params, p.receiver)
	}
	for v := range signature.Params().Variables() {
		params = append(params, v.Type())
	}
	var args []jen.Code
	for i, t := range params {
		name := fmt.Sprint("a", i)
		operand, value := jen.Code(nil), jen.Id(name).Dot("get").Call(jen.Id("r"))
		if signature.Variadic() && i == len(params)-1 {
			operand, value = all.rest(t.(*types.Slice).Elem(), i), jen.Id("gather").Call(jen.Id("r"), jen.Id(name)).Op("...")
		} else {
			operand = all.operand(p, t, i)
		}
		if classes[nameOf(t)] == "integer" && nameOf(t) != "int64" {
			value = all.spelled(t).Call(value)
		}
		body, args = append(body, jen.Id(name).Op(":=").Add(operand)), append(args, value)
	}
	if p.receiver != nil {
		return append(body, all.result(signature.Results(), jen.Add(args[0]).Dot(p.function.Name()).Call(args[1:]...))...)
	}
	return append(body, all.result(signature.Results(), jen.Qual(p.function.Pkg().Path(), p.function.Name()).Call(args...))...)
}

// heldByValue has the structs that the IR keeps in variables, and whose methods take their address.
var heldByValue = []string{"Buffer", "Cursor", "Defers", "ListBuilder", "NumberListBuilder"}

func (all runtime) operand(p primitive, t types.Type, i int) jen.Code {
	c, arg := jen.Id("c"), jen.Id("c").Dot("args").Index(jen.Lit(i))
	if method := classes[nameOf(t)]; method != "" {
		return c.Dot(method).Call(arg)
	}
	if pointer, ok := t.(*types.Pointer); ok && slices.Contains(heldByValue, nameOf(pointer.Elem())) {
		return jen.Id("receiver").Types(all.spelled(pointer.Elem())).Call(c, arg)
	}
	if name := all.spelled(t); name != nil {
		return jen.Id("argument").Types(name).Call(c, arg)
	}
	for _, object := range all.named() {
		if types.Identical(object.Type(), t) {
			return jen.Id("argumentLike").Call(c, arg, jen.Qual(rtPath, object.Name()))
		}
	}
	panic(fmt.Sprintf("%s takes a %s, for which package rt has no name", p.key, t))
}

func (all runtime) rest(t types.Type, from int) jen.Code {
	args := jen.Id("c").Dot("args").Index(jen.Lit(from), jen.Empty())
	if method := classes[nameOf(t)]; method != "" {
		return jen.Id("each").Call(args, jen.Id("c").Dot(method))
	}
	return jen.Id("arguments").Types(all.spelled(t)).Call(jen.Id("c"), args)
}

// result gives the statements that return the operand or the step of a call.
func (all runtime) result(results *types.Tuple, call jen.Code) []jen.Code {
	closure := func(result jen.Code, body ...jen.Code) jen.Code {
		return jen.Func().Params(jen.Id("r").Id("cells")).Add(result).Block(body...)
	}
	step := func(body ...jen.Code) jen.Code {
		return jen.Return(jen.Op("&").Id("step").Values(closure(jen.Op("*").Id("step"), body...)))
	}
	if results.Len() == 0 {
		return []jen.Code{jen.Id("next").Op(":=").Id("c").Dot("next"), step(call, jen.Return(jen.Id("next")))}
	}
	t := results.At(0).Type()
	class := classes[nameOf(t)]
	if results.Len() == 2 {
		if _, isPointer := t.(*types.Pointer); !isPointer && (class == "" || class == "integer" && nameOf(t) != "int64") {
			panic(fmt.Sprintf("a function that can halt gives a %s, which does not lie in a cell as it is", t))
		}
		outcome := jen.List(jen.Id("result"), jen.Id("next"), jen.Id("fail")).Op(":=").List(jen.Id("c").Dot("result"), jen.Id("c").Dot("next"), jen.Id("c").Dot("fail"))
		return []jen.Code{outcome, step(
			jen.List(jen.Id("v"), jen.Id("h")).Op(":=").Add(call),
			jen.If(jen.Id("h").Op("!=").Nil()).Block(jen.Return(jen.Id("fail").Dot("raise").Call(jen.Id("r"), jen.Id("h")))),
			jen.Op("*").Id("at").Types(all.spelled(t)).Call(jen.Id("r"), jen.Id("result")).Op("=").Id("v"),
			jen.Return(jen.Id("next")))}
	}
	maker, result := "computed", all.spelled(t)
	switch {
	case class == "":
		maker = "eraseOperand"
	case class == "integer" && nameOf(t) != "int64":
		result, call = jen.Int64(), jen.Int64().Call(call)
	}
	return []jen.Code{jen.Return(jen.Id(maker).Call(closure(result, jen.Return(call))))}
}
