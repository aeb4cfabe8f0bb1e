package specialize

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// fieldless is the kinds on which `.name` can only be a built-in method.
const fieldless = ir.Scalars | ir.Atom | ir.List | ir.Tuple | ir.Datetime | ir.Duration | ir.Vector

// refineAccess reads by name or by key from what is known to be a dict, an ordered or a list.
func (p *pass) refineAccess(call *ir.Expr) *ir.Expr {
	switch call.Prim {
	case builtin.Field, builtin.FindField, builtin.Member:
		return p.field(call)
	case builtin.Index, builtin.FindIndex, builtin.Peek, builtin.UnpackKey, builtin.Computed, builtin.Dispatch:
		return p.lookup(call)
	}
	return nil
}

func (p *pass) field(call *ir.Expr) *ir.Expr {
	receiver, name := call.Args[0].Type, call.Args[1].Literal.Text
	missing := func(value *ir.Expr) *ir.Expr {
		switch call.Prim {
		case builtin.Field:
			return ir.Throw(builtin.NoField, call.Site, value, call.Args[1])
		case builtin.Member:
			return ir.Throw(builtin.NoMember, call.Site, value, call.Args[1], call.Args[2])
		}
		return ir.Seq(value, ir.UnsetValue)
	}
	switch found := receiver.ValueAt(name); {
	case receiver.Kinds.Within(fieldless), receiver.Kinds.Within(fieldless|ir.Invalid) && call.Prim != builtin.FindField:
		return missing(call.Args[0])
	case receiver.Kinds.Within(ir.Keyed) && (receiver.Closed || receiver.Has(name) || !p.mayBeProperty(found)):
		return p.holdOne("receiver", call.Args[0], func(dict *ir.Expr) *ir.Expr {
			return p.orMissing(name, p.entry(dict, ir.Const(ir.TextOf(name))), missing(dict), func(value *ir.Expr) *ir.Expr {
				if call.Prim == builtin.Member {
					return value
				}
				return p.property(call.Site, value)
			})
		})
	case receiver.Kinds.Within(fieldless|ir.Keyed|ir.Invalid) && !p.mayBeProperty(found):
		return ir.Narrow(ir.Call(builtin.Reading(call.Prim), call.Site, call.Args...), ir.Join(found, ir.UnsetValue.Type))
	}
	return nil
}

// entry is what a dict or an ordered has under a key, or Unset.
func (p *pass) entry(dict, key *ir.Expr) *ir.Expr {
	t := dict.Type
	name, isLiteral := key.Text()
	switch {
	case !isLiteral:
		return ir.Narrow(ir.Call(builtin.Get, nil, dict, key), ir.Join(t.Values(), ir.UnsetValue.Type))
	case t.IsRecord() && t.Has(name):
		return p.known(ir.Slot(dict, t.Field(name)))
	case t.ValueAt(name).Never():
		return ir.UnsetValue
	}
	found := t.ValueAt(name)
	if t.Kinds != ir.Dict || !t.Has(name) {
		found = ir.Join(found, ir.UnsetValue.Type)
	}
	return ir.Narrow(ir.Call(builtin.Lookup, nil, dict, ir.GoStringConst(name)), found)
}

// orMissing goes on with a value unless it is Unset.
func (p *pass) orMissing(name string, value, missing *ir.Expr, present func(value *ir.Expr) *ir.Expr) *ir.Expr {
	return p.holdOne(name, value, func(value *ir.Expr) *ir.Expr {
		if _, last := ir.Split(missing); last.Op == ir.OpConst && !p.mayBeProperty(value.Type) {
			return value
		}
		return p.branch(ir.Is(value, ir.Unset), func() *ir.Expr { return missing }, func() *ir.Expr { return present(p.known(value)) })
	})
}

// mayBeProperty tells whether reading a field of the type may invoke it.
func (p *pass) mayBeProperty(t *ir.Type) bool {
	return t.Kinds&ir.Closure != 0 && p.program.Features.Properties && (t.Func == nil || len(t.Func.Params) == 0 && !t.Func.Variadic)
}

