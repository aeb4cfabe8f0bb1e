package builtin

import "github.com/rillc/rillc/ir"

// ToEnd is the upper bound of a slice that runs to the end of its list or string.
var ToEnd = ir.Const(ir.Literal{Kind: ir.RuntimeName, Text: "ToEnd"})

// CapacityFor gives the capacity to allocate for the results of a loop over source, or 0 if the length cannot be
// known ahead. The expression evaluates source again, so that must be typed and have no effects.
func CapacityFor(source *ir.Expr) *ir.Expr {
	switch {
	case source.Type.IsRange():
		return ir.Call(RangeCapacity, nil, ir.Slot(source, 0), ir.Slot(source, 1), ir.Slot(source, 2))
	case source.Type.Kinds&(ir.List|ir.String) != 0:
		return ir.Call(Capacity, nil, source)
	}
	return ir.GoIntConst(0)
}

// LimitFor gives the most steps that a loop over a typed source may take. Where the type decides which limit
// applies, the expression does not read the source. That matters because the pass `fuse` removes only a list that
// nothing else reads.
func LimitFor(source *ir.Expr) *ir.Expr {
	switch t := source.Type; {
	case t.Kinds.Within(ir.List|ir.String|ir.Keyed) && !t.MayIterate():
		return ir.Call(MaxItems, nil)
	case t.Kinds == ir.Iterator:
		return ir.Call(MaxIterations, nil)
	}
	return ir.Call(MaxStepsOver, nil, source)
}
