package codegen

import (
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// call evaluates the arguments of a call of the runtime or of an instance, and gives the call.
func (f *function) call(e *ir.Expr) (call operand, halts bool) {
	if e.Op == ir.OpDirect {
		return operand{code: f.directCall(e)}, true
	}
	p := e.Prim
	values, depth := f.operands(e.Args, func(i int) *ir.Type { return p.Params[min(i, len(p.Params)-1)] })
	var callee *jen.Statement
	method, onThread := strings.CutPrefix(p.Go, "t.")
	switch {
	case p.Host != nil:
		callee = jen.Id(p.Go)
	case onThread:
		callee = f.thread.read().Dot(method)
	case p.Go[0] == '.':
		callee, values = values[0].dot(p.Go[1:]), values[1:]
	default:
		callee = rt(p.Go)
	}
	args := codesOf(values)
	if p.Effects&ir.Threaded != 0 {
		args = append([]jen.Code{f.thread.read()}, args...)
	}
	return operand{code: callee.Call(args...), depth: depth}, p.Effects&ir.Halts != 0
}

// directArguments evaluates the arguments of a direct call, and finds the callee's frame.
func (f *function) directArguments(e *ir.Expr) (env func() jen.Code, args []operand) {
	callee := e.Instance
	args, _ = f.operands(e.Args, func(i int) *ir.Type {
		if i < len(callee.Params) {
			return callee.Params[i]
		}
		return boxedType
	})
	frame := callee.Func.Frame.Live()
	if e.Value != true {
		return func() jen.Code { return f.frame(frame) }, args
	}
	closure := args[len(callee.Params)].dot("Closure").Call()
	env = func() jen.Code { return rt("EnvOf").Types(jen.Id(f.frameType(frame).name)).Call(closure) }
	return env, args[:len(callee.Params)]
}

func (f *function) directCall(e *ir.Expr) jen.Code {
	env, args := f.directArguments(e)
	return jen.Id(f.instanceName(e.Instance)).Call(append([]jen.Code{f.thread.read(), env()}, codesOf(args)...)...)
}

// inlines tells whether a call is written out in place. A recursive one is, but only once.
func (f *function) inlines(e *ir.Expr) bool { return e.Inline && (e.Instance != f.in || !f.inlined) }

// inline writes a callee out in place. The call still counts toward the depth limit.
func (f *function) inline(e *ir.Expr, to destination) {
	env, args := f.directArguments(e)
	caller, frame := *f, f.frames[e.Instance.Func.Frame.Live()]
	var pointer jen.Code
	if frame == nil || e.Value == true {
		pointer = env()
	}
	f.in, f.inlined, f.callSite, f.base = e.Instance, true, e.Site, e.Instance.Func.Frame.Live()
	f.locals, f.frames = map[*ir.Var]*local{}, map[*ir.Frame]*local{}
	f.emit(jen.Block(f.block(func() {
		if f.frames[f.base] = frame; pointer != nil {
			f.frames[f.base] = f.define("env", pointer)
		}
		for i, v := range f.in.Func.Receivers() {
			f.locals[v] = f.define(v.Name, args[i].code)
		}
		f.thread = f.define("t", f.thread.read().Dot("Enter").Call())
		f.emit(jen.If(f.thread.read().Dot("TooDeep").Call()).Block(f.block(func() { f.throw(f.thread.read().Dot("Descend").Call(), nil) })...))
		f.into(f.in.Body, to)
	})...))
	caller.declared, caller.lastLine = f.declared, ""
	*f = caller
}

// callResult writes a call whose value is used.
func (f *function) callResult(e *ir.Expr, name string) operand {
	call, halts := f.call(e)
	if !halts && (&ir.Expr{Effects: e.Prim.Effects}).Pure() {
		return call
	}
	result := &local{name: f.fresh(name)}
	if halts {
		f.emit(jen.List(jen.Id(result.name), jen.Id("h")).Op(":=").Add(call.code))
		f.emit(jen.If(jen.Id("h").Op("!=").Nil()).Block(f.throwing(e.Site)...))
	} else {
		f.emit(jen.Id(result.name).Op(":=").Add(call.code))
	}
	v := f.track(result).operand()
	v.fresh = result
	return v
}

// perform writes a call whose value is not used, or that never gives one.
func (f *function) perform(e *ir.Expr) {
	call, halts := f.call(e)
	assign := jen.List(jen.Id("_"), jen.Id("h")).Op(":=").Add(call.code)
	switch {
	case e.Type.Never():
		f.emit(jen.Block(append([]jen.Code{assign}, f.throwing(e.Site)...)...))
	case !halts:
		f.emit(call.code)
	case e.Type.Void():
		f.check(call.code, e.Site)
	default:
		f.emit(jen.If(assign, jen.Id("h").Op("!=").Nil()).Block(f.throwing(e.Site)...))
	}
}
