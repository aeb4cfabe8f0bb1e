package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// flattener writes a tree out as statements. statements_flow.go has its control flow, and
// statements_loops.go its loops.
type flattener struct {
	out []*ir.Expr
	// frames has a variable for each frame that the function is given or makes. Base is the one that it is given.
	frames map[*ir.Frame]*ir.Var
	base   *ir.Frame
	// builders has, for each collection, the variable that gathers or counts its results.
	builders map[*ir.Var]*ir.Var
	line     *ir.Site
	surroundings
}

// surroundings is what the code being written is inside of.
type surroundings struct {
	thread *ir.Var
	catch  *ir.Label
	exits  []*exit
}

func makeStatements(program *ir.Program) {
	for _, in := range program.Instances {
		f := &flattener{builders: map[*ir.Var]*ir.Var{}, base: program.Top, line: in.Func.Site}
		if in.Func.Frame != nil {
			f.base = in.Func.Frame.Live()
		}
		f.thread = newThread()
		env := &ir.Var{Name: "env", Type: f.base.Pointer()}
		f.frames = map[*ir.Frame]*ir.Var{f.base: env}
		in.Body = f.block(func() {
			if in.IsDynamic() {
				in.Params = append([]*ir.Var{f.thread}, f.entryParams(in, env)...)
			} else {
				in.Params = append([]*ir.Var{f.thread, env}, in.Params...)
			}
			if in.Func.IsClosure && !in.IsDynamic() {
				caller := ir.Get(f.thread)
				f.thread = newThread()
				f.emit(&ir.Expr{Op: ir.OpEnter, Var: f.thread, Polls: true}, caller)
			}
			f.into(in.Body, returned)
		})
	}
	program.Form = ir.Statements
}

func newThread() *ir.Var { return &ir.Var{Name: "t", Type: ir.ThreadType} }

// entryParams takes the closure and its arguments as an rt.Entry does.
func (f *flattener) entryParams(in *ir.Instance, env *ir.Var) []*ir.Var {
	const passed = 3
	closure, inputs := &ir.Var{Name: "closure", Type: builtin.ClosurePointer}, in.Params[:len(in.Func.Inputs)]
	f.assign(env, ir.Retyped(&ir.Expr{Op: ir.OpFrameOf, Frame: f.base}, env.Type, ir.Get(closure)))
	if in.Func.UsesSelf {
		f.assign(in.Params[len(inputs)], ir.Call(builtin.ClosureValue, nil, ir.Get(closure)))
	}
	params := slices.Clone(inputs)
	if len(inputs) > passed {
		params = append(params[:passed-1], &ir.Var{Name: "rest", Type: ir.MaybeType})
		for i, input := range inputs[passed-1:] {
			f.assign(input, ir.Call(builtin.Item, nil, ir.Get(params[passed-1]), ir.GoIntConst(i)))
		}
	}
	for len(params) < passed {
		params = append(params, &ir.Var{Name: "absent", Type: ir.MaybeType})
	}
	return append([]*ir.Var{closure}, params...)
}

func (f *flattener) emit(form *ir.Expr, args ...*ir.Expr) {
	s := ir.Statement(form, args...)
	s.Line = f.line
	if s.MayHalt() {
		s.Catch = f.catch
	}
	f.out = append(f.out, s)
}

func (f *flattener) assign(v *ir.Var, value *ir.Expr) {
	f.emit(&ir.Expr{Op: ir.OpAssign, Vars: []*ir.Var{v}}, value)
}

// perform makes a call for its effect alone.
func (f *flattener) perform(prim *ir.Prim, site *ir.Site, args ...*ir.Expr) {
	f.emit(&ir.Expr{Op: ir.OpAssign}, f.call(prim, site, args...))
}

func (f *flattener) call(prim *ir.Prim, site *ir.Site, args ...*ir.Expr) *ir.Expr {
	if prim.Effects&ir.Threaded != 0 {
		args = append([]*ir.Expr{ir.Get(f.thread)}, args...)
	}
	return ir.Call(prim, site, args...)
}

// block gives the statements that write emits.
func (f *flattener) block(write func()) *ir.Expr {
	outer := f.out
	f.out = nil
	write()
	block := ir.Block(f.out...)
	f.out = outer
	return block
}

func (f *flattener) temporary(name string, value *ir.Expr) *ir.Expr {
	v := &ir.Var{Name: name, Type: value.Type}
	f.assign(v, value)
	return ir.Get(v)
}

// frame gives a pointer to a frame that is in scope.
func (f *flattener) frame(frame *ir.Frame) *ir.Expr {
	if own := f.frames[frame]; own != nil {
		return ir.Get(own)
	}
	pointer := ir.Get(f.frames[f.base])
	for pointer.Type.Frame != frame {
		pointer = ir.Retyped(&ir.Expr{Op: ir.OpOuter}, pointer.Type.Frame.Parent.Live().Pointer(), pointer)
	}
	return pointer
}

// value writes the statements of e, and gives the plain value that is left. A list or a dict that
// a primitive gives always gets a variable, for the pass `ownership` to follow.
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

// steps writes all of a sequence but its last step, and gives that.
func (f *flattener) steps(seq *ir.Expr) *ir.Expr {
	for _, step := range seq.Args[:len(seq.Args)-1] {
		f.into(step, discarded)
	}
	return seq.Last()
}

// operation evaluates the arguments of a node that has no control flow of its own, and gives it with their values.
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

// operands evaluates arguments in order. One that a later one could change gets a variable.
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

// receiver gives the variable for the boxed item that a loop or the runtime supplies to v.
func (f *flattener) receiver(v *ir.Var) *ir.Var {
	if layout := v.Type.Layout(); layout == ir.Boxed || layout == ir.Native {
		return v
	}
	boxed := &ir.Var{Name: "boxed", Type: ir.AnyType}
	f.assign(v, ir.Narrow(ir.Get(boxed), v.Type))
	return boxed
}
