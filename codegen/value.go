package codegen

import (
	"math"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// operand is a Go expression.
type operand struct {
	code jen.Code
	// precedence is that of its outermost operator, or 0.
	precedence int
	// isLiteral is set for an untyped number.
	isLiteral bool
	// opposite is its negation, if that has a plainer form than !(…).
	opposite *operand
}

func (v operand) dot(name string) *jen.Statement { return jen.Add(v.above(math.MaxInt)).Dot(name) }

func (v operand) method(name string, args ...jen.Code) operand {
	return operand{code: v.dot(name).Call(args...)}
}

// above gives the code as an operand of an operator of that precedence.
func (v operand) above(precedence int) jen.Code {
	if v.precedence != 0 && v.precedence <= precedence {
		return jen.Parens(v.code)
	}
	return v.code
}

// as gives a plain value of the IR in a layout.
func (f *function) as(e *ir.Expr, to ir.Layout) operand {
	bare := e.Bare()
	if x, ok := bare.Number(); ok {
		return number(x, to)
	}
	return converted(f.held(bare), bare.HeldAs(), to, e.Type.Numbers)
}

// header is as, for a value in the header of an if or a for.
func (f *function) header(e *ir.Expr, to ir.Layout) operand {
	f.inHeader = true
	defer func() { f.inHeader = false }()
	return f.as(e, to)
}

func (f *function) boxed(e *ir.Expr) operand { return f.as(e, ir.Boxed) }

// plain gives a value in the layout of its own type.
func (f *function) plain(e *ir.Expr) operand {
	v := f.as(e, e.Type.Layout())
	// An untyped number would become an int, which may have only 32 bits.
	if v.isLiteral && e.Type.Layout() == ir.Int && math.Abs(e.Bare().Literal.Number) > math.MaxInt32 {
		return operand{code: jen.Int64().Call(v.code)}
	}
	return v
}

func (f *function) all(values []*ir.Expr, to ir.Layout) []jen.Code {
	codes := make([]jen.Code, len(values))
	for i, value := range values {
		codes[i] = f.as(value, to).code
	}
	return codes
}

// held gives a value in the layout that HeldAs says.
func (f *function) held(e *ir.Expr) operand {
	if e.Constant && f.in != nil && isCostly(e) {
		return operand{code: f.hoisted(e)}
	}
	switch e.Op {
	case ir.OpConst:
		if e.Literal.Kind == ir.BoolLiteral {
			return operand{code: jen.Lit(e.Literal.Truth)}
		}
		return operand{code: boxedLiteral(e.Literal)}
	case ir.OpGet:
		return operand{code: f.variable(e.Var)}
	case ir.OpIs:
		return kindTest(f.boxed(e.Args[0]), e.Kinds, e.Args[0].Type)
	case ir.OpOperator:
		return f.operator(e)
	case ir.OpPrim, ir.OpDirect:
		if e.Op == ir.OpPrim && strings.HasPrefix(e.Prim.Go, "go.") {
			_, args := f.arguments(e)
			return f.goOperation(e, args)
		}
		return operand{code: f.call(e)}
	case ir.OpSlot:
		return slot(f.boxed(e.Args[0]), e.Args[0].Type.Kinds, e.Index)
	}
	return operand{code: f.made(e)}
}

func slot(whole operand, kind ir.Kinds, i int) operand {
	switch kind {
	case ir.Dict:
		return whole.method("Slot", jen.Lit(i))
	case ir.Tuple:
		return whole.method("Item", jen.Lit(i))
	}
	return operand{code: whole.method("Span").dot([]string{"Start", "End", "Step"}[i])}
}

// made gives the values that are put together, and those that have to do with frames.
func (f *function) made(e *ir.Expr) jen.Code {
	switch e.Op {
	case ir.OpSite:
		return f.kept(e.Site)
	case ir.OpCode:
		return jen.Op("&").Id(f.code(e.Func))
	case ir.OpShape:
		return f.shape(e.Keys)
	case ir.OpRecord:
		return rt("Dict").Call(append([]jen.Code{f.shape(e.Keys).Dot("Head").Call()}, f.all(e.Args, ir.Boxed)...)...)
	case ir.OpTuple:
		return rt("Tuple").Call(f.all(e.Args, ir.Boxed)...)
	case ir.OpRange:
		return rt("RangeOf").Call(f.all(e.Args, ir.Float)...)
	case ir.OpClosure:
		return rt("NewClosure").Call(jen.Op("&").Id(f.code(e.Func)), f.plain(e.Args[2]).code, f.boxed(e.Args[0]).code, f.boxed(e.Args[1]).code)
	case ir.OpLambda:
		return f.lambda(e)
	case ir.OpNewFrame:
		return jen.Op("&").Id(f.frameType(e.Frame).name).Values(keyed("up", f.plain(e.Args[0]).code))
	case ir.OpFrameOf:
		return rt("EnvOf").Types(jen.Id(f.frameType(e.Frame).name)).Call(f.plain(e.Args[0]).code)
	case ir.OpOuter:
		return f.plain(e.Args[0]).dot("up")
	}
	return f.field(e.Args[0], e.Var)
}

func (f *function) field(frame *ir.Expr, v *ir.Var) *jen.Statement {
	return f.plain(frame).dot(f.frameType(v.Frame).fields[v])
}

func (f *function) call(e *ir.Expr) jen.Code {
	if e.Op == ir.OpDirect {
		args := make([]jen.Code, len(e.Args))
		for i, arg := range e.Args {
			args[i] = f.as(arg, e.Instance.Params[i].Type.Layout()).code
		}
		return jen.Id(f.instanceName(e.Instance)).Call(args...)
	}
	if e.Calls(builtin.HelperFind) {
		return f.findCall(e.Args[0], e.Args[1].Args)
	}
	p := e.Prim
	thread, args := f.arguments(e)
	switch receiver, method, isMethod := strings.Cut(p.Go, "."); {
	case p.Host != nil:
		return jen.Id(p.Go).Call(append(thread, args...)...)
	case isMethod && receiver == "go":
		return f.goOperation(e, args).code
	case e.Calls(builtin.HelperConvert):
		return f.library.converted(args[0], e.Args[0].Type.Foreign)
	case isMethod && receiver == "helper":
		return f.helperCall(p, args)
	case e.Calls(builtin.TableNew, builtin.SliceNew):
		return rt(p.Go).Types(f.goType(p.Element)).Call(append(thread, args...)...)
	case isMethod && receiver == "t":
		return jen.Add(thread[0]).Dot(method).Call(args...)
	case isMethod && receiver == "":
		return jen.Add(args[0]).Dot(method).Call(append(thread, args[1:]...)...)
	}
	// Only a constant, such as a declared type, can be too long for a line.
	const mostOnALine = 12
	if f.in == nil && len(args) > 1 && len(args) < mostOnALine && depthOf(e) > 3 {
		return rt(p.Go).Custom(onePerLine("(", ")"), args...)
	}
	return rt(p.Go).Call(append(thread, args...)...)
}

func depthOf(e *ir.Expr) (depth int) {
	for _, arg := range e.Bare().Args {
		depth = max(depth, depthOf(arg)+1)
	}
	return depth
}

// arguments gives the thread of a primitive's call, if it takes one, and the rest in the layouts of its parameters.
func (f *function) arguments(call *ir.Expr) (thread, args []jen.Code) {
	given := call.Args
	if call.Prim.Effects&ir.Threaded != 0 {
		thread, given = append(thread, f.plain(given[0]).code), given[1:]
	}
	// A literal writes its own parts.
	if call.Calls(builtin.GoCompose) {
		return nil, nil
	}
	for i, arg := range given {
		if param := call.Prim.Param(i).Type; param != nil {
			args = append(args, f.as(arg, param.Layout()).code)
		} else {
			args = append(args, f.plain(arg).code)
		}
	}
	return thread, args
}
