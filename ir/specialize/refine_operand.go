package specialize

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

// sized is the kinds that are vacant when their length is 0.
const sized = ir.String | ir.List | ir.Tuple | ir.Keyed

// refineOperand simplifies the calls behind operators and lengths.
func (p *pass) refineOperand(call *ir.Expr) *ir.Expr {
	args := call.Args
	switch {
	case call.Prim == builtin.Nearest && !args[0].Type.Numbers.Big, call.CallsBuiltin("identity"):
		return args[0]
	case call.Prim == builtin.Finite && args[0].Type.Numbers.Finite():
		return ir.Seq(args[0], ir.BoolConst(true))
	case call.Calls(builtin.NumberOperand, builtin.BoolOperand) && !mayInvoke(args[0], args[1]):
		op, _ := args[2].Text()
		wanted := "an operand of " + op + " must be a " + call.Type.String()
		return ir.Throw(builtin.WrongKind, call.Site, ir.GoStringConst(rt.CodeType), ir.GoStringConst(wanted), args[0])
	case call.Prim == builtin.AutoInvoke && args[0].Type.Kinds == ir.Invalid:
		return ir.Throw(builtin.Access, call.Site, args[0])
	case call.Prim == builtin.AutoInvoke:
		return ir.Narrow(call, ir.OfKinds(ir.Valid))
	case call.Prim == builtin.Equal, call.Prim == builtin.SameKey:
		return p.equality(call)
	case call.Prim == builtin.Compare && args[0].Type.Kinds == ir.String && args[1].Type.Kinds == ir.String:
		return compareText(args[0], args[1])
	case call.Calls(builtin.Vacant) && p.listedDict(args[0], "keys", "values", "entries") != nil:
		return vacancy(p.listedDict(args[0], "keys", "values", "entries"))
	case call.Calls(builtin.Vacant):
		return vacancy(args[0])
	case call.CallsBuiltin("len") && p.listedDict(args[0], "keys", "values", "entries") != nil:
		return length(p.listedDict(args[0], "keys", "values", "entries"))
	case call.CallsBuiltin("has") && args[1].Type.Kinds.Within(ir.Scalars) && p.listedDict(args[0], "keys") != nil:
		return ir.Not(ir.Is(p.entry(p.listedDict(args[0], "keys"), args[1]), ir.Unset))
	case call.CallsBuiltin("len"):
		return length(args[0])
	case call.CallsBuiltin("at") && args[0].Type.Kinds == ir.String && args[1].Type.Layout() != ir.Boxed:
		return p.hold(args, func(v []*ir.Expr) *ir.Expr {
			return ir.If(ir.Call(builtin.HasByte, nil, v...), ir.Call(builtin.ByteAt, nil, v...), ir.Call(builtin.CharAtIndex, call.Site, v...))
		})
	}
	return nil
}

func mayInvoke(operand, pipe *ir.Expr) bool {
	return operand.Type.Kinds&ir.Closure != 0 && pipe.Type.Kinds != ir.Unset
}

func (p *pass) equality(call *ir.Expr) *ir.Expr {
	const scalars = ir.Scalars | ir.Atom
	x, y := call.Args[0], call.Args[1]
	a, b := x.Type.Kinds, y.Type.Kinds
	switch {
	case a == b && (a == ir.Bool || a == ir.Number && !x.Type.Numbers.Big && !y.Type.Numbers.Big):
		return ir.Binary(x, "==", y)
	case a == b && (a == ir.String || a == ir.Atom):
		return sameText(x, y)
	case (a | b).Within(scalars) && a&b == 0:
		return ir.Seq(x, y, ir.BoolConst(false))
	case (b == ir.String || b == ir.Atom) && a&b != 0:
		return p.hold(call.Args, func(v []*ir.Expr) *ir.Expr {
			other := ir.BoolConst(false)
			if call.Prim == builtin.Equal && a&(ir.Iterator|ir.Stream|ir.Invalid) != 0 {
				other = ir.Call(call.Prim, call.Site, v...)
			}
			return ir.If(ir.Is(v[0], b), sameText(v[0], v[1]), other)
		})
	case (a | b).Within(scalars):
		return ir.Call(builtin.SameKey, nil, x, y)
	}
	return nil
}

// sameText compares with a literal as Go does, which takes no call.
func sameText(a, b *ir.Expr) *ir.Expr {
	switch {
	case b.Op != ir.OpConst:
		return ir.Call(builtin.SameText, nil, a, b)
	case a.Op == ir.OpConst:
		return ir.BoolConst(a.Literal == b.Literal)
	}
	return ir.Binary(ir.Call(builtin.Text, nil, a), "==", ir.GoStringConst(b.Literal.Text))
}

// compareText orders a string and a character literal by their bytes, as a scanner does all the time.
func compareText(a, b *ir.Expr) *ir.Expr {
	if literal, ok := b.Text(); ok && len(literal) == 1 && literal != "\x00" {
		return ir.Call(builtin.CompareByte, nil, a, ir.GoIntConst(int(literal[0])))
	}
	return ir.Call(builtin.CompareText, nil, a, b)
}

func vacancy(value *ir.Expr) *ir.Expr {
	switch kinds := value.Type.Kinds; {
	case kinds == ir.Number:
		return ir.Binary(value, "==", zero)
	case kinds == ir.Bool:
		return ir.Not(value)
	case kinds == ir.Invalid:
		return ir.Seq(value, ir.BoolConst(true))
	case kinds.Within(ir.Number | ir.Invalid):
		return ir.Call(builtin.VacantNumber, nil, value)
	case kinds == ir.Dict && value.Type.IsRecord():
		return ir.Seq(value, ir.BoolConst(len(value.Type.Fields) == 0))
	case kinds.Within(sized):
		return ir.Binary(ir.Call(builtin.Len, nil, value), "==", zero)
	}
	return nil
}

func length(value *ir.Expr) *ir.Expr {
	switch t := value.Type; {
	case t.Slots() != nil:
		return ir.Seq(value, ir.NumberConst(float64(len(t.Slots()))))
	case t.Kinds == ir.String:
		return ir.Call(builtin.CharCount, nil, value)
	case t.Kinds&ir.String == 0:
		return ir.Call(builtin.Len, nil, value)
	}
	return nil
}
