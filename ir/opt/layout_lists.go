package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// This file writes the operations on slices. Package typed explains how a slice says that it is owned.

func lengthOf(slice *ir.Expr) *ir.Expr { return ir.Call(builtin.GoLen, nil, slice) }

func addInts(a *ir.Expr, n int) *ir.Expr {
	return ir.Retyped(&ir.Expr{Op: ir.OpOperator, Operator: "+"}, ir.GoIntType, a, ir.GoIntConst(n))
}

func isFull(slice *ir.Expr) *ir.Expr {
	return ir.Binary(lengthOf(slice), "==", ir.Call(builtin.GoCap, nil, slice))
}

// position gives the second argument as a position in the collection.
func (c *typedCall) position(fromEitherEnd bool) *ir.Expr {
	return positionIn(c.whole, c.boxed(c.args[1]), fromEitherEnd)
}

// positionIn gives an index as a whole number that counts from the start of a slice, and may be outside it.
func positionIn(slice, index *ir.Expr, fromEitherEnd bool) *ir.Expr {
	if index.Type.Layout() != ir.Int {
		index = ir.Call(builtin.SliceWhole, nil, index)
	}
	if n, known := index.Number(); !fromEitherEnd || known && n >= 0 {
		return index
	} else if known {
		return ir.Binary(ir.Call(builtin.GoLength, nil, slice), "-", ir.NumberConst(-n))
	}
	return ir.Call(builtin.SlicePosition, nil, index, lengthOf(slice))
}

func (c *typedCall) hasItem() *ir.Expr {
	return ir.Call(builtin.GoInRange, nil, c.whole, c.position(c.call.Calls(builtin.HasIndex)))
}

func itemOf(slice, position *ir.Expr) *ir.Expr {
	return ir.Call(builtin.Instance(builtin.GoIndex, slice.Type.Storage.Parts[0], nil), nil, slice, position)
}

func storeIn(slice, position, item *ir.Expr) *ir.Expr {
	return ir.Call(builtin.Instance(builtin.GoStore, nil, slice.Type.Storage.Parts[0]), nil, slice, position, item)
}

func (c *typedCall) itemOrZero(position *ir.Expr) *ir.Expr {
	return ir.Call(builtin.Instance(builtin.SliceItemOrZero, c.storage.Parts[0], nil), nil, c.whole, position)
}

func (c *typedCall) item() *ir.Expr {
	position, isChecked := c.position(!c.call.Calls(builtin.ItemAt)), !c.call.Calls(builtin.ItemOr, builtin.SharedOr)
	if c.call.Calls(builtin.SharedAt, builtin.SharedOr) && c.storage.OwnsParts {
		c.whole, position = c.temporary("list", c.whole), c.temporary("position", position)
		isOwned := ir.Not(isFull(c.whole))
		if !isChecked {
			isOwned = ir.Binary(isOwned, "&&", ir.Call(builtin.GoInRange, nil, c.whole, position))
		}
		c.branch(isOwned, func() { c.perform(storeIn(c.whole, position, shared(itemOf(c.whole, position)))) }, nil)
	}
	switch {
	case isChecked:
		return itemOf(c.whole, position)
	case c.storage.Parts[0].Layout() == ir.Boxed:
		item := &ir.Var{Name: "item", Type: ir.AnyType}
		c.set(item, c.args[2])
		c.branch(ir.Call(builtin.GoInRange, nil, c.whole, position), func() { c.set(item, itemOf(c.whole, position)) }, nil)
		return ir.Get(item)
	}
	return c.itemOrZero(position)
}

func (c *typedCall) setItem() *ir.Expr {
	item, list := c.element(2), c.newResult()
	position := c.temporary("position", c.position(true))
	c.set(list, c.whole)
	c.branch(isFull(ir.Get(list)), func() { c.set(list, c.instance(builtin.SliceOwn, ir.Get(list))) }, nil)
	c.perform(storeIn(ir.Get(list), position, item))
	return c.updated(list)
}

func (c *typedCall) append() *ir.Expr {
	item, list := c.element(1), c.newResult()
	switch {
	case c.call.Prim == builtin.BriefAppend:
		buffer := &ir.Var{Name: "buffer", Type: ir.BufferOf(c.storage)}
		c.buffers = append(c.buffers, ir.Statement(&ir.Expr{Op: ir.OpDeclare, Var: buffer}))
		old := c.temporary("list", c.whole)
		c.branch(ir.Call(builtin.SliceFitsBuffer, nil, c.thread, lengthOf(old)),
			func() {
				c.set(list, c.instance(builtin.SliceAppendIn, ir.Call(builtin.GoAddress, nil, ir.Get(buffer)), old, item))
			},
			func() { c.set(list, c.instance(builtin.SliceAppendBriefly, old, item)) })
	case c.call.Prim.IsInPlace:
		old := c.temporary("list", c.whole)
		c.branch(ir.Binary(addInts(lengthOf(old), 1), "<", ir.Call(builtin.GoCap, nil, old)),
			func() { c.set(list, c.instance(builtin.GoAppend, old, item)) },
			func() { c.set(list, c.instance(builtin.SliceAppend, old, item, ir.BoolConst(true))) })
	default:
		c.set(list, c.instance(builtin.SliceAppend, c.whole, item, ir.BoolConst(false)))
	}
	return ir.Get(list)
}

