package machine

import (
	"math"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// operand gives a value. Most are registers, which are read without a call.
type operand[T any] struct {
	// compute is nil for a register.
	compute func(cells) T
	place   offset
}

func (o operand[T]) get(r cells) T { return read(r, o.place, o.compute) }

// read is apart from get because Go inlines the call of a parameter, and not that of a field.
func read[T any](r cells, place offset, compute func(cells) T) T {
	if compute == nil {
		return *(*T)(within(r, place))
	}
	return compute(r)
}

func computed[T any](compute func(cells) T) operand[T] { return operand[T]{compute: compute} }

func fixed[T any](x T) operand[T] { return computed(func(cells) T { return x }) }

// gather gives the values of some operands in a new slice.
func gather[T any](r cells, operands []operand[T]) []T {
	values := make([]T, len(operands))
	for i, o := range operands {
		values[i] = o.get(r)
	}
	return values
}

// class is the Go type of an operand. It refines ir.Layout.
type class uint8

const (
	valueClass class = iota
	floatClass
	// intClass also holds Go's own int.
	intClass
	boolClass
	threadClass
	pointerClass
)

func classOfLayout(layout ir.Layout) class {
	return [...]class{ir.Boxed: valueClass, ir.Float: floatClass, ir.Int: intClass, ir.Flag: boolClass, ir.Native: pointerClass}[layout]
}

func classOf(t *ir.Type) class {
	switch t.Go {
	case ir.GoIntType.Go:
		return intClass
	case ir.ThreadType.Go:
		return threadClass
	}
	return classOfLayout(t.Layout())
}

// part gives where a value of the class lies in the cell at a place.
func (c class) part(place offset) offset {
	if c == floatClass || c == intClass || c == boolClass {
		return place + wordOffset
	}
	return place
}

// anyOperand is an operand of one of the classes.
type anyOperand interface {
	// assignTo gives the step that writes the value to a place among the registers.
	assignTo(place offset, next *step) *step
	// once gives an operand that has this one's value, for one that reads no register.
	once() anyOperand
}

func (o operand[T]) once() anyOperand { return fixed(o.get(nil)) }

//go:noinline
func (o operand[T]) assignTo(place offset, next *step) *step {
	from, compute := o.place, o.compute
	if compute == nil {
		return &step{func(r cells) *step {
			*at[T](r, place) = *at[T](r, from)
			return next
		}}
	}
	return &step{func(r cells) *step {
		*at[T](r, place) = compute(r)
		return next
	}}
}

// location is a cell. It is among the registers if row is nil, and otherwise in the row which that gives.
type location struct {
	row   *operand[pointer]
	place offset
}

func (l location) in(r cells) *cell {
	if l.row == nil {
		return at[cell](r, l.place)
	}
	return at[cell](cells(l.row.get(r)), l.place)
}

// load reads a value of a class from a location.
func (l location) load(c class) anyOperand {
	l.place = c.part(l.place)
	switch c {
	case valueClass:
		return loadAs[rt.Value](l)
	case floatClass:
		return loadAs[float64](l)
	case intClass:
		return loadAs[int64](l)
	case boolClass:
		return loadAs[bool](l)
	case threadClass:
		return loadAs[rt.Thread](l)
	}
	return loadAs[pointer](l)
}

//go:noinline
func loadAs[T any](l location) operand[T] {
	if l.row == nil {
		return operand[T]{place: l.place}
	}
	row, place := *l.row, l.place
	return computed(func(r cells) T { return *at[T](cells(row.get(r)), place) })
}

// asCell gives a value as the whole cell that holds it.
func asCell(value anyOperand) operand[cell] {
	switch o := value.(type) {
	case operand[rt.Value]:
		return wholeCell(o, valueClass, func(r cells) cell { return valueCell(o.compute(r)) })
	case operand[float64]:
		return wholeCell(o, floatClass, func(r cells) cell { return cell{word: math.Float64bits(o.compute(r))} })
	case operand[int64]:
		return wholeCell(o, intClass, func(r cells) cell { return cell{word: uint64(o.compute(r))} })
	case operand[bool]:
		return wholeCell(o, boolClass, func(r cells) (c cell) {
			*at[bool](&c, wordOffset) = o.compute(r)
			return c
		})
	case operand[rt.Thread]:
		return wholeCell(o, threadClass, func(r cells) cell { return threadCell(o.compute(r)) })
	}
	o := value.(operand[pointer])
	return wholeCell(o, pointerClass, func(r cells) cell { return cell{pointer: o.compute(r)} })
}

func wholeCell[T any](o operand[T], c class, compute func(cells) cell) operand[cell] {
	if o.compute == nil {
		return operand[cell]{place: o.place - c.part(0)}
	}
	return computed(compute)
}
