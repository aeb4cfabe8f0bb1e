package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// loop emits a loop, or a node that belongs in one: the count of a step, or the emit of a result.
func (f *flattener) loop(e *ir.Expr) {
	switch e.Op {
	case ir.OpLoop:
		f.emit(e, f.blockOf(e.Args[0], discarded))
	case ir.OpEach:
		f.each(e)
	case ir.OpStep:
		f.emit(&ir.Expr{Op: ir.OpStep, Prim: e.Prim, Var: e.Var, Site: e.Site, Polls: true}, f.value(e.Args[0]), ir.Get(f.thread))
	case ir.OpEmit:
		builder := f.builders[e.Var]
		if len(e.Args) == 0 {
			f.into(increment(builder), discarded)
			return
		}
		item := f.value(e.Args[0])
		f.perform(builtin.BuilderCheckGrowth, e.Site, ir.Get(builder))
		f.perform(builtin.BuilderAdd, nil, ir.Get(builder), item)
	}
}

// collect emits a loop that gathers its results in a list, or only counts them, and gives that list or count.
func (f *flattener) collect(e *ir.Expr) *ir.Expr {
	if e.Type.Kinds == ir.Number {
		count := &ir.Var{Name: "count", Type: ir.CountType, Mutable: true}
		f.builders[e.Var] = count
		f.assign(count, ir.NumberConst(0))
		f.into(e.Args[1], discarded)
		return ir.Narrow(ir.Get(count), e.Type)
	}
	start, finish := builtin.NewListBuilder, builtin.BuilderList
	if items := e.Type.Positions(); items.Uniform() {
		finish = builtin.BuilderUniformList
		if items.Kinds == ir.Number && !items.Numbers.Big {
			start = builtin.NewNumberListBuilder
		}
	}
	builder := f.temporary("results", ir.Call(start, nil, f.value(e.Args[0])))
	f.builders[e.Var] = builder.Var
	f.into(e.Args[1], discarded)
	return f.temporary("list", ir.Narrow(ir.Call(finish, nil, builder), e.Type))
}

// each emits the cheapest kind of loop that the type of the source allows. A list that is known to be empty needs
// none.
func (f *flattener) each(e *ir.Expr) {
	source := f.value(e.Args[0])
	form := &ir.Expr{Op: ir.OpEach, Site: e.Site}
	body := func() *ir.Expr {
		return f.block(func() {
			form.Var = f.receiver(e.Var)
			f.out = append(f.out, f.blockOf(e.Args[1], discarded))
		})
	}
	switch t := source.Type; {
	case e.Var.Type.Never() && t.Kinds == ir.List:
	case t.IsRange() && e.Var.Type.Kinds == ir.Number && e.Var.Type.Layout() != ir.Boxed:
		if source.Bare().Op != ir.OpRange {
			source = f.temporary("range", source)
		}
		form.Op, form.Var = ir.OpCount, e.Var
		f.emit(form, ir.Slot(source, 0), ir.Slot(source, 1), ir.Slot(source, 2), f.blockOf(e.Args[1], discarded))
	case t.Kinds == ir.List:
		f.eachByIndex(e, source)
	case t.Kinds == ir.String:
		f.emit(form, source, body())
	case t.Kinds == ir.Stream:
		form.Op = ir.OpChunks
		f.emit(form, ir.Get(f.thread), source, body())
	default:
		f.eachByCursor(e, source)
	}
}

// eachByIndex emits a loop that counts through the positions of a list, so that the later passes know only one way
// to read an item.
func (f *flattener) eachByIndex(e, list *ir.Expr) {
	if !list.Constant && (list.Variable() == nil || list.Variable().Mutable) {
		list = f.temporary("items", list)
	}
	position := &ir.Var{Name: "i", Type: builtin.LengthType}
	f.emit(&ir.Expr{Op: ir.OpCount, Site: e.Site, Var: position}, ir.NumberConst(0), ir.Call(builtin.Len, nil, list), ir.NumberConst(1), f.block(func() {
		f.assign(e.Var, restated(ir.Call(builtin.ItemAt, nil, list, ir.Get(position)), ir.Meet(e.Var.Type, list.Type.Positions())))
		f.out = append(f.out, f.blockOf(e.Args[1], discarded))
	}))
}

// eachByCursor emits a loop that works for any source, by asking an rt.Cursor for each item.
func (f *flattener) eachByCursor(e, source *ir.Expr) {
	cursor, done := &ir.Var{Name: "cursor", Type: builtin.CursorType}, &ir.Label{Name: "done"}
	f.emit(&ir.Expr{Op: ir.OpDeclare, Var: cursor})
	f.perform(builtin.CursorOpen, e.Site, ir.Get(cursor), source)
	loop := func() {
		f.labelled(done, discarded, func() {
			f.emit(&ir.Expr{Op: ir.OpLoop}, f.block(func() {
				more := f.temporary("more", f.call(builtin.CursorMore, nil, ir.Get(cursor)))
				f.emit(&ir.Expr{Op: ir.OpIf}, ir.Not(more), f.block(func() { f.jump(done, ir.Nothing) }), ir.Block())
				item := f.temporary("item", ir.Call(builtin.CursorTake, nil, ir.Get(cursor)))
				if !e.Var.Type.Never() {
					f.assign(e.Var, ir.Narrow(item, e.Var.Type))
				}
				f.out = append(f.out, f.blockOf(e.Args[1], discarded))
			}))
		})
	}
	if source.Type.Kinds&ir.Stream == 0 {
		loop()
	} else {
		// The source may be a stream, which has to be closed however the loop is left: at its end, by a jump or by a
		// halt.
		closing, halt := func() { f.perform(builtin.CursorClose, nil, ir.Get(cursor)) }, &ir.Var{Name: "halt", Type: ir.HaltType}
		f.try(halt, func() { f.inside(&exit{cleanup: closing}, loop) }, func() {
			closing()
			f.emit(&ir.Expr{Op: ir.OpThrow}, ir.Get(halt))
		})
		closing()
	}
	f.perform(builtin.CursorCheck, e.Site, ir.Get(cursor))
}
