package codegen

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

func boxedLiteral(value any) *jen.Statement {
	switch value := value.(type) {
	case float64:
		return rt("Number").Call(jen.Lit(value))
	case bool:
		return rt("Bool").Call(jen.Lit(value))
	case string:
		if value != "" && utf8.RuneCountInString(value) == len(value) {
			return rt("ASCII").Call(jen.Lit(value))
		}
		return rt("String").Call(jen.Lit(value))
	case ir.AtomName:
		return rt("Atom").Call(jen.Lit(string(value)))
	default:
		return rt("Unset").Call()
	}
}

func (f *function) literal(value any) operand {
	switch value := value.(type) {
	case float64:
		if value < 0 {
			return operand{code: jen.Lit(value), cheap: true, literal: true, precedence: precedences["*"]}
		}
		return operand{code: jen.Lit(value), cheap: true, literal: true}
	case bool:
		return operand{code: jen.Lit(value), cheap: true}
	case ir.GoValue:
		if value.Value == nil {
			return operand{code: jen.Nil()}
		}
		return operand{code: jen.Lit(value.Value)}
	case ir.RuntimeName:
		return operand{code: rt(string(value))}
	case ir.ShapeOf:
		return operand{code: f.shape(*value.Keys)}
	case *ir.Site:
		return operand{code: f.site(value)}
	case string:
		if value == "" || utf8.RuneCountInString(value) != len(value) {
			return operand{cheap: true, code: jen.Id(f.once("text "+value, "text", func(name string) jen.Code {
				return jen.Var().Id(name).Op("=").Add(boxedLiteral(value))
			}))}
		}
	}
	return operand{code: boxedLiteral(value)}
}

// isHoisted tells whether e is built once, when the program starts.
func (f *function) isHoisted(e *ir.Expr) bool {
	built := layoutOf(e.Type) == boxed || e.Type.Unboxed && !e.Type.IsSpan() || e.Type.Go == "Pattern"
	return e.Constant && built && (e.Op == ir.OpPrim || e.Op == ir.OpRecord) && f.in != nil
}

// hoist gives the package-level variable of a constant. One that fails halts where it is used.
func (f *function) hoist(e *ir.Expr) operand {
	t := boxedType
	if layoutOf(e.Type) == foreign {
		t = e.Type
	}
	var content strings.Builder
	describe(&content, e)
	name := f.once(content.String(), "constant", func(name string) jen.Code {
		const mostSpelledOut = 2000
		if content.Len() > mostSpelledOut {
			if data, ok := encode(nil, e); ok {
				return jen.Var().Id(name).Op("=").Add(rt("Decode")).Call(jen.Lit(string(data)))
			}
		}
		builder := f.newFunction(nil, t)
		var value operand
		steps := builder.block(func() { value = builder.valueAs(e, t) })
		builder.markUnused()
		if len(steps) == 0 {
			return jen.Var().Id(name).Op("=").Add(value.code)
		}
		halt := jen.Id("_")
		if !e.Pure() {
			halt = jen.Id(name + "_halt")
		}
		return jen.Var().List(jen.Id(name), halt).Op("=").Func().Params().Add(builder.results()).Block(
			append(steps, jen.Return(value.code, jen.Nil()))...).Call()
	})
	if !e.Pure() {
		f.check(jen.Id(name+"_halt"), nil)
	}
	return operand{code: jen.Id(name), cheap: true}
}

// describe writes what tells one constant from another. Where one can fail, that includes its site.
func describe(to *strings.Builder, e *ir.Expr) {
	if site, ok := e.Value.(*ir.Site); ok {
		fmt.Fprint(to, site.File.Name, site.Span)
	} else {
		fmt.Fprintf(to, "(%T%#[1]v", e.Value)
	}
	if e.Op == ir.OpPrim {
		to.WriteString(e.Prim.Go)
		if !e.Pure() && e.Site != nil {
			fmt.Fprint(to, e.Site.File.Name, e.Site.Span)
		}
	}
	for _, arg := range e.Args {
		describe(to, arg)
	}
	to.WriteByte(')')
}

// encode appends plain data in the form that rt.Decode reads. The Go compiler would take
// minutes over the same data as an expression.
func encode(data []byte, e *ir.Expr) ([]byte, bool) {
	switch {
	case e.Op == ir.OpConst:
		return encodeScalar(data, e.Value)
	case e.Op == ir.OpRecord:
		data = fmt.Appendf(data, "d%d:", len(e.Args))
		for _, key := range e.Value.([]any) {
			data, _ = encodeScalar(data, key)
		}
	case e.Op == ir.OpPrim && e.Prim.Go == "UniformList":
		data = fmt.Appendf(data, "l%d:", len(e.Args))
	case e.Op == ir.OpPrim && e.Prim.Go == "Tuple":
		data = fmt.Appendf(data, "t%d:", len(e.Args))
	case e.Op == ir.OpPrim && e.Prim.Go == "OrderedPairs":
		data = fmt.Appendf(data, "o%d:", len(e.Args))
	case e.Op != ir.OpNarrow:
		return nil, false
	}
	for _, arg := range e.Args {
		var ok bool
		if data, ok = encode(data, arg); !ok {
			return nil, false
		}
	}
	return data, true
}

func encodeScalar(data []byte, value any) ([]byte, bool) {
	switch value := value.(type) {
	case float64:
		return append(strconv.AppendFloat(append(data, 'n'), value, 'g', -1, 64), ':'), true
	case bool:
		return fmt.Appendf(data, "b%t:", value), true
	case string:
		return fmt.Appendf(data, "s%d:%s", len(value), value), true
	case ir.AtomName:
		return fmt.Appendf(data, "a%s:", value), true
	}
	return nil, false
}
