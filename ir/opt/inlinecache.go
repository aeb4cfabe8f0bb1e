package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// addInlineCaches is the pass `inlinecache`. To read a field from a dict whose keys are not known takes a search by
// name. In loops and closures, this pass puts two kinds of inline cache before that search.
//
// The first is filled at compile time. It tests the dict for the shapes of the program's own literals that have the
// field, and then loads the slot directly. For the script
//
//	list[dict[a: 1], dict[a: 2, b: 3]] -> seq({ $.a })
//
// it turns
//
//	a = Lookup(item, `a`)
//
// into
//
//	dict = item
//	if HasShape(dict, shape["a"])
//	  Slot(dict, 0)
//	else
//	  if HasShape(dict, shape["a", "b"])
//	    Slot(dict, 0)
//	  else
//	    Lookup(dict, `a`)
//
// The second is filled at run time, and serves dicts from elsewhere, such as parsed JSON. It is an rt.FieldName,
// which remembers the slot that the name had in the last shapes that it saw.
//
// Both are safe because a shape fixes the slot of each key, and a miss falls back on the original read.
func addInlineCaches(program *ir.Program) {
	hotness := measureHotness(program)
	for _, in := range program.Instances {
		in.Body = rewriteWithDepth(in.Body, hotness[in], func(e *ir.Expr, depth int) *ir.Expr {
			if depth == 0 && !in.Func.IsClosure || !e.Calls(builtin.Field, builtin.FindField, builtin.Member, builtin.Lookup) {
				return e
			}
			// A dict that may become a typed table or a struct gets its cache from the pass `layout`, if it does not.
			t := e.Args[0].Type
			mayBeTyped := t.Entry != nil && t.Values().Kinds&ir.Closure == 0 || t.Has(e.Args[1].Literal.Text)
			if e.Calls(builtin.Lookup) && t.Kinds == ir.Dict && !t.Closed && mayBeTyped {
				return e
			}
			return withShapeTests(e, program.Shapes[e.Args[1].Literal.Text], e.Prim.Effects&ir.Calls != 0 && !e.Calls(builtin.Member) && program.Features.Properties)
		})
	}
}

// withShapeTests gives the read of a field with a test for each of the shapes that the dict may have, and then a
// cache for any other. Invokes is set if the read calls a closure that it finds in the field. Such a value has to
// take the original read.
func withShapeTests(read *ir.Expr, shapes [][]ir.Literal, invokes bool) *ir.Expr {
	t := read.Args[0].Type
	shapes = slices.DeleteFunc(slices.Clone(shapes), func(keys []ir.Literal) bool { return !mayHaveShape(t, keys) })
	if t.Kinds&ir.Keyed == 0 || len(shapes) == 0 && t.Closed {
		return read
	}
	if len(shapes) == 0 && read.Calls(builtin.Lookup) {
		return withCache(read, invokes)
	}
	dict := &ir.Var{Name: "dict", Type: t}
	result := ir.Retyped(read, read.Type, append([]*ir.Expr{ir.Get(dict)}, read.Args[1:]...)...)
	if !t.Closed {
		result = withCache(result, invokes)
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

// withCache gives a read that tries an rt.FieldName first. That does all that a Lookup does, and so replaces it.
// Any other read stays as the fallback, so its dict is evaluated twice and has to be a variable.
func withCache(read *ir.Expr, invokes bool) *ir.Expr {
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

// mayHaveShape tells whether a value of the type can be a dict with exactly these keys.
func mayHaveShape(t *ir.Type, keys []ir.Literal) bool {
	lacksOne := slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return !f.Optional && !slices.Contains(keys, ir.TextOf(f.Name)) })
	return t.Kinds&ir.Dict != 0 && !lacksOne && !slices.ContainsFunc(keys, func(key ir.Literal) bool { return t.ValueAt(key.Text).Never() })
}
