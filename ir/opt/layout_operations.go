package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// operation is the typed form of some primitives, for a first argument of one form.
type operation struct {
	// args says what each argument after the first is. The last stands for any more.
	args   []argument
	result outcome
	// gain is what it saves against the boxed form; see web.gain.
	gain int
	// stores is set if the collection may come to own the element that it is given.
	stores bool
	// requires, if set, is a further condition on the arguments.
	requires func(args []*ir.Expr) bool
	// write emits the statements that the call needs, and gives its value. It may give nil to have the boxed form.
	write func(c *typedCall) *ir.Expr
}

type argument uint8

const (
	takesOther argument = iota
	// takesWhole is a collection of the same web as the first, and takesElement a value for its elements' web.
	takesWhole
	takesElement
	takesIndex
	takesKey
	// takesViews is the elements that are in use during a TakeOut.
	takesViews
)

type outcome uint8

const (
	givesOther outcome = iota
	givesWhole
	givesElement
	// givesValues is a list of a table's values.
	givesValues
	// givesField is a field that an open dict is sure to have.
	givesField
)

func (op *operation) takes(i int) argument {
	switch {
	case i == 0:
		return takesWhole
	case len(op.args) == 0:
		return takesOther
	}
	return op.args[min(i, len(op.args))-1]
}

func taking(args ...argument) []argument { return args }

// operationsByForm has the operations by the Go name of each primitive. It is filled by init, since the functions in
// it rewrite their arguments by it in turn.
var operationsByForm = map[form]map[string]*operation{}

func define(forms []form, op operation, prims ...*ir.Prim) {
	for _, f := range forms {
		if operationsByForm[f] == nil {
			operationsByForm[f] = map[string]*operation{}
		}
		for _, p := range prims {
			operationsByForm[f][p.Go] = &op
			if p.Update.InPlace != nil {
				operationsByForm[f][p.Update.InPlace.Go] = &op
			}
		}
	}
}

func primOfMethod(name string) *ir.Prim { return builtin.PrimOf(builtin.Methods(name)[0], nil) }

