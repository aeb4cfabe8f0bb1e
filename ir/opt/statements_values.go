package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// value emits the statements that e needs, and gives a pure expression for its value. A list or a dict that a
// primitive gives always gets a variable, so that the pass `ownership` can follow it.
func (f *flattener) value(e *ir.Expr) *ir.Expr {
	switch {
	case e.Constant:
		return e
	case e.Op == ir.OpNarrow && e.Args[0].Op != ir.OpPrim:
		return ir.Retyped(e, e.Type, f.value(e.Args[0]).Bare())
	case e.Op == ir.OpSeq && len(e.Args) > 0:
		return f.value(f.steps(e))
	case isControl(e):
		v := &ir.Var{Name: "value", Type: e.Type}
		f.into(e, destination{to: v})
		return ir.Get(v)
	}
	value := f.operation(e.Bare())
	narrowed := restated(value, e.Type)
	switch {
	case value.Pure() && value.Op != ir.OpLambda && (value.Op != ir.OpPrim || e.Type.Kinds&ownable == 0):
		return narrowed
	case value.Pure():
		return f.temporary(nameOfResult(e), narrowed)
	case value.Type.Layout() != e.Type.Layout():
		return restated(f.temporary(nameOfResult(e), value), e.Type)
	}
	result := &ir.Var{Name: nameOfResult(e), Type: e.Type}
	f.assign(result, value)
	return ir.Get(result)
}

func nameOfResult(e *ir.Expr) string {
	switch {
	case e.Op == ir.OpLambda:
		return "task"
	case e.Type.Kinds == ir.String:
		return "text"
	case e.Type.Kinds == ir.List || e.Type.Kinds == ir.Dict:
		return e.Type.Kinds.String()
	}
	return "value"
}

// steps emits every step of a sequence but the last, and gives that last step.
func (f *flattener) steps(seq *ir.Expr) *ir.Expr {
	for _, step := range seq.Args[:len(seq.Args)-1] {
		f.into(step, discarded)
	}
	return seq.Last()
}

// operation takes a node that has no control flow of its own. It emits the statements for its arguments, and gives
// the node with pure expressions in their place. The caller has to emit the node itself.
func (f *flattener) operation(e *ir.Expr) *ir.Expr {
	switch {
	case e.Op == ir.OpGet && e.Var.Frame != nil:
		return ir.Retyped(&ir.Expr{Op: ir.OpLoad, Var: e.Var}, e.Type, f.frame(e.Var.Frame))
	case e.Op == ir.OpGet:
		return ir.Get(e.Var)
	case e.Op == ir.OpLambda:
		return f.lambda(e)
	case e.Op == ir.OpCollect:
		return f.collect(e)
	}
	args := f.operands(e.Args)
	switch e.Op {
	case ir.OpPrim:
		return f.call(e.Prim, e.Site, args...)
	case ir.OpClosure:
		args = append(args, f.frame(e.Func.Frame.Live()))
	case ir.OpDirect:
		frame, count := e.Instance.Func.Frame.Live(), len(e.Instance.Func.Receivers())
		var env *ir.Expr
		if len(args) > count {
			env = ir.Retyped(&ir.Expr{Op: ir.OpFrameOf, Frame: frame}, frame.Pointer(), ir.Call(builtin.ClosureOf, nil, args[count]))
		} else {
			env = f.frame(frame)
		}
		args = append([]*ir.Expr{ir.Get(f.thread), env}, args[:count]...)
	}
	return ir.Retyped(e, e.Type, args...)
}

// operands evaluates arguments from left to right. If a later argument has effects, the value of an earlier one
// that they could change is saved in a variable.
func (f *flattener) operands(args []*ir.Expr) []*ir.Expr {
	lastEffect := -1
	for i, arg := range args {
		if !arg.Pure() {
			lastEffect = i
		}
	}
	values := make([]*ir.Expr, len(args))
	for i, arg := range args {
		values[i] = f.value(arg)
		if i < lastEffect && !values[i].Stable() {
			values[i] = f.temporary("earlier", values[i])
		}
	}
	return values
}

// lambda flattens the body of a lambda. That is a Go function of its own, so it has its own thread, and no handler
// or label of the code around it.
func (f *flattener) lambda(e *ir.Expr) *ir.Expr {
	outer := f.surroundings
	f.surroundings = surroundings{thread: newThread()}
	form := &ir.Expr{Op: ir.OpLambda, Vars: []*ir.Var{f.thread}}
	body := f.block(func() {
		if e.Var != nil {
			form.Vars = append(form.Vars, f.receiver(e.Var))
		}
		f.into(e.Last(), returned)
	})
	f.surroundings = outer
	return ir.Retyped(form, e.Type, body)
}

// receiver gives the variable in which a loop or the runtime is to put the item for v. They supply an rt.Value, so
// if v is held unboxed, this is a new variable, and the statement that unboxes it is emitted.
func (f *flattener) receiver(v *ir.Var) *ir.Var {
	if layout := v.Type.Layout(); layout == ir.Boxed || layout == ir.Native {
		return v
	}
	boxed := &ir.Var{Name: "boxed", Type: ir.AnyType}
	f.assign(v, ir.Narrow(ir.Get(boxed), v.Type))
	return boxed
}
