package machine

import (
	"fmt"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// as gives a plain value of the IR in a class.
func (b *builder) as(e *ir.Expr, to class) anyOperand {
	bare, known := e.Bare(), e.Type.Numbers
	if _, isNumber := bare.Number(); isNumber {
		known = ir.Floats
	}
	value := converted(b.held(bare), to, known)
	if bare.Constant {
		return value.once()
	}
	return value
}

func (b *builder) boxed(e *ir.Expr) operand[rt.Value] { return b.as(e, valueClass).(operand[rt.Value]) }
func (b *builder) float(e *ir.Expr) operand[float64]  { return b.as(e, floatClass).(operand[float64]) }
func (b *builder) integer(e *ir.Expr) operand[int64]  { return b.as(e, intClass).(operand[int64]) }
func (b *builder) flag(e *ir.Expr) operand[bool]      { return b.as(e, boolClass).(operand[bool]) }
func (b *builder) thread(e *ir.Expr) operand[rt.Thread] {
	return b.as(e, threadClass).(operand[rt.Thread])
}
func (b *builder) pointer(e *ir.Expr) operand[pointer] {
	return b.as(e, pointerClass).(operand[pointer])
}

// cell gives a value as a variable of a type holds it.
func (b *builder) cell(e *ir.Expr, t *ir.Type) operand[cell] { return asCell(b.as(e, classOf(t))) }

func each[T any](values []*ir.Expr, translate func(*ir.Expr) T) []T {
	translated := make([]T, len(values))
	for i, value := range values {
		translated[i] = translate(value)
	}
	return translated
}

// held gives a value in the class that comes most cheaply.
func (b *builder) held(e *ir.Expr) anyOperand {
	switch e.Op {
	case ir.OpConst:
		return literal(e.Literal)
	case ir.OpGet, ir.OpLoad:
		return b.locate(e).load(classOf(e.Var.Type))
	case ir.OpIs:
		return b.kindTest(e)
	case ir.OpOperator:
		return b.operator(e)
	case ir.OpPrim:
		return b.primitive(&call{builder: b, expr: e}).(anyOperand)
	case ir.OpSlot:
		return slot(b.boxed(e.Args[0]), e.Args[0].Type.Kinds, e.Index)
	case ir.OpRecord, ir.OpTuple, ir.OpRange, ir.OpClosure:
		return b.made(e)
	}
	return b.native(e)
}

// locate finds the variable that an OpGet, an OpLoad or an OpStore names.
func (b *builder) locate(e *ir.Expr) location {
	if e.Op == ir.OpGet {
		return b.variable(e.Var)
	}
	return location{new(b.pointer(e.Args[0])), b.field(e.Var)}
}

//go:noinline
func (b *builder) kindTest(e *ir.Expr) operand[bool] {
	v, kinds := b.boxed(e.Args[0]), uint32(e.Kinds)
	if e.Kinds == ir.Number && !e.Args[0].Type.Numbers.Big {
		return computed(func(r cells) bool { return v.get(r).IsNumber() })
	}
	return computed(func(r cells) bool { return v.get(r).In(kinds) })
}

//go:noinline
func slot(whole operand[rt.Value], kind ir.Kinds, i int) anyOperand {
	switch kind {
	case ir.Dict:
		return computed(func(r cells) rt.Value { return whole.get(r).Slot(i) })
	case ir.Tuple:
		return computed(func(r cells) rt.Value { return whole.get(r).Item(i) })
	}
	return computed(func(r cells) float64 {
		span := whole.get(r).Span()
		return [...]float64{span.Start, span.End, span.Step}[i]
	})
}

// made gives the values of rill that are put together.
func (b *builder) made(e *ir.Expr) operand[rt.Value] {
	switch e.Op {
	case ir.OpRecord:
		head, values := b.shape(e.Keys).Head(), each(e.Args, b.boxed)
		return computed(func(r cells) rt.Value {
			block := make([]rt.Value, len(values)+1)
			block[0] = head
			for i, value := range values {
				block[i+1] = value.get(r)
			}
			return rt.Dict(block...)
		})
	case ir.OpTuple:
		items := each(e.Args, b.boxed)
		return computed(func(r cells) rt.Value { return rt.Tuple(gather(r, items)...) })
	case ir.OpRange:
		start, end, by := b.float(e.Args[0]), b.float(e.Args[1]), b.float(e.Args[2])
		return computed(func(r cells) rt.Value { return rt.RangeOf(start.get(r), end.get(r), by.get(r)) })
	}
	code, signature, annotations, frame := b.code(e.Func), b.boxed(e.Args[0]), b.boxed(e.Args[1]), b.pointer(e.Args[2])
	return computed(func(r cells) rt.Value {
		return rt.NewClosure(code, cells(frame.get(r)), signature.get(r), annotations.get(r))
	})
}

// native gives the values that only the runtime reads, and frames. The first cell of a frame points at the next one out.
func (b *builder) native(e *ir.Expr) operand[pointer] {
	switch e.Op {
	case ir.OpSite:
		return fixed(pointer(b.site(e.Site)))
	case ir.OpCode:
		return fixed(pointer(b.code(e.Func)))
	case ir.OpShape:
		return fixed(pointer(b.shape(e.Keys)))
	case ir.OpLambda:
		return b.lambda(e)
	case ir.OpNewFrame:
		outer, size := b.pointer(e.Args[0]), frameSize(e.Frame)
		return computed(func(r cells) pointer {
			frame := newCells(size)
			frame.pointer = outer.get(r)
			return pointer(frame)
		})
	case ir.OpOuter:
		frame := b.pointer(e.Args[0])
		return computed(func(r cells) pointer { return cells(frame.get(r)).pointer })
	case ir.OpFrameOf:
		closure := b.pointer(e.Args[0])
		return computed(func(r cells) pointer { return pointer(rt.EnvOf[cell]((*rt.Closure)(closure.get(r)))) })
	}
	panic(fmt.Sprintf("machine: %s is no plain value", e.Op))
}

func frameSize(frame *ir.Frame) int { return 1 + len(frame.Vars) }

func literal(l ir.Literal) anyOperand {
	switch l.Kind {
	case ir.NumberLiteral:
		if l.IsBig() {
			return fixed(rt.Digits(l.Text))
		}
		return fixed(l.Number)
	case ir.BoolLiteral:
		return fixed(l.Truth)
	case ir.TextLiteral:
		if l.IsPlainText() {
			return fixed(rt.ASCII(l.Text))
		}
		return fixed(rt.String(l.Text))
	case ir.AtomLiteral:
		return fixed(rt.Atom(l.Text))
	case ir.UnsetLiteral:
		return fixed(rt.Unset())
	case ir.GoString:
		return fixed(erase(l.Text))
	case ir.GoInt, ir.GoRune:
		return fixed(int64(l.Number))
	case ir.GoNil:
		return fixed(pointer(nil))
	case ir.RuntimeName:
		return runtimeValue(l.Text)
	}
	panic(fmt.Sprintf("machine: the literal %s is only for generated code", l))
}
