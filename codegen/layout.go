package codegen

import (
	"math"
	"path"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

const rtPath = "github.com/rillc/rillc/runtime/rt"

// rt names something in package rt, or as "sub.Name" in a package under it.
// A name that builtin.RuntimeNames lacks is a bug: the next release would not know that it has to keep it.
func rt(name string) *jen.Statement {
	if !builtin.RuntimeNames()[name] {
		panic("codegen: " + name + " is not among builtin.RuntimeNames")
	}
	if sub, member, ok := strings.Cut(name, "."); ok {
		return jen.Qual(path.Join(rtPath, sub), member)
	}
	return jen.Qual(rtPath, name)
}

func haltType() *jen.Statement { return jen.Op("*").Add(rt("Halt")) }

func (g *generator) goType(t *ir.Type) *jen.Statement {
	name, isPointer := strings.CutPrefix(t.Go, "*")
	switch layout := t.Layout(); {
	case layout == ir.Float:
		return jen.Float64()
	case layout == ir.Int:
		return jen.Int64()
	case layout == ir.Flag:
		return jen.Bool()
	case layout == ir.Boxed:
		return rt("Value")
	case t.Foreign != nil:
		return g.foreignType(t.Foreign)
	case t.Storage != nil:
		return g.storageType(t.Storage)
	case t.Item != nil:
		return jen.Index(rt("typed.BriefList")).Add(g.goType(t.Item))
	case t.Entry != nil:
		return rt("typed.Pool").Types(g.goType(t.Entry))
	case t.Frame != nil:
		return jen.Op("*").Id(g.frameType(t.Frame).name)
	case isPointer:
		return jen.Op("*").Add(rt(name))
	case name == strings.ToLower(name):
		return jen.Id(name)
	}
	return rt(name)
}

func (g *generator) zero(t *ir.Type) *jen.Statement {
	switch layout := t.Layout(); {
	case layout == ir.Float || layout == ir.Int || t == ir.GoIntType || t == ir.RuneType || t == builtin.TableFindText.Result:
		return jen.Lit(0)
	case layout == ir.Flag:
		return jen.False()
	case strings.HasPrefix(t.Go, "*"), t.Storage != nil && !t.Storage.IsStruct():
		return jen.Nil()
	}
	return g.goType(t).Values()
}

// frameType is the struct of a frame. It points up at the next frame out.
type frameType struct {
	name   string
	fields map[*ir.Var]string
}

func (g *generator) frameType(frame *ir.Frame) *frameType {
	if known := g.frames[frame]; known != nil {
		return known
	}
	ft := &frameType{name: g.global(frame.Name + "_vars"), fields: map[*ir.Var]string{}}
	g.frames[frame] = ft
	var fields []jen.Code
	if frame.Parent != nil {
		fields = append(fields, jen.Id("up").Add(g.goType(frame.Parent.Live().Pointer())))
	}
	taken := namer{"up": 1}
	for _, v := range frame.Vars {
		ft.fields[v] = taken.fresh(g.localName(v.Name))
		fields = append(fields, jen.Id(ft.fields[v]).Add(g.goType(v.Type)))
	}
	g.declare(jen.Type().Id(ft.name).Struct(fields...))
	return ft
}

// converted changes how a value is held. The IR has shown that it fits, and knows these numbers of it.
func converted(v operand, from, to ir.Layout, known ir.Numbers) operand {
	call := func(function *jen.Statement) operand { return operand{code: function.Call(v.code)} }
	switch {
	case from == to || from == ir.Native || to == ir.Native:
		return v
	case from == ir.Int && known.Exact():
		return converted(call(jen.Float64()), ir.Float, to, known)
	case from == ir.Int:
		return converted(call(rt("FloatOfInt")), ir.Float, to, known)
	case from == ir.Float && to == ir.Int && known.Exact():
		return call(jen.Int64())
	case from == ir.Float && to == ir.Int:
		return call(rt("IntOfFloat"))
	case from == ir.Float:
		return converted(call(rt("Number")), ir.Boxed, to, known)
	case from == ir.Flag:
		return converted(call(rt("Bool")), ir.Boxed, to, known)
	case to == ir.Flag:
		return v.method("Bool")
	case known.Big:
		return converted(v.method("Number"), ir.Float, to, known)
	}
	return converted(v.method("Float"), ir.Float, to, known)
}

// number is a literal in a layout, which it may have no place in if no run gets there.
func number(x float64, to ir.Layout) operand {
	v := operand{code: jen.Lit(x), isLiteral: true}
	isWhole := x == math.Trunc(x) && math.Abs(x) <= 1<<ir.ExactBits
	if isWhole {
		v.code = jen.Op(ir.NumberOf(x).Digits())
	}
	if x < 0 {
		v.precedence = precedences["*"]
	}
	if to == ir.Float || to == ir.Int && isWhole {
		return v
	}
	return converted(v, ir.Float, to, ir.Floats)
}
