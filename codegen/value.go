package codegen

import (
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

	precedences = map[string]int{"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, "+": 4, "-": 4, "*": 5, "/": 5, "%": 5}
	// Numbers are finite, so a comparison has an exact opposite.
	opposites = map[string]string{"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
	kindNames = []string{
		"KindNumber", "KindBool", "KindString", "KindAtom", "KindList", "KindTuple", "KindDict", "KindOrdered", "KindClosure",
		"KindIterator", "KindStream", "KindDatetime", "KindDuration", "KindVector", "KindType", "KindInvalid", "KindUnset",
		"KindHandle",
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
