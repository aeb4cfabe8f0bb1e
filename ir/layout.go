package ir

// Layout is how Go holds a value. A record, a tuple or a range is Boxed too, but the pass `scalarize` gives most of
// them a variable for each slot.
type Layout uint8

// The layouts.
const (
	// Boxed is an rt.Value.
	Boxed Layout = iota
	// Float is a float64.
	Float
	// Int is an int64. Past 2⁵³ it counts float64s, as core.Int explains.
	Int
	// Flag is a bool.
	Flag
	// Native is the Go type of what is no value of rill.
	Native
)

// Layout is the cheapest one that holds every value of the type.
func (t *Type) Layout() Layout {
	switch {
	case t.Go != "":
		return Native
	case t.Kinds == Bool:
		return Flag
	case t.Kinds != Number || t.Numbers.Big:
		return Boxed
	case t.Numbers.Whole:
		return Int
	}
	return Float
}

// HeldAs is how Go holds the value of a node that is no OpNarrow.
func (e *Expr) HeldAs() Layout {
	switch {
	case e.Op == OpGet || e.Op == OpLoad:
		return e.Var.Type.Layout()
	case e.Op == OpPrim:
		return e.Prim.Result.Layout()
	case e.Op == OpSlot && e.Args[0].Type.Kinds == Iterator:
		return Float
	case e.Op == OpSlot:
		return Boxed
	}
	return e.Type.Layout()
}

// OperandLayout is the layout in which an operator takes its operands. It compares whole numbers as integers,
// unless one would have to be converted to that.
func (e *Expr) OperandLayout() Layout {
	if !e.Operator.Compares() {
		return e.Type.Layout()
	}
	a, b := e.Args[0], e.Args[1]
	isInteger := func(x *Expr) bool { return x.Bare().HeldAs() == Int }
	if layout := a.Type.Layout(); layout == b.Type.Layout() && layout != Boxed && (layout != Int || isInteger(a) && isInteger(b)) {
		return layout
	}
	return Float
}
