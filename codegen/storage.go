package codegen

import (
	"math"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// structType is the Go struct of a record or a tuple.
type structType struct {
	name   string
	fields []string
	// dict is the further field in which an open dict keeps itself.
	dict string
}

func (g *generator) storageType(s *ir.Storage) *jen.Statement {
	switch s.Form {
	case ir.SliceForm:
		return jen.Index().Add(g.goType(s.Parts[0]))
	case ir.TableForm:
		return jen.Op("*").Add(rt("typed.Table")).Types(g.goType(s.Parts[0]))
	}
	return jen.Id(g.structType(s).name)
}

func (g *generator) structType(s *ir.Storage) *structType {
	if known := g.structs[s.String()]; known != nil {
		return known
	}
	st, taken := &structType{name: g.global(wordsFor(ir.Stored(s)))}, namer{}
	g.structs[s.String()] = st
	var fields []jen.Code
	for i, part := range s.Parts {
		name := "item" + strconv.Itoa(i)
		if s.Names != nil {
			name = taken.fresh(g.localName(s.Names[i]))
		}
		st.fields, fields = append(st.fields, name), append(fields, jen.Id(name).Add(g.goType(part)))
	}
	if s.Form == ir.OpenForm {
		st.dict = taken.fresh("dict")
		fields = append(fields, jen.Id(st.dict).Add(rt("Value")))
	}
	g.declare(jen.Type().Id(st.name).Struct(fields...))
	return st
}

// wordsFor names a type, for the declarations that go with it. A record is named after its first few keys.
func wordsFor(t *ir.Type) string {
	const mostNamed = 3
	switch s := t.Storage; {
	case s == nil:
		return map[ir.Layout]string{ir.Boxed: "value", ir.Float: "float", ir.Int: "int", ir.Flag: "bool"}[t.Layout()]
	case s.Form == ir.SliceForm:
		return wordsFor(s.Parts[0]) + "_list"
	case s.Form == ir.TableForm:
		return wordsFor(s.Parts[0]) + "_table"
	case s.Form == ir.TupleForm:
		return "tuple_of_" + strconv.Itoa(len(s.Parts))
	default:
		return strings.Join(s.Names[:min(len(s.Names), mostNamed)], "_")
	}
}

// goOperation writes one of the primitives that stand for Go's own operators and built-in functions.
func (f *function) goOperation(e *ir.Expr, args []jen.Code) operand {
	code := func(c *jen.Statement) operand { return operand{code: c} }
	first := func() *jen.Statement { return jen.Add(args[0]) }
	switch e.Prim.Go {
	case builtin.GoLength.Go:
		return code(jen.Int64().Call(jen.Len(args[0])))
	case builtin.GoInRange.Go:
		length := code(jen.Uint64().Call(jen.Len(args[0])))
		position := code(jen.Uint64().Call(f.position(e.Args[1])))
		test := binary(position, "<", length)
		test.opposite = new(binary(position, ">=", length))
		return test
	case builtin.GoMember.Go:
		return code(member(args[0], e.Args[0].Type.Foreign, e.Args[1].Literal.Text))
	case builtin.GoIndex.Go, builtin.GoItem.Go:
		return code(first().Index(f.position(e.Args[1])))
	case builtin.GoStore.Go:
		return code(first().Index(f.position(e.Args[1])).Op("=").Add(args[2]))
	case builtin.GoFrom.Go:
		return code(first().Index(args[1], jen.Empty()))
	case builtin.GoMake.Go:
		return code(jen.Make(f.goType(e.Type), jen.Lit(0), args[0]))
	case builtin.GoField.Go:
		return code(first().Dot(f.structType(e.Args[0].Type.Storage).fields[int(e.Args[1].Literal.Number)]))
	case builtin.GoValues.Go:
		return code(first().Dot("Values"))
	case builtin.GoAddress.Go:
		return code(jen.Op("&").Add(args[0]))
	case builtin.GoDigit.Go:
		return code(jen.Int64().Call(first().Op("-").LitRune('0')))
	case builtin.GoCompose.Go:
		return code(f.compose(e))
	}
	return code(jen.Id(strings.TrimPrefix(e.Prim.Go, "go.")).Call(args...))
}

// position gives an index into a slice. Go refuses a constant that no slice has, even where no run gets to it.
func (f *function) position(e *ir.Expr) jen.Code {
	if x, known := e.Bare().Number(); known && (x < 0 || x > math.MaxInt32) {
		return rt(builtin.SliceWhole.Go).Call(jen.Lit(x))
	}
	return f.plain(e).code
}

func (f *function) compose(e *ir.Expr) *jen.Statement {
	s := e.Type.Storage
	parts := make([]jen.Code, len(e.Args))
	for i, arg := range e.Args {
		parts[i] = f.as(arg, s.Parts[min(i, len(s.Parts)-1)].Layout()).code
		if s.Form == ir.RecordForm {
			parts[i] = keyed(f.structType(s).fields[i], parts[i])
		}
	}
	// The parentheses keep a brace in the header of an if or a for from starting its block.
	if f.inHeader && s.IsStruct() {
		return jen.Parens(f.goType(e.Type).Values(parts...))
	}
	return f.goType(e.Type).Values(parts...)
}
