package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// loopOverEntries is the pass `entries`. It has a loop go through a dict by position, so that the runtime makes no
// dict for each entry. For the script
//
//	dict[a: 1, b: 2] => $d
//	$d -> seq({ $.value })
//
// it turns
//
//	each <item> d
//	  emit <results> item.value
//
// into
//
//	keys = Keys(dict)
//	values = Values(dict)
//	each <position> range(0, Len(values), 1)
//	  item = dict["key", "value"](ItemAt(keys, position), ItemAt(values, position))
//	  emit <results> item.value
//
// The pass `scalarize` then removes the record. This is safe because the two lists have the order of the
// original loop, and no later update changes them. A dict that may act as an iterator is left alone.
func loopOverEntries(in *ir.Instance) {
	in.Body = ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
		if e.Op != ir.OpEach {
			return e
		}
		source := e.Args[0].Type
		if !source.Kinds.Within(ir.Keyed) || source.MayIterate() || source.Values().Never() {
			return e
		}
		dict := &ir.Var{Name: "dict", Type: source}
		keys, values := &ir.Var{Name: "keys", Type: ir.Holding(ir.List, ir.OfKinds(source.KeyKinds()))}, &ir.Var{Name: "values", Type: ir.Holding(ir.List, source.Values())}
		position := &ir.Var{Name: "position", Type: builtin.LengthType}
		list := func(v *ir.Var) *ir.Expr {
			return ir.Set(v, ir.Narrow(ir.Call(primOfMethod(v.Name), nil, ir.Get(dict)), v.Type))
		}
		item := func(v *ir.Var) *ir.Expr {
			return ir.Narrow(ir.Call(builtin.ItemAt, nil, ir.Get(v), ir.Get(position)), v.Type.Positions())
		}
		entry := record(map[string]*ir.Expr{"key": item(keys), "value": item(values)})
		return ir.Seq(ir.Set(dict, e.Args[0]), list(keys), list(values),
			each(position, e.Site, upTo(ir.Call(builtin.Len, nil, ir.Get(values))), ir.Seq(ir.Set(e.Var, entry), e.Args[1])))
	})
}

// record makes a record from its fields. It sorts them by name, so the order in which their values are evaluated
// must not matter.
func record(byName map[string]*ir.Expr) *ir.Expr {
	var fields []ir.Field
	for name, value := range byName {
		fields = append(fields, ir.Field{Name: name, Type: value.Type})
	}
	t, form := ir.RecordOf(fields...), &ir.Expr{Op: ir.OpRecord}
	var values []*ir.Expr
	for _, f := range fields {
		form.Keys, values = append(form.Keys, ir.TextOf(f.Name)), append(values, byName[f.Name])
	}
	return ir.Retyped(form, t, values...)
}
