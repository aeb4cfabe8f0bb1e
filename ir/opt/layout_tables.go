package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// This file writes the operations on typed tables. Each starts by finding the key's slot, and the pass `cse` then
// has the test, the read and the put of one key share a single search.

func (c *typedCall) key() *ir.Expr {
	if name, ok := c.args[1].Text(); ok {
		return ir.Const(ir.TextOf(name))
	}
	return c.boxed(c.args[1])
}

func (c *typedCall) find() *ir.Expr {
	c.whole = c.temporary("dict", c.whole)
	const mostCases = 64
	if len(c.storage.Template) == 2 {
		return c.temporary("slot", ir.Call(builtin.TableFindNumber, nil, c.whole, c.templateKeys[c.args[1].Variable()].arguments()[1]))
	}
	if len(c.storage.Template) > 0 {
		return c.temporary("slot", ir.Call(builtin.TableFindPair, nil, append([]*ir.Expr{c.whole}, c.templateKeys[c.args[1].Variable()].arguments()[1:]...)...))
	}
	if c.whole.Calls(builtin.TableNew) && c.whole.Constant && len(c.whole.Args) <= mostCases && c.storage.Keys == ir.String {
		return c.temporary("slot", ir.Call(builtin.HelperFind, nil, c.key(), c.whole.Args[0]))
	}
	find := builtin.TableFindText
	if c.storage.Keys == ir.Number {
		find = builtin.TableFindNumber
	}
	return c.temporary("slot", ir.Call(find, nil, c.whole, c.key()))
}

func isFound(slot *ir.Expr) *ir.Expr { return ir.Binary(slot, "!=", ir.GoIntConst(0)) }

// canStoreAt tests whether the value at a slot may be replaced in place.
func (c *typedCall) canStoreAt(slot *ir.Expr) *ir.Expr {
	return ir.Binary(isFound(slot), "&&", ir.Call(builtin.TableOwned, nil, c.whole))
}

// valuesOf gives the slice of a table's values, by their slots.
func valuesOf(table *ir.Expr) *ir.Expr {
	values := ir.Stored(&ir.Storage{Form: ir.SliceForm, Parts: table.Type.Storage.Parts})
	return ir.Call(builtin.Instance(builtin.GoValues, values, nil), nil, table)
}

func (c *typedCall) valueIn(slot *ir.Expr) *ir.Expr { return itemOf(valuesOf(c.whole), slot) }

// valueAt gives the result of a lookup from its slot. That is shared first, unless it goes to a view.
func (c *typedCall) valueAt(slot *ir.Expr) *ir.Expr {
	if c.storage.OwnsParts && !c.call.Calls(builtin.DictPeek) {
		c.branch(c.canStoreAt(slot), func() {
			c.perform(storeIn(valuesOf(c.whole), slot, shared(c.valueIn(slot))))
		}, nil)
	}
	return c.valueIn(slot)
}

// lookup is for a key that is known to be there.
func (c *typedCall) lookup() *ir.Expr { return c.valueAt(c.find()) }

func (c *typedCall) valueOrUnset() *ir.Expr {
	slot, value := c.find(), &ir.Var{Name: "value", Type: ir.MaybeType}
	c.branch(isFound(slot), func() { c.set(value, convert(c.valueAt(slot), value.Type)) }, func() { c.set(value, ir.UnsetValue) })
	return ir.Get(value)
}

func (c *typedCall) put() *ir.Expr {
	value, dict := c.element(2), c.newResult()
	slot := c.find()
	c.branch(c.canStoreAt(slot), func() {
		c.perform(storeIn(valuesOf(c.whole), slot, value))
		c.set(dict, c.whole)
	}, func() {
		if len(c.storage.Template) > 0 {
			c.set(dict, c.instance(builtin.TablePutPair, slices.Concat([]*ir.Expr{c.whole, slot}, c.templateKeys[c.args[1].Variable()].arguments(), []*ir.Expr{value})...))
		} else {
			c.set(dict, c.instance(builtin.TablePut, c.whole, slot, c.key(), value))
		}
	})
	return c.updated(dict)
}

func (c *typedCall) removeKey() *ir.Expr {
	slot := c.find()
	return c.updated(c.invoked(builtin.TableDelete, c.whole, slot))
}

func (c *typedCall) keys() *ir.Expr { return ir.Call(builtin.TableKeys, nil, c.whole) }

func (c *typedCall) values() *ir.Expr {
	share := ir.NoHalt
	if c.storage.OwnsParts {
		share = helper(builtin.HelperShare, c.storage.Parts[0])
	}
	list := c.valueLists[c.call].root().held
	if list.Storage == nil {
		list = valuesOf(c.whole).Type
	}
	return ir.Call(builtin.Instance(builtin.TableValues, list, nil), nil, c.whole, share)
}

func (c *typedCall) endKey() *ir.Expr { return ir.Call(builtin.TableEndKey, nil, c.whole, c.args[1]) }

// warnOfHiddenKey gives the runtime a dict of just that key, if the table has it.
func (c *typedCall) warnOfHiddenKey() *ir.Expr {
	if c.storage.Keys == ir.String && len(c.storage.Template) == 0 {
		c.branch(isFound(c.find()), func() {
			hidden := record(map[string]*ir.Expr{c.args[1].Literal.Text: ir.NumberConst(0)})
			c.perform(calling(c.call, c.call.Prim, c.thread, hidden, c.args[1], c.args[2]))
		}, nil)
	}
	return ir.Nothing
}
