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
//	entries = InOrder(d)
//	each <position> range(0, Len(entries), 1)
//	  item = dict["key", "value"](KeyAt(entries, position), ValueAt(entries, position))
//	  emit <results> item.value
//
// The pass `scalarize` then removes the record. This is safe because InOrder gives the entries in the order of the
// original loop, and no later update changes what it gave. A dict that may act as an iterator is left alone.
func loopOverEntries(in *ir.Instance) {
	in.Body = ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
		if e.Op != ir.OpEach {
			return e
		}
		source := e.Args[0].Type
		if !source.Kinds.Within(ir.Keyed) || source.MayIterate() || source.Values().Never() {
			return e
		}
		sorted := &ir.Var{Name: "entries", Type: builtin.InOrder.Result}
		position := &ir.Var{Name: "position", Type: builtin.LengthType}
		read := func(part *ir.Prim, t *ir.Type) *ir.Expr {
			return ir.Narrow(ir.Call(part, nil, ir.Get(sorted), ir.Get(position)), t)
		}
		entry := record(map[string]*ir.Expr{"key": read(builtin.KeyAt, ir.OfKinds(source.KeyKinds())), "value": read(builtin.ValueAt, source.Values())})
		return ir.Seq(ir.Set(sorted, ir.Call(builtin.InOrder, nil, e.Args[0])),
			each(position, e.Site, upTo(ir.Call(builtin.Len, nil, ir.Get(sorted))), ir.Seq(ir.Set(e.Var, entry), e.Args[1])))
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
