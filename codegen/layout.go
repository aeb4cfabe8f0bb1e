package codegen

import (
	"fmt"
	"path"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

const rtPath = "github.com/rillc/rillc/runtime/rt"

// rt names something in package rt, or as "sub.Name" in a package under it.
func rt(name string) *jen.Statement {
	if sub, member, ok := strings.Cut(name, "."); ok {
		return jen.Qual(path.Join(rtPath, sub), member)
	}
	return jen.Qual(rtPath, name)
}

// layout is how Go holds a value.
type layout uint8

const (
	boxed layout = iota
	number
	boolean
	span
	structure
	foreign // not a rill value
)

var boxedType = &ir.Type{Kinds: ir.Anything}

func layoutOf(t *ir.Type) layout {
	switch {
	case t.Go != "":
		return foreign
	case t.Kinds == ir.Number:
		return number
	case t.Kinds == ir.Bool:
		return boolean
	case t.IsSpan():
		return span
	case t.Unboxed:
		return structure
	}
	return boxed
}

func (g *generator) goType(t *ir.Type) *jen.Statement {
	switch layoutOf(t) {
	case number:
		return jen.Float64()
	case boolean:
		return jen.Bool()
	case span:
		return rt("Span")
	case structure:
		return jen.Id(g.structName(t))
	case foreign:
		if t.Go == "int" || t.Go == "any" {
			return jen.Int()
		}
		if t.Go == "int64" {
			return jen.Int64()
		}
		if name, pointer := strings.CutPrefix(t.Go, "*"); pointer {
			return jen.Op("*").Add(rt(name))
		}
		return rt(t.Go)
	default:
		return rt("Value")
	}
}

func (g *generator) zero(t *ir.Type) *jen.Statement {
	switch layoutOf(t) {
	case number:
		return jen.Lit(0)
	case boolean:
		return jen.False()
	default:
		return g.goType(t).Values()
	}
}

func (g *generator) fieldNames(t *ir.Type) []string {
	taken, names := namer{}, make([]string, len(t.Fields))
	for i, field := range t.Fields {
		names[i] = taken.fresh(g.localName(field.Name))
	}
	return names
}

func (g *generator) structName(t *ir.Type) string {
	content := "struct"
	for _, field := range t.Fields {
		content += fmt.Sprintf(" %q:%d", field.Name, layoutOf(field.Type))
	}
	return g.once(content, "record", func(name string) jen.Code {
		var fields []jen.Code
		for i, field := range g.fieldNames(t) {
			fields = append(fields, jen.Id(field).Add(g.goType(t.Fields[i].Type)))
		}
		return jen.Type().Id(name).Struct(fields...)
	})
}

// dict makes a boxed dict of values for keys that are in order.
func (g *generator) dict(keys []any, values []jen.Code) *jen.Statement {
	return rt("Dict").Call(append([]jen.Code{g.shape(keys).Dot("Head").Call()}, values...)...)
}

func (g *generator) shape(keys []any) *jen.Statement {
	return jen.Id(g.once(fmt.Sprintf("shape %#v", keys), "shape", func(name string) jen.Code {
		var boxedKeys []jen.Code
		for _, key := range keys {
			boxedKeys = append(boxedKeys, boxedLiteral(key))
		}
		return jen.Var().Id(name).Op("=").Add(rt("NewShape")).Call(boxedKeys...)
	}))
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
		fields = append(fields, jen.Id("up").Op("*").Id(g.frameType(frame.Parent.Live()).name))
	}
	taken := namer{"up": 1}
	for _, v := range frame.Vars {
		ft.fields[v] = taken.fresh(g.localName(v.Name))
		fields = append(fields, jen.Id(ft.fields[v]).Add(g.goType(v.Type)))
	}
	g.declare(jen.Type().Id(ft.name).Struct(fields...))
	return ft
}

// convert changes how a value is held. The IR has shown that it fits the new type.
func (f *function) convert(v operand, from, to *ir.Type) operand {
	source, target := layoutOf(from), layoutOf(to)
	switch {
	case source == foreign || target == foreign:
		return v
	case target == structure:
		if source == structure && f.structName(from) == f.structName(to) {
			return v
		}
		return f.structOf(to, f.fieldsOf(v, from, func(i int) *ir.Type { return to.Fields[i].Type }))
	case source == target:
		return v
	case source == structure:
		keys := make([]any, len(from.Fields))
		for i, field := range from.Fields {
			keys[i] = field.Name
		}
		return operand{code: f.dict(keys, f.fieldsOf(v, from, func(int) *ir.Type { return boxedType }))}
	case source == number:
		v = v.wrapped(rt("Number").Call(v.code))
	case source == boolean:
		v = v.wrapped(rt("Bool").Call(v.code))
	case source == span:
		v = v.wrapped(v.dot("Value").Call())
	}
	switch target {
	case number:
		return v.wrapped(v.dot("Number").Call())
	case boolean:
		return v.wrapped(v.dot("Bool").Call())
	default:
		return v
	}
}

func (f *function) fieldsOf(record operand, t *ir.Type, as func(i int) *ir.Type) []jen.Code {
	record = f.held(record, "record")
	fields := make([]jen.Code, len(t.Fields))
	for i, field := range t.Fields {
		fields[i] = f.convert(f.slot(record, t, i), field.Type, as(i)).code
	}
	return fields
}

func (f *function) slot(record operand, t *ir.Type, i int) operand {
	if !t.Unboxed {
		return f.convert(record.wrapped(record.dot("Slot").Call(jen.Lit(i))), boxedType, t.Fields[i].Type)
	}
	if record.composite {
		record = f.held(record, "record")
	}
	return operand{code: record.dot(f.fieldNames(t)[i]), cheap: record.cheap, depth: record.depth}
}

func (f *function) structOf(t *ir.Type, values []jen.Code) operand {
	for i, name := range f.fieldNames(t) {
		values[i] = jen.Id(name).Op(":").Add(values[i])
	}
	return operand{code: f.goType(t).Values(values...), composite: true}
}
