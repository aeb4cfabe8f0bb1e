package codegen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// function writes the body of one Go function.
type function struct {
	*generator
	in     *ir.Instance
	names  namer
	locals map[*ir.Var]*local
	frames map[*ir.Frame]*local
	base   *ir.Frame // the frame that env points at
	out    *[]jen.Code
	// declared is every local, to be marked as used if nothing reads it.
	declared []*local
	lastLine string
	// callSite, while a call is written out in place, is where its halts are placed.
	callSite *ir.Site
	inlined  bool
	surroundings
}

// surroundings is what the code being written is inside of.
type surroundings struct {
	thread *local
	result *ir.Type
	exits  []*exit
}

// local is a Go variable. Its placeholder follows its declaration.
type local struct {
	name        string
	used        bool
	placeholder *jen.Statement
}

func (l *local) read() *jen.Statement {
	l.used = true
	return jen.Id(l.name)
}

func (g *generator) newFunction(in *ir.Instance, result *ir.Type) *function {
	return &function{
		generator: g, in: in, names: namer{"t": 1, "h": 1, "env": 1, "ok": 1, "whole": 1, "by": 1},
		locals: map[*ir.Var]*local{}, frames: map[*ir.Frame]*local{},
		surroundings: surroundings{thread: &local{name: "t"}, result: result},
	}
}

func (g *generator) function(in *ir.Instance) jen.Code {
	fn := in.Func
	f := g.newFunction(in, in.Result)
	f.base = g.program.Top
	if fn.Frame != nil {
		f.base = fn.Frame.Live()
	}
	env := &local{name: "env"}
	f.frames[f.base] = env
	params := []jen.Code{jen.Id("t").Add(rt("Thread"))}
	body := f.block(func() {
		if fn.CountsDepth() {
			f.emit(jen.Id("t").Op("=").Id("t").Dot("Enter").Call())
			f.emit(jen.If(jen.Id("t").Dot("Due").Call()).Block(f.block(func() { f.check(jen.Id("t").Dot("Attend").Call(), nil) })...))
		}
		if in == fn.Dynamic {
			params = append(params, f.dynamicParams(env)...)
		} else {
			params = append(params, jen.Id("env").Op("*").Id(g.frameType(f.base).name))
			for i, v := range fn.Receivers() {
				params = append(params, jen.Id(f.parameter(v)).Add(g.goType(in.Params[i])))
			}
		}
		f.into(in.Body, f.returned())
	})
	f.markUnused()
	return jen.Func().Id(g.instanceName(in)).Params(params...).Add(f.results()).Block(body...)
}

func (f *function) results() *jen.Statement {
	return jen.Params(f.goType(f.result), jen.Op("*").Add(rt("Halt")))
}

func (f *function) parameter(v *ir.Var) string {
	f.locals[v] = &local{name: f.fresh(v.Name)}
	return f.locals[v].name
}

// dynamicParams receives the arguments as an rt.Entry does.
func (f *function) dynamicParams(env *local) []jen.Code {
	const direct = 3
	fn, closure := f.in.Func, f.fresh("closure")
	f.emit(jen.Id("env").Op(":=").Add(rt("EnvOf")).Types(jen.Id(f.frameType(f.base).name)).Call(jen.Id(closure)))
	f.track(env)
	if fn.UsesSelf {
		f.locals[fn.Self] = f.define("self", jen.Id(closure).Dot("Value").Call())
	}
	names := []jen.Code{jen.Id("_"), jen.Id("_"), jen.Id("_")}
	rest := ""
	for i, v := range fn.Inputs {
		if i < direct-1 || len(fn.Inputs) == direct {
			names[i] = jen.Id(f.parameter(v))
			continue
		}
		if rest == "" {
			rest = f.fresh("rest")
			names[i] = jen.Id(rest)
		}
		f.locals[v] = f.define(v.Name, jen.Id(rest).Dot("Item").Call(jen.Lit(i-direct+1)))
	}
	return []jen.Code{jen.Id(closure).Op("*").Add(rt("Closure")), jen.List(names...).Add(rt("Value"))}
}

func (f *function) fresh(name string) string { return f.names.fresh(f.localName(name)) }

func (f *function) emit(statement jen.Code) { *f.out = append(*f.out, statement) }

// placeholder emits a statement that is empty until something is added to it.
func (f *function) placeholder() *jen.Statement {
	statement := jen.Null()
	f.emit(statement)
	return statement
}

