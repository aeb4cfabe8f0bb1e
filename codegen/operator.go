package codegen

import (
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// kindTest tests for some of the possible kinds, or against the others if that is simpler.
func kindTest(v operand, kinds, possible ir.Kinds) operand {
	others := possible &^ kinds
	switch {
	case kinds == ir.Number:
		return v.wrapped(v.dot("IsNumber").Call())
	case others == ir.Number || others.Single() && !kinds.Single():
		return negated(kindTest(v, others, possible))
	case kinds.Single():
		return v.wrapped(v.dot("Is").Call(rt(kindNames[bits.TrailingZeros32(uint32(kinds))])))
	}
	return v.wrapped(v.dot("In").Call(jen.Op("0x" + strconv.FormatUint(uint64(kinds), 16))))
}

func negated(v operand) operand {
	if v.opposite != nil {
		return *v.opposite
	}
	return operand{code: jen.Op("!").Add(v.above(math.MaxInt)), depth: v.depth + 1, opposite: &v}
}

func binary(a operand, op string, b operand) operand {
	p := precedences[op]
	return operand{code: jen.Add(a.above(p - 1)).Op(op).Add(b.above(p)), precedence: p, depth: max(a.depth, b.depth) + 1}
}

// isLogical tells whether a conditional is a && or an || whose right side needs no statement.
func isLogical(e *ir.Expr) bool {
	op, right := logicalParts(e)
	if op == "" || !right.Pure() || right.Type.Kinds != ir.Bool {
		return false
	}
	plain, nodes := true, 0
	right.Walk(func(part *ir.Expr) bool {
		nodes++
		plain = plain && nodes < deepest && (part.Op != ir.OpOperator || part.Value != "%") && (part.Op != ir.OpIf || isLogical(part)) &&
			slices.Contains(plainOps, part.Op) && (part.Op == ir.OpGet || !part.Type.Unboxed)
		return plain
	})
	return plain
}

var plainOps = []ir.Op{ir.OpConst, ir.OpGet, ir.OpNarrow, ir.OpIs, ir.OpIf, ir.OpOperator, ir.OpSlot, ir.OpPrim}

func logicalParts(e *ir.Expr) (op string, right *ir.Expr) {
	switch yes, no := e.Args[1], e.Args[2]; {
	case no.Op == ir.OpConst && no.Value == false:
		return "&&", yes
	case yes.Op == ir.OpConst && yes.Value == true:
		return "||", no
	}
	return "", nil
}

func (f *function) logical(e *ir.Expr) operand {
	op, right := logicalParts(e)
	left := f.valueAs(e.Args[0], boolType)
	var second operand
	steps := f.block(func() { second = f.valueAs(right, boolType) })
	if len(steps) == 0 {
		return binary(left, op, second)
	}
	result := f.define("holds", left.code)
	goesOn := result.operand()
	if op == "||" {
		goesOn = negated(goesOn)
	}
	f.emit(jen.If(goesOn.code).Block(append(steps, jen.Id(result.name).Op("=").Add(second.code))...))
	return result.operand()
}

func (f *function) operator(e *ir.Expr) operand {
	op := e.Value.(string)
	if op == "!" {
		return negated(f.valueAs(e.Args[0], boolType))
	}
	values, depth := f.operands(e.Args, func(int) *ir.Type { return numberType })
	a, b := values[0], values[len(values)-1]
	// Go would work a constant expression out exactly, or refuse it.
	if a.literal && b.literal {
		a = f.define("operand", a.code).operand()
	}
	switch {
	case len(values) == 1:
		return operand{code: jen.Op("-").Add(a.above(math.MaxInt)), depth: depth, precedence: precedences["*"]}
	case layoutOf(e.Type) == foreign:
		return binary(a, op, b)
	case op == "%":
		return f.remainder(a, b, e.Args[1])
	case op == "*":
		// The conversion forbids a fused multiply-add, which rounds differently.
		return operand{code: jen.Float64().Call(binary(a, op, b).code), depth: depth}
	}
	result := binary(a, op, b)
	if opposites[op] != "" {
		opposite := binary(a, opposites[op], b)
		result.opposite = &opposite
	}
	return result
}

// remainder divides whole numbers in line. By a constant, Go turns that into a multiplication.
func (f *function) remainder(a, b operand, divisor *ir.Expr) operand {
	result := f.define("remainder", a.code)
	var test, by, slow *jen.Statement
	if n, known := divisor.Value.(float64); known && n == math.Trunc(n) && n >= 1 && n <= 1<<53 {
		test = jen.List(jen.Id("whole"), jen.Id("ok")).Op(":=").Add(rt("Whole")).Call(result.read())
		by, slow = jen.Op(strconv.FormatInt(int64(n), 10)), rt("Remainder")
	} else {
		b = f.held(b, "divisor")
		test = jen.List(jen.Id("whole"), jen.Id("by"), jen.Id("ok")).Op(":=").Add(rt("Wholes")).Call(result.read(), b.code)
		by, slow = jen.Id("by"), rt("Mod")
	}
	f.emit(jen.If(test, jen.Id("ok")).Block(
		result.read().Op("=").Float64().Call(jen.Id("whole").Op("%").Add(by)),
	).Else().Block(
		result.read().Op("=").Add(slow).Call(result.read(), b.code),
	))
	return result.operand()
}