func init() {
	lists, tables, both := []form{listForm}, []form{tableForm}, []form{listForm, tableForm}
	all, has := []form{listForm, tableForm, recordForm, tupleForm}, primOfMethod("has")

	define(all, operation{result: givesWhole, write: (*typedCall).share}, builtin.Share)
	define([]form{listForm, recordForm, tupleForm}, operation{args: taking(takesWhole), gain: 4, requires: areComparable, write: (*typedCall).equal}, builtin.Equal)
	define(both, operation{write: (*typedCall).length}, builtin.Len)

	define(lists, operation{args: taking(takesIndex), write: (*typedCall).hasItem}, builtin.HasItem, builtin.HasIndex)
	define(lists, operation{args: taking(takesIndex, takesOther), result: givesElement, gain: 1, write: (*typedCall).item},
		builtin.ItemAt, builtin.AtIndex, builtin.ItemOr, builtin.SharedAt, builtin.SharedOr)
	define(lists, operation{args: taking(takesIndex, takesElement), result: givesWhole, gain: 2, stores: true, write: (*typedCall).setItem}, builtin.ListWith)
	define(lists, operation{args: taking(takesElement), result: givesWhole, gain: 2, write: (*typedCall).append}, builtin.ListAppend)
	define(lists, operation{args: taking(takesWhole), result: givesWhole, gain: 2, write: (*typedCall).concat}, builtin.ListConcat)
	define(lists, operation{result: givesWhole, write: (*typedCall).slice}, builtin.Sublist, builtin.SliceList)
	define(lists, operation{args: taking(takesOther, takesOther, takesElement), result: givesWhole, gain: 4, write: (*typedCall).splice}, builtin.Spliced)
	define(lists, operation{write: (*typedCall).checkSplice}, builtin.CheckSplice)
	define(lists, operation{args: taking(takesIndex), result: givesWhole, gain: 2, write: (*typedCall).removeItem}, builtin.Without)
	define(lists, operation{args: taking(takesIndex, takesElement, takesViews), result: givesElement, write: (*typedCall).takeOut}, builtin.TakeOut)
	define(lists, operation{result: givesWhole, write: (*typedCall).reserve}, builtin.Reserve)
	define(lists, operation{result: givesWhole, gain: 4, write: (*typedCall).reverse}, primOfMethod("reverse"))
	define(lists, operation{result: givesWhole, write: (*typedCall).sortByKeys}, builtin.SortByKeys)
	define(lists, operation{result: givesWhole, gain: 8, requires: sortsNumbers, write: (*typedCall).sort}, builtin.PrimOf(builtin.Function("sort"), nil))
	define(lists, operation{args: taking(takesElement), gain: 4, requires: searchesComparable, write: (*typedCall).has}, has, has.Cached)
	define(lists, operation{write: (*typedCall).checkGrowth}, builtin.BuilderCheckGrowth)
	define(lists, operation{args: taking(takesElement), gain: 1, write: (*typedCall).gather}, builtin.BuilderAdd)
	define(lists, operation{result: givesWhole, write: (*typedCall).gathered}, builtin.BuilderUniformList)

	define(tables, operation{args: taking(takesKey), result: givesElement, gain: 2, write: (*typedCall).lookup}, builtin.Get, builtin.Lookup, builtin.DictPeek)
	define(tables, operation{args: taking(takesKey, takesElement), result: givesWhole, gain: 4, stores: true, write: (*typedCall).put}, builtin.DictWith)
	define(tables, operation{args: taking(takesKey), result: givesWhole, gain: 4, write: (*typedCall).removeKey}, builtin.Without)
	define(tables, operation{args: taking(takesKey, takesElement, takesViews), result: givesElement, write: (*typedCall).takeOut}, builtin.TakeOut)
	define(tables, operation{write: (*typedCall).keys}, primOfMethod("keys"))
	define(tables, operation{result: givesValues, write: (*typedCall).values}, primOfMethod("values"))
	define(tables, operation{write: (*typedCall).endKey}, builtin.EndKey)
	define(tables, operation{write: (*typedCall).warnOfHiddenKey}, builtin.HiddenKey)

	define([]form{openForm}, operation{result: givesField, gain: 2, write: (*typedCall).field}, builtin.Lookup)
}

func operationFor(call *ir.Expr, first form) *operation { return operationsByForm[first][call.Prim.Go] }

// hasTypedForm tells whether a call has a typed form for some first argument.
func hasTypedForm(call *ir.Expr) bool {
	return call.Prim.Host == nil && (operationFor(call, listForm) != nil || operationFor(call, tableForm) != nil)
}

// isComparable tells whether a value is a number, a bool or a string, or a record or a tuple of those.
func isComparable(t *ir.Type) bool {
	if slots := t.Slots(); len(slots) > 0 && t.Kinds != ir.Iterator {
		return !slices.ContainsFunc(slots, func(slot *ir.Type) bool { return !isComparable(slot) })
	}
	return t.Kinds == ir.String || t.Layout() != ir.Boxed
}

// hasNoText tells whether a comparable value has no string in it.
func hasNoText(t *ir.Type) bool { return (t.Kinds|t.Inside.Kinds)&ir.String == 0 }

// areComparable holds for two records, two tuples, or two lists of numbers or bools. A deeper comparison has to poll.
func areComparable(args []*ir.Expr) bool {
	if args[0].Type.Kinds != ir.List {
		return isComparable(args[0].Type) && isComparable(args[1].Type)
	}
	items := ir.Join(args[0].Type.Positions(), args[1].Type.Positions())
	return items.Never() || items.Layout() != ir.Boxed
}

func searchesComparable(args []*ir.Expr) bool {
	items := ir.Join(args[0].Type.Positions(), args[1].Type)
	return isComparable(items) && hasNoText(items)
}

func sortsNumbers(args []*ir.Expr) bool {
	items := args[0].Type.Positions()
	return args[1].Type.Kinds == ir.Unset && items.Kinds == ir.Number && !items.Numbers.Big
}
