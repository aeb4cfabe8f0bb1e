package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// flattener writes the tree of one instance out as statements. statements_flow.go has its control flow,
// statements_loops.go its loops, and statements_values.go its expressions.
type flattener struct {
	// out is the statements of the block that is being written.
	out []*ir.Expr
	// frames has a variable that points at each frame which the function is given or makes. base is the one that it is
	// given.
	frames map[*ir.Frame]*ir.Var
	base   *ir.Frame
	// builders has, for each collection, the variable that gathers or counts its results.
	builders map[*ir.Var]*ir.Var
	line     *ir.Site
	surroundings
}

// surroundings is the context of the code that is being written: the thread that it runs on, the handler that takes
// its halts, and the labels and clean-ups around it, outermost first.
type surroundings struct {
	thread *ir.Var
	catch  *ir.Label
	exits  []*exit
}

// makeStatements is the pass `statements`, which takes a program from the form ir.Typed to ir.Statements.
//
// In a tree, any expression may branch, loop or halt. In Go only a statement can, so each such expression is
// flattened, and leaves its value in a variable. The pass also makes explicit what a tree leaves implied: the
// thread and the frame become parameters, and each statement that can halt names its handler. For the script
//
//	guard { json::parse("{$}") }
//
// it turns
//
//	func run(input)
//	  try <halt>
//	    value = Interpolate(input)
//	    ReadJSONWith(value, unset)
//	  catch
//	    Caught(halt, ByGuard, site 1)
//
// into
//
//	func run(t, env, input)
//	  try caught <halt>
//	    value = Interpolate(t, input) else caught
//	    value.2 = ReadJSONWith(t, value, unset) else caught
//	    return value.2
//	  catch
//	    return Caught(halt, ByGuard, site 1)
//
// Effects keep their order. Only a pure expression is left to be evaluated later, and it gets a variable if
// anything in between could change what it reads.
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

// entryParams gives the parameters of a closure's dynamic entry, and emits the statements that unpack them. Every
// entry has the same Go signature, which is the closure and three values. A closure of more inputs gets the third
// and later ones in a tuple.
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

// emit appends a statement to the current block, with the current source line and handler.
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

// perform emits a call of a primitive whose result is not needed.
func (f *flattener) perform(prim *ir.Prim, site *ir.Site, args ...*ir.Expr) {
	f.emit(&ir.Expr{Op: ir.OpAssign}, f.call(prim, site, args...))
}

// call gives the call of a primitive, with the current thread as its first argument if it takes one.
func (f *flattener) call(prim *ir.Prim, site *ir.Site, args ...*ir.Expr) *ir.Expr {
	if prim.Effects&ir.Threaded != 0 {
		args = append([]*ir.Expr{ir.Get(f.thread)}, args...)
	}
	return ir.Call(prim, site, args...)
}

// block runs write, and gives the statements that it emitted as a block of their own.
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

// frame gives a pointer to a frame that is in scope. One of an enclosing function is reached through the chain of
// parents.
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
