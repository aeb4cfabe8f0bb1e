package codegen

import (
	"go/constant"
	"go/types"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// stub declares, in place of a wrapper, a function that does not import its host: only the run's
// hook can answer it. It is false for a constant that cannot be written as a literal.
func (b *Binder) stub(binding *host.Binding, described *ir.HostFunc, fn *host.Func) bool {
	if !fn.Constant {
		b.hook(described, fn, binding.Host.Name+"::"+described.Name)
		return true
	}
	value, result := literalOf(binding.Package.Types.Scope().Lookup(fn.Name), fn.Result.Form), described.Result.Kinds
	if value != nil {
		b.declare(jen.Func().Id(described.Go).Params(rt("Thread")).Params(bindUnboxed(result), bindHalt()).
			Block(jen.Return(bindUnbox(value, result), jen.Nil())))
	}
	return value != nil
}

// literalOf gives the rt.Value of a constant, or nil.
func literalOf(object types.Object, form host.Form) *jen.Statement {
	declared, ok := object.(*types.Const)
	if !ok {
		return nil
	}
	switch value := declared.Val(); form {
	case host.String:
		return rt("ForeignString").Call(jen.Lit(constant.StringVal(value)))
	case host.Bool:
		return rt("Bool").Call(jen.Lit(constant.BoolVal(value)))
	case host.Integer:
		if n, exact := constant.Int64Val(constant.ToInt(value)); exact && max(n, -n) < 1<<53 && n > -1<<63 {
			return rt("Number").Call(jen.Lit(float64(n)))
		}
	}
	return nil
}