// property invokes a field's value if it is a closure of no parameters.
func (p *pass) property(site *ir.Site, value *ir.Expr) *ir.Expr {
	switch {
	case !p.mayBeProperty(value.Type):
		return value
	case p.codeOf(value) != nil:
		return p.call(ir.CallPlain, site, value, nil)
	}
	return ir.If(ir.Is(value, ir.Closure), ir.Call(builtin.Property, site, value), value)
}

// lookup reads by a computed key.
func (p *pass) lookup(call *ir.Expr) *ir.Expr {
	receiver, key := call.Args[0].Type, call.Args[1].Type
	found := ir.Join(receiver.Values(), receiver.Positions())
	invokes := call.Prim == builtin.Dispatch && found.Kinds&ir.Closure != 0 || call.Prim == builtin.Computed && p.mayBeProperty(found)
	switch {
	case invokes || !receiver.Kinds.Within(fieldless|ir.Keyed|ir.Invalid) || call.Prim == builtin.Dispatch && key.Kinds&ir.List != 0:
		return nil
	case receiver.Kinds.Within(ir.Keyed) && findsOrMisses(call.Prim, receiver, key):
		return p.hold(call.Args[:2], func(v []*ir.Expr) *ir.Expr {
			if call.Prim == builtin.UnpackKey {
				v[1] = ir.Const(ir.TextOf(v[1].Literal.Text))
			}
			return p.orMissing("entry", p.entry(v[0], v[1]), missed(call, v), func(value *ir.Expr) *ir.Expr { return value })
		})
	case receiver.Kinds.Within(ir.Keyed):
		call = ir.Call(builtin.Reading(call.Prim), call.Site, call.Args...)
	case key.Kinds == ir.Number && (receiver.Kinds == ir.List || receiver.Kinds == ir.Tuple && call.Prim != builtin.Dispatch):
		return p.hold(call.Args[:2], func(v []*ir.Expr) *ir.Expr {
			// An index has been tried in line already.
			if call.Calls(builtin.Index, builtin.FindIndex) {
				return missed(call, v)
			}
			return p.branch(hasIndex(builtin.HasIndex, v[0], v[1]),
				func() *ir.Expr { return atIndex(builtin.AtIndex, v[0], v[1]) }, func() *ir.Expr { return missed(call, v) })
		})
	default:
		call = ir.Call(builtin.WithoutCalls(call.Prim), call.Site, call.Args...)
	}
	return ir.Narrow(call, ir.Join(found, ir.UnsetValue.Type))
}

// findsOrMisses tells whether a key is sure to be one that the dict is simply asked for.
func findsOrMisses(prim *ir.Prim, dict, key *ir.Type) bool {
	switch prim {
	case builtin.UnpackKey:
		return true
	case builtin.Peek, builtin.Dispatch:
		return key.Kinds.Within(ir.Scalars)
	case builtin.Computed:
		return key.Kinds.Within(ir.String | ir.Number)
	}
	// A number is refused by a dict that has keys, but none of its kind, and is a position in an ordered.
	return key.Kinds == ir.String || (prim == builtin.FindIndex || prim == builtin.Index) && key.Kinds == ir.Number && dict.Kinds == ir.Dict && dict.KeyKinds().Within(ir.Number)
}

// missed is what a lookup gives for a key that is not there.
func missed(call *ir.Expr, v []*ir.Expr) *ir.Expr {
	switch {
	case call.Calls(builtin.FindIndex, builtin.Peek), len(call.Args) > 2 && call.Args[2].IsBool(true):
		return ir.UnsetValue
	case call.Prim == builtin.Dispatch:
		return ir.Throw(builtin.NoMatch, call.Site, v[1])
	}
	return ir.Throw(builtin.MissingKey, call.Site, v[0], v[1])
}
