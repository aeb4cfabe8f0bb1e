package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// guessShapes tests a dict of unknown keys for the shapes of the program's own literals, so that
// reading a field by name is usually a load. For other shapes it has the name remember its place.
func guessShapes(program *ir.Program) {
	heat := measureHeat(program)
	for _, in := range program.Instances {
		in.Body = rewriteWithDepth(in.Body, heat[in], func(e *ir.Expr, depth int) *ir.Expr {
			if depth == 0 && !in.Func.IsClosure || !e.Calls(builtin.Field, builtin.FindField, builtin.Member, builtin.Lookup) {
				return e
			}
			return withGuesses(e, program.Shapes[e.Args[1].Literal.Text], e.Prim.Effects&ir.Calls != 0 && !e.Calls(builtin.Member) && program.Features.Properties)
		})
	}
}

func withGuesses(read *ir.Expr, shapes [][]ir.Literal, invokes bool) *ir.Expr {
	t := read.Args[0].Type
	shapes = slices.DeleteFunc(slices.Clone(shapes), func(keys []ir.Literal) bool { return !mayHaveShape(t, keys) })
	if t.Kinds&ir.Keyed == 0 || len(shapes) == 0 && t.Closed {
		return read
	}
	if len(shapes) == 0 && read.Calls(builtin.Lookup) {
		return remembering(read, invokes)
	}
	dict := &ir.Var{Name: "dict", Type: t}
	result := ir.Retyped(read, read.Type, append([]*ir.Expr{ir.Get(dict)}, read.Args[1:]...)...)
	if !t.Closed {
		result = remembering(result, invokes)
	}
	for _, keys := range slices.Backward(shapes) {
		has := ir.Call(builtin.HasShape, nil, ir.Get(dict), ir.Retyped(&ir.Expr{Op: ir.OpShape, Keys: keys}, ir.OtherType))
		value := ir.Call(builtin.SlotAt, nil, ir.Get(dict), ir.GoIntConst(slices.Index(keys, ir.TextOf(read.Args[1].Literal.Text))))
		if invokes {
			has = ir.Binary(has, "&&", ir.Not(ir.Is(value, ir.Closure)))
		}
		result = ir.If(has, value, result)
	}
	return ir.Seq(ir.Set(dict, read.Args[0]), result)
}

// remembering tries an rt.FieldName first. Unless the read is a Lookup, its dict can be read twice.
func remembering(read *ir.Expr, invokes bool) *ir.Expr {
	value := ir.Call(builtin.FieldOf, nil, ir.Call(builtin.NewFieldName, nil, read.Args[1]), read.Args[0])
	if read.Calls(builtin.Lookup) {
		return value
	}
	found, slow := &ir.Var{Name: read.Args[1].Literal.Text, Type: value.Type}, ir.Unset
	if invokes {
		slow |= ir.Closure
	}
	return ir.Seq(ir.Set(found, value), ir.If(ir.Is(ir.Get(found), slow), read, ir.Narrow(ir.Get(found), ir.AnyType)))
}

func mayHaveShape(t *ir.Type, keys []ir.Literal) bool {
	lacksOne := slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return !f.Optional && !slices.Contains(keys, ir.TextOf(f.Name)) })
	return t.Kinds&ir.Dict != 0 && !lacksOne && !slices.ContainsFunc(keys, func(key ir.Literal) bool { return t.ValueAt(key.Text).Never() })
}