func (c *typedCall) concat() *ir.Expr {
	// A literal that is only indexed stays on the stack.
	if made := c.definitions[c.args[0].Variable()]; len(made) == 1 && made[0].value != nil && made[0].value.Bare().Calls(builtin.UniformList) && len(made[0].value.Bare().Args) == 1 {
		return ir.Get(c.invoked(builtin.SlicePrepend, itemOf(c.whole, ir.NumberConst(0)), c.as(c.args[1], c.whole.Type)))
	}
	return ir.Get(c.invoked(builtin.SliceConcat, c.whole, c.as(c.args[1], c.whole.Type), ir.BoolConst(c.call.Prim.IsInPlace)))
}

// slice needs no second form for an owner, since the slice of an owned list is owned and that of a shared one shared.
func (c *typedCall) slice() *ir.Expr {
	list := c.temporary("list", c.whole)
	bound := func(e, absent *ir.Expr) *ir.Expr {
		if c.call.Calls(builtin.SliceList) {
			return ir.Call(builtin.SliceBoundOf, nil, c.boxed(e), absent, lengthOf(list))
		}
		return ir.Call(builtin.SliceBound, nil, c.boxed(e), lengthOf(list))
	}
	from, to := c.args[1], c.args[2]
	front := list
	if to.Literal != builtin.ToEnd.Literal {
		front = c.instance(builtin.SliceFirst, list, bound(to, lengthOf(list)))
	}
	if from.Literal == ir.NumberOf(0) {
		return front
	}
	start := bound(from, ir.GoIntConst(0))
	if front != list {
		front = c.temporary("front", front)
		start = ir.Call(builtin.Instance(builtin.GoMin, ir.GoIntType, nil), nil, start, lengthOf(front))
	}
	return c.instance(builtin.GoFrom, front, start)
}

// splice stores in line if the call replaces one item of an owned list.
func (c *typedCall) splice() *ir.Expr {
	c.whole = c.temporary("list", c.whole)
	to, from := c.temporary("to", c.boxed(c.args[1])), c.temporary("from", c.boxed(c.args[2]))
	args := []*ir.Expr{c.whole, to, from, helper(builtin.HelperShare, c.whole.Type)}
	if c.args[3].Type.Kinds == ir.Unset {
		return c.updated(c.invoked(builtin.SliceSplice, args...))
	}
	item, list := c.element(3), c.newResult()
	splice := func() { c.set(list, c.instance(builtin.SliceSplice, append(args, item)...)) }
	if !c.call.Prim.IsInPlace || isSameValue(to, from) {
		splice()
		return c.updated(list)
	}
	replaces := ir.Binary(ir.Call(builtin.GoInRange, nil, c.whole, to), "&&", ir.Binary(from, "==", ir.Binary(to, "+", ir.NumberConst(1))))
	c.branch(ir.Binary(replaces, "&&", ir.Not(isFull(c.whole))), func() {
		c.perform(storeIn(c.whole, to, item))
		c.set(list, c.whole)
	}, splice)
	return ir.Get(list)
}

// checkSplice leaves the runtime out unless the list is near the limit on size.
func (c *typedCall) checkSplice() *ir.Expr {
	c.whole = c.temporary("list", c.whole)
	c.branch(ir.Call(builtin.SliceIsNearLimit, nil, c.thread, lengthOf(c.whole)), func() {
		c.perform(calling(c.call, c.call.Prim, c.thread, ir.Call(builtin.ListOfLength, nil, lengthOf(c.whole)), c.boxed(c.args[1]), c.boxed(c.args[2]), c.args[3]))
	}, nil)
	return ir.Nothing
}

func (c *typedCall) removeItem() *ir.Expr {
	return c.updated(c.invoked(builtin.SliceRemove, c.whole, c.boxed(c.args[1])))
}

func (c *typedCall) reserve() *ir.Expr {
	if hasPool(c.call, c.whole.Type) {
		return ir.Get(c.invoked(builtin.SliceReserveIn, append([]*ir.Expr{c.whole, c.boxed(c.args[1])}, poolFor(c.call, c.whole.Type)...)...))
	}
	return ir.Get(c.invoked(builtin.SliceReserve, c.whole, c.boxed(c.args[1])))
}

func (c *typedCall) reverse() *ir.Expr { return ir.Get(c.invoked(builtin.SliceReverse, c.whole)) }

func (c *typedCall) sortByKeys() *ir.Expr {
	return ir.Get(c.invoked(builtin.SliceSortByKeys, c.whole, c.boxed(c.args[1])))
}

func (c *typedCall) sort() *ir.Expr {
	switch c.storage.Parts[0].Layout() {
	case ir.Int:
		return ir.Get(c.invoked(builtin.SliceSortInts, c.whole))
	case ir.Float:
		return ir.Get(c.invoked(builtin.SliceSortFloats, c.whole))
	}
	return nil
}

