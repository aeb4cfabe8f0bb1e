package codegen

import (
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// operand is a Go expression without effects, whose statements have been written.
type operand struct {
	code jen.Code
	// precedence is that of its outermost binary operator, or 0.
	precedence int
	depth      int
	// cheap: it can be repeated. literal: it is a Go constant. composite: it is a struct literal.
	cheap, literal, composite bool
	// local is the variable that it is, and fresh the same if that was made for this value alone.
	local, fresh *local
	// opposite is its negation, if that has a plainer form than !(…).
	opposite *operand
}

// deepest bounds the nesting of one Go expression, which a long pipe would otherwise pile up.
const deepest = 12

var (
	numberType = &ir.Type{Kinds: ir.Number}
	boolType   = &ir.Type{Kinds: ir.Bool}

	precedences = map[string]int{"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, "+": 4, "-": 4, "*": 5, "/": 5}
	// Numbers are finite, so a comparison has an exact opposite.
	opposites = map[string]string{"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
	kindNames = []string{
		"KindNumber", "KindBool", "KindString", "KindAtom", "KindList", "KindTuple", "KindDict", "KindOrdered", "KindClosure",
		"KindIterator", "KindStream", "KindDatetime", "KindDuration", "KindVector", "KindType", "KindInvalid", "KindUnset",
	}
)

func (v operand) wrapped(code jen.Code) operand { return operand{code: code, depth: v.depth + 1} }

func (v operand) dot(name string) *jen.Statement { return jen.Add(v.code).Dot(name) }

// above gives the code as an operand of an operator of that precedence.
func (v operand) above(precedence int) jen.Code {
	if v.precedence != 0 && v.precedence <= precedence {
		return jen.Parens(v.code)
	}
	return v.code
}

func (l *local) operand() operand { return operand{code: l.read(), cheap: true, local: l} }

func (f *function) held(v operand, name string) operand {
	if v.cheap {
		return v
	}
	return f.define(name, v.code).operand()
}

func (f *function) value(e *ir.Expr) operand { return f.named(e, e.Type, "value") }

func (f *function) valueAs(e *ir.Expr, t *ir.Type) operand { return f.named(e, t, "value") }

// named evaluates e as a type, giving the name to a variable if it needs one.
func (f *function) named(e *ir.Expr, t *ir.Type, name string) operand {
	switch {
	case e.Op == ir.OpNarrow && (layoutOf(t) != structure || e.Args[0].Type.Unboxed):
		return f.named(e.Args[0], t, name)
	case e.Op == ir.OpSeq:
		for _, step := range e.Args[:len(e.Args)-1] {
			f.into(step, discarded)
		}
		return f.named(e.Args[len(e.Args)-1], t, name)
	case f.isHoisted(e) && layoutOf(t) != structure && layoutOf(t) != span:
		return f.convert(f.hoist(e), boxedType, t)
	case f.isControl(e) || e.Op == ir.OpFrame || e.Op == ir.OpWithThread:
		result := f.variable(name, f.goType(t))
		f.into(e, assignTo(result, t))
		return result.operand()
	}
	v := f.convert(f.evaluate(e, name), e.Type, t)
	if v.depth > deepest {
		return f.held(v, name)
	}
	return v
}

// operands evaluates arguments in order. A nil type takes one as it is.
func (f *function) operands(args []*ir.Expr, as func(i int) *ir.Type) (values []operand, depth int) {
	lastEffect := -1
	for i, arg := range args {
		if !arg.Pure() {
			lastEffect = i
		}
	}
	for i, arg := range args {
		t := as(i)
		if t == nil {
			t = arg.Type
		}
		v := f.valueAs(arg, t)
		if i < lastEffect && !arg.Stable() && v.fresh == nil {
			v = f.define("earlier", v.code).operand()
		}
		values, depth = append(values, v), max(depth, v.depth+1)
	}
	return values, depth
}

func codesOf(values []operand) []jen.Code {
	codes := make([]jen.Code, len(values))
	for i, v := range values {
		codes[i] = v.code
	}
	return codes
}

func (f *function) evaluate(e *ir.Expr, name string) operand {
	switch e.Op {
	case ir.OpConst:
		return f.literal(e.Value)
	case ir.OpGet:
		if e.Var.Frame != nil {
			return operand{code: f.field(e.Var), cheap: true}
		}
		return f.locals[e.Var].operand()
	case ir.OpNarrow:
		return f.valueAs(e.Args[0], e.Type)
	case ir.OpIs:
		return kindTest(f.valueAs(e.Args[0], boxedType), e.Kinds, e.Args[0].Type.Kinds)
	case ir.OpIf:
		return f.logical(e)
	case ir.OpOperator:
		return f.operator(e)
	case ir.OpSlot:
		return f.slot(f.value(e.Args[0]), e.Args[0].Type, e.Value.(int))
	case ir.OpRecord:
		if e.Type.Unboxed {
			values, _ := f.operands(e.Args, func(i int) *ir.Type { return e.Type.Fields[i].Type })
			return f.structOf(e.Type, codesOf(values))
		}
		values, depth := f.operands(e.Args, allBoxed)
		return operand{code: f.dict(e.Value.([]any), codesOf(values)), depth: depth}
	case ir.OpClosure:
		values, depth := f.operands(e.Args, allBoxed)
		code := jen.Op("&").Id(f.code(e.Func))
		return operand{code: rt("NewClosure").Call(code, f.frame(e.Func.Frame.Live()), values[0].code, values[1].code), depth: depth}
	case ir.OpLambda:
		return f.define("task", f.lambda(e)).operand()
	case ir.OpCollect:
		return f.collect(e)
	default:
		return f.callResult(e, name)
	}
}

func allBoxed(int) *ir.Type { return boxedType }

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

// remainder divides in line by a whole constant, which Go turns into a multiplication.
func (f *function) remainder(a, b operand, divisor *ir.Expr) operand {
	n, known := divisor.Value.(float64)
	if !known || n != math.Trunc(n) || n < 1 || n > 1<<53 {
		return operand{code: rt("Mod").Call(a.code, b.code), depth: max(a.depth, b.depth) + 1}
	}
	result := f.define("remainder", a.code)
	f.emit(jen.If(jen.List(jen.Id("whole"), jen.Id("ok")).Op(":=").Add(rt("Whole")).Call(result.read()), jen.Id("ok")).Block(
		result.read().Op("=").Float64().Call(jen.Id("whole").Op("%").Op(strconv.FormatInt(int64(n), 10))),
	).Else().Block(
		result.read().Op("=").Add(rt("Remainder")).Call(result.read(), b.code),
	))
	return result.operand()
}
