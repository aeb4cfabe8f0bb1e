package specialize

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

// record makes a dict of literal keys, and binds the methods among its values.
func (p *pass) record(keys []ir.Literal, values []*ir.Expr) *ir.Expr {
	t, hasMethods := ir.Type{Kinds: ir.Dict, Closed: true, Entry: ir.NeverType}, false
	for i, key := range keys {
		value := values[i].Type
		hasMethods = hasMethods || p.program.Features.MayBeMethod(value)
		t.Keys |= key.Type().Kinds
		if len(keys) <= ir.MaxFields && key.Kind == ir.TextLiteral {
			t.Fields = append(t.Fields, ir.Field{Name: key.Text, Type: value})
		} else {
			t.Closed, t.Entry = false, ir.Join(t.Entry, value)
		}
	}
	dict := ir.Retyped(&ir.Expr{Op: ir.OpRecord, Keys: keys}, ir.NewType(t), values...)
	if hasMethods {
		return ir.Narrow(ir.Call(builtin.BindMethods, nil, dict), dict.Type)
	}
	return dict
}

// refineDict updates a record by making another, and types the updates of other dicts.
func (p *pass) refineDict(call *ir.Expr) *ir.Expr {
	args := call.Args
	switch {
	case call.Prim == builtin.DictWith:
		return p.dictWith(call)
	case call.CallsBuiltin("put") && args[0].Type.Kinds == ir.Dict:
		return p.dictWith(ir.Call(builtin.DictWith, call.Site, args...))
	case call.Prim == builtin.DictMerge:
		return p.merge(call)
	case call.Prim == builtin.HiddenKey:
		if dict := args[0].Type; dict.KeyKinds()&ir.String == 0 || dict.ValueAt(args[1].Literal.Text).Never() {
			return ir.Seq(args[0], ir.Nothing)
		}
	case call.Prim == builtin.CheckKey:
		return p.checkKey(call.Site, args[0])
	}
	return nil
}

func (p *pass) checkKey(site *ir.Site, key *ir.Expr) *ir.Expr {
	if name, ok := key.Text(); ok && !rt.IsReserved(rt.String(name)) {
		return ir.Nothing
	}
	return p.holdOne("key", key, func(key *ir.Expr) *ir.Expr {
		return ir.If(ir.Call(builtin.IsReserved, nil, key), ir.Throw(builtin.ReservedKey, site, key), ir.Nothing)
	})
}

func (p *pass) dictWith(call *ir.Expr) *ir.Expr {
	dict, value := call.Args[0].Type, call.Args[2].Type
	name, isLiteral := call.Args[1].Text()
	switch {
	case !isLiteral:
		return ir.Narrow(call, builtin.WithEntry(typesOf(call.Args)))
	case dict.IsRecord() && len(dict.Fields) < ir.MaxFields:
		return p.hold(call.Args, func(v []*ir.Expr) *ir.Expr {
			values := p.fields(v[0], map[string]*ir.Expr{})
			values[name] = v[2]
			return p.recordOf(values)
		})
	}
	return ir.Narrow(call, merged(dict, ir.RecordOf(ir.Field{Name: name, Type: value})))
}

func (p *pass) merge(call *ir.Expr) *ir.Expr {
	dict, more := call.Args[0].Type, call.Args[1].Type
	switch {
	case dict.IsRecord() && len(dict.Fields) == 0 && more.Kinds == ir.Dict:
		return ir.Seq(call.Args...)
	case dict.IsRecord() && more.IsRecord() && len(dict.Fields)+len(more.Fields) <= ir.MaxFields:
		return p.hold(call.Args, func(v []*ir.Expr) *ir.Expr {
			return p.recordOf(p.fields(v[1], p.fields(v[0], map[string]*ir.Expr{})))
		})
	}
	return ir.Narrow(call, merged(dict, more))
}

// merged is the type of a dict once it has been given the entries of another, or of an ordered.
// It is never Closed, as the runtime may hold the result in a table, which has no slots.
func merged(dict, more *ir.Type) *ir.Type {
	t := ir.Type{Kinds: ir.Dict, Keys: dict.KeyKinds() | more.KeyKinds(), Entry: ir.Join(dict.Values(), more.Values())}
	var names []string
	for _, f := range slices.Concat(dict.Fields, more.Fields) {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		f := ir.Field{Name: name, Type: more.ValueAt(name)}
		if more.Kinds != ir.Dict || !more.Has(name) {
			f.Type, f.Optional = ir.Join(f.Type, dict.ValueAt(name)), !dict.Has(name)
		}
		t.Fields = append(t.Fields, f)
	}
	return ir.NewType(t)
}

func (p *pass) fields(record *ir.Expr, into map[string]*ir.Expr) map[string]*ir.Expr {
	for i, f := range record.Type.Fields {
		into[f.Name] = p.known(ir.Slot(record, i))
	}
	return into
}

func (p *pass) recordOf(byName map[string]*ir.Expr) *ir.Expr {
	var keys []ir.Literal
	var values []*ir.Expr
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		keys, values = append(keys, ir.TextOf(name)), append(values, byName[name])
	}
	return p.record(keys, values)
}

// listedDict gives the dict or the ordered if a list is what one of some methods gives for that, and otherwise nil.
// Many questions about such a list can be put to the dict, which spares sorting its keys.
func (p *pass) listedDict(list *ir.Expr, methods ...string) *ir.Expr {
	if call := p.definition(list); list.Effects == 0 && slices.ContainsFunc(methods, call.CallsBuiltin) {
		return call.Args[0]
	}
	return nil
}

// endOfListed gives the first or the last of the keys or the values of a dict, or nil if the list is none such.
func (p *pass) endOfListed(call *ir.Expr, isLast bool) *ir.Expr {
	dict := p.listedDict(call.Args[0], "keys", "values")
	if dict == nil || dict.Type.Closed {
		return nil
	}
	return p.holdOne("dict", dict, func(dict *ir.Expr) *ir.Expr {
		return p.branch(vacancy(dict), func() *ir.Expr { return ir.Throw(builtin.NoEnds, call.Site) }, func() *ir.Expr {
			key := ir.Narrow(ir.Call(builtin.EndKey, nil, dict, ir.BoolConst(isLast)), ir.OfKinds(dict.Type.KeyKinds()))
			if p.listedDict(call.Args[0], "keys") != nil {
				return key
			}
			return ir.Narrow(p.entry(dict, key), ir.AnyType)
		})
	})
}