func (c *typedCall) has() *ir.Expr {
	items, isShared := c.storage.Parts[0], !c.call.CallsBuiltin("has")
	switch {
	case !canCompare(c.whole.Type):
		return nil
	case isShared && items.Layout() == ir.Int:
		return c.instance(builtin.SliceHasInt, c.whole, c.boxed(c.args[1]))
	case isShared && items.Layout() == ir.Float:
		return c.instance(builtin.SliceHasFloat, c.whole, c.boxed(c.args[1]))
	case items.Storage != nil:
		return c.instance(builtin.SliceHasFunc, c.whole, c.element(1), helper(builtin.HelperEqual, items))
	}
	return c.instance(builtin.SliceHas, c.whole, c.element(1))
}

// startResults rewrites the statement that makes the builder for the results of a loop.
func (r *rewriter) startResults(results *ir.Var, start *ir.Expr) {
	capacity := ir.GoIntConst(0)
	switch estimate := start.Args[0]; {
	case estimate.Calls(builtin.Capacity) && estimate.Args[1].Type.Kinds == ir.List:
		source := r.held(estimate.Args[1])
		length := ir.Call(builtin.Len, nil, source)
		if source.Type.Storage != nil {
			length = ir.Call(builtin.GoLength, nil, source)
		}
		// An owner needs a spare cell, and is likely to append.
		if r.owned[results] {
			length = ir.Binary(length, "+", ir.NumberConst(2))
		}
		capacity = ir.Call(builtin.SliceReserved, nil, estimate.Args[0], length)
	case estimate.Calls(builtin.RangeCapacity) && estimate.Args[1].Literal == ir.NumberOf(0) && estimate.Args[3].Literal == ir.NumberOf(1):
		count := r.boxed(estimate.Args[2])
		if !isWhole(count.Type) {
			count = ir.Call(builtin.RangeEnd, nil, count, ir.NumberConst(1))
		}
		capacity = ir.Call(builtin.SliceReservedForRange, nil, estimate.Args[0], count, ir.BoolConst(r.gathersEachStep(results)))
	case estimate.Op == ir.OpPrim:
		capacity = ir.Call(builtin.SliceReserved, nil, estimate.Args[0], ir.Call(builtin.GoInt64, nil, r.boxed(estimate)))
	}
	switch item := results.Type.Storage.Parts[0]; {
	case !capacity.Constant && hasPool(start, results.Type):
		r.set(results, ir.Call(builtin.Instance(builtin.SliceReuse, results.Type, nil), nil, slices.Insert(poolFor(start, results.Type), 1, capacity)...))
	case !capacity.Constant && item.Kinds == ir.Number && item.Layout() != ir.Boxed:
		r.set(results, ir.Call(builtin.Instance(builtin.SliceNew, results.Type, item), nil, capacity.Args[0], capacity))
	default:
		r.set(results, ir.Call(builtin.Instance(builtin.GoMake, results.Type, nil), nil, capacity))
	}
}

// gathersEachStep tells whether the next loop adds to a builder at every step, and can end early only by a halt.
func (r *rewriter) gathersEachStep(results *ir.Var) bool {
	at := slices.IndexFunc(r.following, func(s *ir.Expr) bool { return s.Op.IsLoop() })
	return at >= 0 && !jumpsOut(r.following[at]) && slices.ContainsFunc(r.following[at].Last().Args, func(s *ir.Expr) bool {
		return s.Invocation() != nil && s.Args[0].Calls(builtin.BuilderAdd) && s.Args[0].Args[0].Variable() == results
	})
}

// hasPool tells whether the pass `ownership` has marked a call with a pool, and all the variables that may hold a
// list from that are held as the list is.
func hasPool(call *ir.Expr, list *ir.Type) bool {
	return call.Var != nil && !slices.ContainsFunc(call.Vars, func(v *ir.Var) bool { return v.Type.Storage != list.Storage })
}

// poolFor gives that pool, and then the lists that are in use.
func poolFor(call *ir.Expr, list *ir.Type) []*ir.Expr {
	call.Var.Type = ir.PoolOf(list.Storage)
	args := []*ir.Expr{ir.Call(builtin.GoAddress, nil, ir.Get(call.Var))}
	for _, v := range call.Vars {
		args = append(args, ir.Get(v))
	}
	return args
}

// checkGrowth and gather write to the variable of the builder, which is the slice of the results so far.
func (c *typedCall) checkGrowth() *ir.Expr {
	c.branch(isFull(c.whole), func() { c.set(c.whole.Variable(), c.instance(builtin.SliceGrow, c.whole)) }, nil)
	return ir.Nothing
}

func (c *typedCall) gather() *ir.Expr {
	c.set(c.whole.Variable(), c.instance(builtin.GoAppend, c.whole, c.as(c.args[1], c.storage.Parts[0])))
	return ir.Nothing
}

func (c *typedCall) gathered() *ir.Expr { return c.instance(builtin.SliceTrim, c.whole) }