// block gives the statements that write emits.
func (f *function) block(write func()) []jen.Code {
	outer := f.out
	var statements []jen.Code
	f.out = &statements
	write()
	f.out = outer
	return statements
}

func (f *function) track(l *local) *local {
	l.placeholder, f.declared = f.placeholder(), append(f.declared, l)
	return l
}

func (f *function) markUnused() {
	for _, l := range f.declared {
		if !l.used {
			l.placeholder.Id("_").Op("=").Id(l.name)
		}
	}
}

func (f *function) define(name string, value jen.Code) *local {
	l := &local{name: f.fresh(name)}
	f.emit(jen.Id(l.name).Op(":=").Add(value))
	return f.track(l)
}

func (f *function) variable(name string, goType jen.Code) *local {
	l := &local{name: f.fresh(name)}
	f.emit(jen.Var().Id(l.name).Add(goType))
	return f.track(l)
}

// frame gives a pointer to a frame that is in scope.
func (f *function) frame(frame *ir.Frame) *jen.Statement {
	if own := f.frames[frame]; own != nil {
		return own.read()
	}
	pointer := f.frames[f.base].read()
	for at := f.base; at != frame; at = at.Parent.Live() {
		pointer.Dot("up")
	}
	return pointer
}

// enterFrame makes a frame, if body turns out to need it.
func (f *function) enterFrame(frame *ir.Frame, body func()) {
	if len(frame.Vars) == 0 {
		body()
		return
	}
	own, creation := &local{name: f.fresh("vars")}, f.placeholder()
	f.frames[frame] = own
	body()
	if own.used {
		creation.Id(own.name).Op(":=").Op("&").Id(f.frameType(frame).name).Values(jen.Id("up").Op(":").Add(f.frame(frame.Parent.Live())))
	}
}

func (f *function) field(v *ir.Var) *jen.Statement {
	return f.frame(v.Frame).Dot(f.frameType(v.Frame).fields[v])
}

func (f *function) set(v *ir.Var, value *ir.Expr) {
	t := f.in.TypeOf(v)
	switch l := f.locals[v]; {
	case v.Frame != nil:
		field := f.field(v)
		f.into(value, destination{typ: t, target: func() *jen.Statement { return jen.Add(field) }})
	case l != nil:
		f.into(value, assignTo(l, t))
	case f.isControl(value):
		f.locals[v] = f.variable(v.Name, f.goType(t))
		f.into(value, assignTo(f.locals[v], t))
	default:
		result := f.named(value, t, v.Name)
		if f.locals[v] = result.fresh; result.fresh == nil {
			f.locals[v] = f.define(v.Name, result.code)
		} else {
			result.fresh.used = false
		}
	}
}

func (f *function) line(site *ir.Site) {
	number, _ := site.File.Position(site.Span.Start)
	// A statement that shares its line with the one before needs no comment, nor a scan of that line.
	if place := fmt.Sprint(site.File.Name, number); place != f.lastLine && site.Span.End > 0 {
		f.lastLine = place
		f.emit(jen.Comment(fmt.Sprintf("%d: %s", number, commentText(site.File.Line(number)))))
	}
}

// lambda writes a function literal that the runtime calls.
func (f *function) lambda(e *ir.Expr) jen.Code {
	outer := f.surroundings
	f.surroundings = surroundings{thread: &local{name: f.names.fresh("t")}, result: boxedType}
	params := []jen.Code{jen.Id(f.thread.name).Add(rt("Thread"))}
	body := f.block(func() {
		if e.Var != nil {
			given, t := f.parameter(e.Var), f.in.TypeOf(e.Var)
			if layoutOf(t) == foreign {
				params = append(params, jen.Id(given).Add(f.goType(t)))
			} else {
				params = append(params, jen.Id(given).Add(rt("Value")))
				f.receive(e.Var, operand{code: jen.Id(given), cheap: true})
			}
		}
		f.into(e.Args[0], f.returned())
	})
	literal := jen.Func().Params(params...).Add(f.results()).Block(body...)
	f.surroundings = outer
	return literal
}

// receive defines a variable from the boxed item that a loop or the runtime supplies.
func (f *function) receive(v *ir.Var, item operand) {
	t := f.in.TypeOf(v)
	if f.locals[v] == nil || layoutOf(t) != boxed {
		f.locals[v] = f.define(v.Name, f.convert(item, boxedType, t).code)
	}
}
