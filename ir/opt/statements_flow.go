package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// destination says where the value of a tree goes. It is assigned to a variable or returned, and the zero value
// discards it.
type destination struct {
	to      *ir.Var
	returns bool
}

var (
	discarded = destination{}
	returned  = destination{returns: true}
)

// exit is something that a jump out of the current code has to know of. It is either a label, with the destination
// of its value, or a clean-up that has to run on the way out, in the surroundings outside it.
type exit struct {
	label *ir.Label
	destination
	cleanup func()
	outside surroundings
}

// inside runs write with x as the innermost exit.
func (f *flattener) inside(x *exit, write func()) {
	x.outside = f.surroundings
	f.exits = append(slices.Clip(f.exits), x)
	write()
	f.surroundings = x.outside
}

// isControl tells whether a node can only be written as statements, and not as an expression of Go.
func isControl(e *ir.Expr) bool {
	switch e.Op {
	case ir.OpIf, ir.OpLabel, ir.OpTry, ir.OpFinally, ir.OpFrame, ir.OpWithThread:
		return true
	}
	return e.Type.Never() || e.Type.Void()
}

// into emits the statements that evaluate e and deliver its value to d.
func (f *flattener) into(e *ir.Expr, d destination) {
	if e.Type.Void() && d != discarded {
		f.into(e, discarded)
		f.deliver(ir.UnsetValue, d)
		return
	}
	switch e.Op {
	case ir.OpSeq:
		if line := f.line; len(e.Args) > 0 {
			f.into(f.steps(e), d)
			if !e.Type.Void() || !slices.ContainsFunc(e.Args, func(step *ir.Expr) bool { return step.Op == ir.OpLine }) {
				f.line = line
			}
		}
	case ir.OpLine:
		f.line = e.Site
	case ir.OpSet:
		f.set(e.Var, e.Args[0])
	case ir.OpDeclare, ir.OpUnreachable:
		f.emit(e)
	case ir.OpThrow:
		f.emit(e, f.value(e.Args[0]))
	case ir.OpFrame:
		if len(e.Frame.Vars) > 0 {
			outer := f.frame(e.Frame.Parent.Live())
			f.frames[e.Frame] = f.temporary("vars", ir.Retyped(&ir.Expr{Op: ir.OpNewFrame, Frame: e.Frame}, e.Frame.Pointer(), outer)).Var
		}
		f.into(e.Args[0], d)
	case ir.OpWithThread:
		outer := f.thread
		f.thread = f.temporary("t", f.value(e.Args[0])).Var
		f.into(e.Args[1], d)
		f.thread = outer
	case ir.OpIf:
		f.emit(e, f.value(e.Args[0]), f.blockOf(e.Args[1], d), f.blockOf(e.Args[2], d))
	case ir.OpLabel:
		f.labelled(e.Label, d, func() { f.into(e.Args[0], d) })
	case ir.OpJump:
		f.jump(e.Label, e.Args[0])
	case ir.OpTry:
		f.try(e.Var, func() { f.into(e.Args[0], d) }, func() { f.into(e.Args[1], d) })
	case ir.OpFinally:
		var deliver func()
		cleanup := func() { f.into(e.Args[1], discarded) }
		f.inside(&exit{cleanup: cleanup}, func() { deliver = f.saved(e.Args[0], d) })
		cleanup()
		deliver()
	case ir.OpLoop, ir.OpEach, ir.OpStep, ir.OpEmit:
		f.loop(e)
	default:
		f.compute(e, d)
	}
}

func (f *flattener) blockOf(e *ir.Expr, d destination) *ir.Expr {
	line := f.line
	defer func() { f.line = line }()
	return f.block(func() { f.into(e, d) })
}

func (f *flattener) set(v *ir.Var, value *ir.Expr) {
	if v.Frame == nil {
		f.into(value, destination{to: v})
	} else {
		f.emit(&ir.Expr{Op: ir.OpStore, Var: v}, f.frame(v.Frame), f.value(value))
	}
}

// compute evaluates a node that has no control flow of its own, and delivers its value to d. A call writes straight
// to the destination only if that is immutable, because a call that halts overwrites it too, and a handler might
// read the old value.
func (f *flattener) compute(e *ir.Expr, d destination) {
	bare := e.Bare()
	isCall := !bare.Constant && (bare.Op == ir.OpPrim || bare.Op == ir.OpDirect)
	switch {
	case isCall && (d == discarded || e.Type.Never()):
		if call := f.operation(bare); !call.Pure() {
			f.emit(&ir.Expr{Op: ir.OpAssign}, call)
		}
		if e.Type.Never() {
			f.emit(ir.Unreachable)
		}
	case isCall && d.to != nil && !d.to.Mutable && d.to.Type.Layout() == bare.Type.Layout():
		call := f.operation(bare)
		if call.Pure() {
			call = ir.Narrow(call, e.Type)
		}
		f.assign(d.to, call)
	case e.Type.Never():
		f.into(bare.Last(), discarded)
		f.emit(ir.Unreachable)
	default:
		f.deliver(f.value(e), d)
	}
}

func (f *flattener) deliver(value *ir.Expr, d destination) {
	if d.returns {
		f.emit(&ir.Expr{Op: ir.OpReturn}, value)
	} else if d.to != nil {
		f.assign(d.to, value)
	}
}

// saved evaluates e now, and gives the function that delivers its value. That lets a clean-up run in between.
func (f *flattener) saved(e *ir.Expr, d destination) (deliver func()) {
	if d == discarded || e.Type.Never() || e.Type.Void() {
		f.into(e, discarded)
		return func() { f.deliver(ir.UnsetValue, d) }
	}
	result := &ir.Var{Name: "result", Type: e.Type}
	f.into(e, destination{to: result})
	return func() { f.deliver(ir.Get(result), d) }
}

func (f *flattener) labelled(label *ir.Label, d destination, body func()) {
	f.emit(&ir.Expr{Op: ir.OpLabel, Label: label}, f.block(func() { f.inside(&exit{label: label, destination: d}, body) }))
}

// jump emits a jump to a label. It evaluates the value first, and then runs each clean-up that it leaves, innermost
// first.
func (f *flattener) jump(label *ir.Label, value *ir.Expr) {
	at := len(f.exits) - 1
	for f.exits[at].label != label {
		at--
	}
	target, inner := f.exits[at], f.surroundings
	if passed := inner.exits[at:]; !slices.ContainsFunc(passed, func(x *exit) bool { return x.cleanup != nil }) {
		f.into(value, target.destination)
	} else {
		deliver := f.saved(value, target.destination)
		for _, x := range slices.Backward(passed) {
			if x.cleanup != nil {
				f.surroundings = x.outside
				x.cleanup()
			}
		}
		f.surroundings = inner
		deliver()
	}
	f.emit(&ir.Expr{Op: ir.OpJump, Label: label})
}

func (f *flattener) try(halt *ir.Var, body, handler func()) {
	form, outer := &ir.Expr{Op: ir.OpTry, Var: halt, Label: &ir.Label{Name: "caught"}}, f.catch
	f.catch = form.Label
	attempt := f.block(body)
	f.catch = outer
	f.emit(form, attempt, f.block(handler))
}
