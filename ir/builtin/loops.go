package builtin

import "github.com/rillc/rillc/ir"

// ToEnd is the bound of a slice that goes on to the end.
var ToEnd = ir.Const(ir.Literal{Kind: ir.RuntimeName, Text: "ToEnd"})

// CapacityFor is Capacity for a typed source that can be read twice.
func CapacityFor(source *ir.Expr) *ir.Expr {
	switch {
	case source.Type.IsRange():
		return ir.Call(RangeCapacity, nil, ir.Slot(source, 0), ir.Slot(source, 1), ir.Slot(source, 2))
	case source.Type.Kinds&(ir.List|ir.String) != 0:
		return ir.Call(Capacity, nil, source)
	}
	return ir.GoIntConst(0)
}

// LimitFor is MaxStepsOver for a typed source. It reads the source only if its type leaves the
// limit open, so that loops can still be joined.
func LimitFor(source *ir.Expr) *ir.Expr {
	switch t := source.Type; {
	case t.Kinds.Within(ir.List|ir.String|ir.Keyed) && !t.MayIterate():
		return ir.Call(MaxItems, nil)
	case t.Kinds == ir.Iterator:
		return ir.Call(MaxIterations, nil)
	}
	return ir.Call(MaxStepsOver, nil, source)
}
