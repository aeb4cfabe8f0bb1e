package codegen

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// hook declares what scripts call in place of a wrapper: a function that boxes the arguments and
// hands the call to the run's rt.Hook. It gives the name that the wrapper is then to have.
func (b *Binder) hook(described *ir.HostFunc, fn *host.Func, title string) (wrapper string) {
	if !b.Hooked || fn.Constant {
		return described.Go
	}
	wrapper = described.Go + "_direct_"
	thread, result := jen.Id("t").Add(rt("Thread")), described.Result.Kinds
	params, boxed := []jen.Code{thread}, []jen.Code{}
	for i := range fn.Params {
		name, kinds := "v"+strconv.Itoa(i+1), paramKinds(described, i)
		params = append(params, jen.Id(name).Add(bindUnboxed(kinds)))
		boxed = append(boxed, bindBox(jen.Id(name), kinds))
	}
	direct := boxedCall(wrapper, described)
	if b.unlinked {
		direct = jen.Nil()
	}
	form := jen.Lit(formOf(fn.Result))
	if fn.Member {
		form = rt("FormOfMember")
	}
	args := append([]jen.Code{jen.Id("t"), jen.Lit(title), jen.Lit(int(result)), form, direct}, boxed...)
	b.declare(jen.Commentf("%s is %s, by way of the run's hook.", described.Go, strconv.Quote(title)).Line().
		Func().Id(described.Go).Params(params...).Params(bindUnboxed(result), bindHalt()).Block(
		jen.List(jen.Id("r"), jen.Id("h")).Op(":=").Add(rt("CallHost")).Call(args...),
		jen.Return(bindUnbox(jen.Id("r"), result), jen.Id("h"))))
	return wrapper
}

// boxedCall gives a func that calls a wrapper with a slice of boxed arguments, and boxes its result.
func boxedCall(wrapper string, described *ir.HostFunc) *jen.Statement {
	args := []jen.Code{jen.Id("t")}
	for i := range described.Params {
		args = append(args, bindUnbox(jen.Id("args").Index(jen.Lit(i)), paramKinds(described, i)))
	}
	return jen.Func().Params(jen.Id("t").Add(rt("Thread")), jen.Id("args").Index().Add(bindValue())).Params(bindValue(), bindHalt()).Block(
		jen.List(jen.Id("r"), jen.Id("h")).Op(":=").Id(wrapper).Call(args...),
		jen.Return(bindBox(jen.Id("r"), described.Result.Kinds), jen.Id("h")))
}

// paramKinds gives what a wrapper's parameter holds. The further arguments of a variadic function are one tuple.
func paramKinds(described *ir.HostFunc, i int) ir.Kinds {
	if described.Variadic && i == len(described.Params)-1 {
		return ir.Tuple
	}
	return described.Params[i].Kinds
}

// formOf gives rt.HostCall.Form for a result, which may be nil.
func formOf(result *host.Type) int {
	form, seen := new(bytes.Buffer), map[*host.Type]bool{}
	var visit func(*host.Type)
	visit = func(t *host.Type) {
		if t == nil || seen[t] {
			return
		}
		seen[t] = true
		defer delete(seen, t)
		fmt.Fprintf(form, "%s(", t.Gives())
		if len(seen) <= knownDepth {
			visit(t.Elem)
			for _, field := range t.Fields {
				fmt.Fprintf(form, "%q %t ", field.Key, field.MayBeLeftOut())
				visit(field.Type)
			}
		}
		fmt.Fprint(form, ")")
	}
	visit(result)
	return int(crc32.ChecksumIEEE(form.Bytes()) >> 1)
}

// knownDepth is further into a value than the compiler follows its type.
const knownDepth = 6
