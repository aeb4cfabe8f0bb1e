package specialize

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

// constantOf replaces a call that checks its literal arguments by one that need not, and so is
// built only once. It gives nil if the call is none such, or would halt.
func constantOf(call *ir.Expr) *ir.Expr {
	args := call.Args
	if slices.ContainsFunc(args, func(arg *ir.Expr) bool { return !arg.Constant }) {
		return nil
	}
	switch call.Prim {
	case builtin.ListLiteral:
		return listLiteral(call)
	case builtin.AsType:
		if args[0].Type.Kinds == ir.TypeValue {
			return args[0]
		}
	case builtin.TypeArg:
		for len(args) > 1 && isUnset(args[len(args)-1]) {
			args = args[:len(args)-1]
		}
		return ir.Call(builtin.TypeField, nil, args...)
	case builtin.ParamType:
		if _, h := rt.ParamType(args[0].Literal.Text, evaluateAll(args[1:])...); h == nil {
			return ir.Call(builtin.TypeWith, nil, args...)
		}
	}
	return nil
}

// onlyChecks tells whether fitting a value to a type leaves it as it is: the type has no default
// to fill in, and no ordered to rearrange.
func onlyChecks(typ *ir.Expr) bool {
	only := typ.Constant
	typ.Walk(func(e *ir.Expr) bool {
		hasDefault := e.Calls(builtin.TypeField) && len(e.Args) > 2 && !isUnset(e.Args[2])
		only = only && !hasDefault && (!e.Calls(builtin.TypeWith) || e.Args[0].Literal.Text != "ordered")
		return only
	})
	return only
}

func evaluateAll(constants []*ir.Expr) []rt.Value {
	values := make([]rt.Value, len(constants))
	for i, constant := range constants {
		values[i] = evaluate(constant)
	}
	return values
}

// evaluate builds a constant with the runtime.
func evaluate(e *ir.Expr) rt.Value {
	e = e.Bare()
	if e.Op == ir.OpConst {
		return literalValue(e.Literal)
	}
	args := evaluateAll(e.Args)
	switch e.Op {
	case ir.OpRecord:
		keys := make([]rt.Value, len(e.Keys))
		for i, key := range e.Keys {
			keys[i] = literalValue(key)
		}
		return rt.DictOf(keys, args)
	case ir.OpTuple:
		return rt.Tuple(args...)
	case ir.OpRange:
		return rt.RangeOf(args[0].Number(), args[1].Number(), args[2].Number())
	}
	switch e.Prim {
	case builtin.Ordered:
		return rt.OrderedPairs(args...)
	case builtin.NamedType:
		return rt.NamedType(args[0].Text())
	case builtin.TypeField:
		return rt.TypeField(args[0].Text(), args[1:]...)
	case builtin.TypeWith:
		return rt.TypeWith(args[0].Text(), args[1:]...)
	case builtin.StreamType:
		return rt.StreamType(args[0], args[1])
	case builtin.UnionType:
		return rt.UnionType(args...)
	case builtin.ClosureType:
		return rt.ClosureType(args[0], args[1:]...)
	}
	return rt.UniformList(args...)
}

func literalValue(literal ir.Literal) rt.Value {
	switch literal.Kind {
	case ir.TextLiteral, ir.GoString:
		return rt.String(literal.Text)
	case ir.NumberLiteral:
		return rt.Number(literal.Number)
	case ir.BoolLiteral:
		return rt.Bool(literal.Truth)
	case ir.AtomLiteral:
		return rt.Atom(literal.Text)
	}
	return rt.Unset()
}
