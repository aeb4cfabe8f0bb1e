package codegen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// boxedLiteral is a literal of rill as an rt.Value, or one of Go as it is.
func boxedLiteral(literal ir.Literal) jen.Code {
	switch literal.Kind {
	case ir.NumberLiteral:
		if literal.IsBig() {
			return rt("Digits").Call(jen.Lit(literal.Text))
		}
		return number(literal.Number, ir.Boxed).code
	case ir.BoolLiteral:
		return rt("Bool").Call(jen.Lit(literal.Truth))
	case ir.TextLiteral:
		if literal.IsPlainText() {
			return rt("ASCII").Call(jen.Lit(literal.Text))
		}
		return rt("String").Call(jen.Lit(literal.Text))
	case ir.AtomLiteral:
		return rt("Atom").Call(jen.Lit(literal.Text))
	case ir.GoString:
		return jen.Lit(literal.Text)
	case ir.GoInt:
		return jen.Lit(int(literal.Number))
	case ir.GoRune:
		return jen.Op(strconv.QuoteRuneToASCII(rune(literal.Number)))
	case ir.GoMask:
		return jen.Op(literal.Text)
	case ir.GoNil:
		return jen.Nil()
	case ir.RuntimeName:
		return rt(literal.Text)
	}
	return rt("Unset").Call()
}

// isCostly tells whether a constant takes work to build, and so is built only once.
func isCostly(e *ir.Expr) bool {
	if e.Op == ir.OpConst {
		return e.Literal.IsBig() || e.Literal.Kind == ir.TextLiteral && !e.Literal.IsPlainText()
	}
	if e.Calls(builtin.GoCompose) && e.Type.Storage.IsStruct() {
		return slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return isCostly(arg.Bare()) })
	}
	return len(e.Args) > 0 || e.Op == ir.OpRecord
}

// hoisted gives the package-level variable of a constant. Most are named after the first function that uses them.
func (f *function) hoisted(e *ir.Expr) jen.Code {
	if f.constants[e] == "" {
		var content strings.Builder
		describe(&content, e)
		var name string
		switch {
		case e.Calls(builtin.NewFieldName):
			name = "field_" + e.Args[0].Literal.Text
		case e.Type.Storage != nil:
			name = f.in.Func.Name + "_" + wordsFor(e.Type)
		default:
			name = f.in.Func.Name + "_" + e.Type.Kinds.String() + e.Type.Go
		}
		f.constants[e] = f.once(content.String(), name, func() jen.Code {
			const mostSpelledOut = 2000
			if content.Len() > mostSpelledOut {
				if data, ok := encode(nil, e); ok {
					return rt("Decode").Call(jen.Lit(string(data)))
				}
			}
			return (&function{generator: f.generator}).boxed(e).code
		})
	}
	return jen.Id(f.constants[e])
}

// describe writes what tells one constant from another.
func describe(to *strings.Builder, e *ir.Expr) {
	e = e.Bare()
	to.WriteString(e.Op.String())
	switch e.Op {
	case ir.OpConst:
		to.WriteString(e.Literal.String())
	case ir.OpRecord:
		fmt.Fprint(to, e.Keys)
	case ir.OpPrim:
		to.WriteString(e.Prim.Go + e.Type.Go)
	}
	to.WriteByte('(')
	for _, arg := range e.Args {
		describe(to, arg)
	}
	to.WriteByte(')')
}

// shape gives the package-level rt.Shape of keys that are in order. It is named after the first few.
func (g *generator) shape(keys []ir.Literal) *jen.Statement {
	const mostNamed = 3
	name := "shape"
	for _, key := range keys[:min(len(keys), mostNamed)] {
		name += "_" + key.Text
	}
	return jen.Id(g.once(fmt.Sprint("shape", keys), name, func() jen.Code {
		var boxed []jen.Code
		for _, key := range keys {
			boxed = append(boxed, boxedLiteral(key))
		}
		return rt("NewShape").Call(boxed...)
	}))
}

// encode appends plain data in the form that rt.Decode reads. The Go compiler would take
// minutes over the same data as an expression.
func encode(data []byte, e *ir.Expr) ([]byte, bool) {
	e = e.Bare()
	switch {
	case e.Op == ir.OpConst:
		return encodeScalar(data, e.Literal)
	case e.Op == ir.OpRecord:
		data = fmt.Appendf(data, "d%d:", len(e.Args))
		for _, key := range e.Keys {
			data, _ = encodeScalar(data, key)
		}
	case e.Op == ir.OpTuple:
		data = fmt.Appendf(data, "t%d:", len(e.Args))
	case e.Calls(builtin.UniformList):
		data = fmt.Appendf(data, "l%d:", len(e.Args))
	case e.Calls(builtin.Ordered):
		data = fmt.Appendf(data, "o%d:", len(e.Args))
	default:
		return nil, false
	}
	for _, arg := range e.Args {
		var ok bool
		data, ok = encode(data, arg)
		if !ok {
			return nil, false
		}
	}
	return data, true
}

func encodeScalar(data []byte, literal ir.Literal) ([]byte, bool) {
	switch literal.Kind {
	case ir.NumberLiteral:
		if literal.IsBig() {
			return fmt.Appendf(data, "i%s:", literal.Text), true
		}
		return append(strconv.AppendFloat(append(data, 'n'), literal.Number, 'g', -1, 64), ':'), true
	case ir.BoolLiteral:
		return fmt.Appendf(data, "b%t:", literal.Truth), true
	case ir.TextLiteral:
		return fmt.Appendf(data, "s%d:%s", len(literal.Text), literal.Text), true
	case ir.AtomLiteral:
		return fmt.Appendf(data, "a%s:", literal.Text), true
	}
	return nil, false
}
