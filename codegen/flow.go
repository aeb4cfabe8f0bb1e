package codegen

import (
	"cmp"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// destination is where the value of an expression goes: into a target, out of the function, or
// with neither, nowhere.
type destination struct {
	typ     *ir.Type
	target  func() *jen.Statement
	local   *local
	returns bool
}

var discarded = destination{}

func assignTo(l *local, t *ir.Type) destination {
	return destination{typ: t, local: l, target: func() *jen.Statement { return jen.Id(l.name) }}
}

func (f *function) returned() destination { return destination{typ: f.result, returns: true} }

// exit is something that a jump or a halt can reach, or has to pass through.
type exit struct {
	// A label has a destination; a try has a halt.
	label *ir.Label
	to    destination
	halt  *local
	name  string // of the Go label, once something goes there
	// cleanup is run by jumps that pass through, and by halts too if onHalt.
	cleanup func()
	onHalt  bool
	thread  *local
}

func (f *function) inside(x *exit, write func()) {
	x.thread = f.thread
	f.exits = append(slices.Clip(f.exits), x)
	write()
	f.exits = f.exits[:len(f.exits)-1]
}

func (f *function) goTo(x *exit, name string) {
	if x.name == "" {
		x.name = f.fresh(name)
	}
	f.emit(jen.Goto().Id(x.name))
}

func (f *function) arriveAt(x *exit) {
	if x.name != "" {
		f.emit(jen.Id(x.name).Op(":"))
	}
}

func (f *function) isControl(e *ir.Expr) bool {
	switch e.Op {
	case ir.OpIf:
		return !isLogical(e)
	case ir.OpLabel, ir.OpTry, ir.OpFinally:
		return true
	}
	return f.inlines(e)
}

// into writes the statements that evaluate e and deliver its value.
func (f *function) into(e *ir.Expr, to destination) {
	switch e.Op {
	case ir.OpSeq:
		for i, step := range e.Args {
			if i < len(e.Args)-1 {
				f.into(step, discarded)
			} else {
				f.into(step, to)
			}
		}
	case ir.OpLine:
		f.line(e.Site)
	case ir.OpSet:
		f.set(e.Var, e.Args[0])
	case ir.OpDeclare:
		if t := f.in.TypeOf(e.Var); e.Var.Frame == nil {
			f.locals[e.Var] = f.variable(e.Var.Name, f.goType(t))
		}
	case ir.OpFrame:
		f.enterFrame(e.Frame, func() { f.into(e.Args[0], to) })
	case ir.OpWithThread:
		outer := f.thread
		f.thread = f.define("t", f.value(e.Args[0]).code)
		f.into(e.Args[1], to)
		f.thread = outer
	case ir.OpIf:
		if isLogical(e) && to.typ != nil {
			f.deliver(f.valueAs(e, to.typ), to)
		} else {
			f.branch(e, to)
		}
	case ir.OpLabel:
		x := &exit{label: e.Label, to: to}
		f.emit(jen.Block(f.block(func() { f.inside(x, func() { f.into(e.Args[0], to) }) })...))
		f.arriveAt(x)
	case ir.OpJump:
		f.jump(e)
	case ir.OpTry:
		f.try(e, to)
	case ir.OpFinally:
		f.finally(e, to)
	case ir.OpThrow:
		f.throw(f.value(e.Args[0]).code, e.Site)
	case ir.OpUnreachable:
		f.throw(rt("Unreachable").Call(), nil)
	case ir.OpLoop, ir.OpEach, ir.OpStep, ir.OpEmit:
		f.loop(e)
	default:
		switch {
		case f.inlines(e):
			f.inline(e, to)
		case to.typ != nil && !e.Type.Never() && !e.Type.Void():
			f.deliver(f.valueAs(e, to.typ), to)
		case (e.Op == ir.OpPrim || e.Op == ir.OpDirect) && !f.isHoisted(e):
			f.perform(e)
		case e.Op != ir.OpConst:
			f.emit(jen.Id("_").Op("=").Add(f.value(e).code))
		}
	}
}

func (f *function) deliver(v operand, to destination) {
	switch {
	case to.returns:
		f.emit(jen.Return(v.code, jen.Nil()))
	case v.local != nil && v.local == to.local:
		f.emit(jen.Id("_").Op("=").Add(v.code))
	default:
		f.emit(to.target().Op("=").Add(v.code))
	}
}

func (f *function) branch(e *ir.Expr, to destination) {
	condition := f.valueAs(e.Args[0], boolType)
	yes := f.block(func() { f.into(e.Args[1], to) })
	no := f.block(func() { f.into(e.Args[2], to) })
	switch {
	case len(no) == 0:
		f.emit(jen.If(condition.code).Block(yes...))
	case len(yes) == 0:
		f.emit(jen.If(negated(condition).code).Block(no...))
	default:
		f.emit(jen.If(condition.code).Block(yes...).Else().Block(no...))
	}
}

func (f *function) jump(e *ir.Expr) {
	at := len(f.exits) - 1
	for f.exits[at].label != e.Label {
		at--
	}
	target, inner := f.exits[at], f.surroundings
	if !slices.ContainsFunc(f.exits[at:], func(x *exit) bool { return x.cleanup != nil }) {
		f.into(e.Args[0], target.to)
	} else {
		value := f.saved(e.Args[0], target.to)
		for i := len(inner.exits) - 1; i > at; i-- {
			if x := inner.exits[i]; x.cleanup != nil {
				f.exits, f.thread = inner.exits[:i], x.thread
				x.cleanup()
			}
		}
		f.surroundings = inner
		value()
	}
	if !target.to.returns {
		f.goTo(target, e.Label.Name)
	}
}

// saved evaluates e now, and gives what delivers its value later.
func (f *function) saved(e *ir.Expr, to destination) (deliver func()) {
	if to.typ == nil || e.Type.Never() || e.Type.Void() {
		f.into(e, discarded)
		return func() {}
	}
	result := f.variable("result", f.goType(to.typ))
	f.into(e, assignTo(result, to.typ))
	return func() { f.deliver(operand{code: result.read()}, to) }
}

func (f *function) finally(e *ir.Expr, to destination) {
	x := &exit{cleanup: func() { f.into(e.Args[1], discarded) }}
	var deliver func()
	f.inside(x, func() { deliver = f.saved(e.Args[0], to) })
	if !e.Type.Never() {
		x.cleanup()
		deliver()
	}
}

func (f *function) try(e *ir.Expr, to destination) {
	caught, done := &exit{halt: f.variable("halt", jen.Op("*").Add(rt("Halt")))}, &exit{}
	f.locals[e.Var] = caught.halt
	f.emit(jen.Block(f.block(func() {
		f.inside(caught, func() { f.into(e.Args[0], to) })
		if caught.name != "" && !to.returns && !e.Args[0].Type.Never() {
			f.goTo(done, "done")
		}
	})...))
	if f.arriveAt(caught); caught.name != "" {
		f.emit(jen.Block(f.block(func() { f.into(e.Args[1], to) })...))
	}
	f.arriveAt(done)
}

// throw sends a halt to the nearest try, or out of the function.
func (f *function) throw(halt jen.Code, site *ir.Site) {
	if site = cmp.Or(site, f.callSite); site != nil {
		halt = jen.Add(halt).Dot("At").Call(f.site(site))
	}
	for _, x := range slices.Backward(f.exits) {
		if x.onHalt {
			x.cleanup()
		}
		if x.halt != nil {
			f.emit(jen.Id(x.halt.name).Op("=").Add(halt))
			f.goTo(x, "caught")
			return
		}
	}
	f.emit(jen.Return(f.zero(f.result), halt))
}

func (f *function) throwing(site *ir.Site) []jen.Code {
	return f.block(func() { f.throw(jen.Id("h"), site) })
}

// check writes a call that gives only a halt.
func (f *function) check(call jen.Code, site *ir.Site) {
	f.emit(jen.If(jen.Id("h").Op(":=").Add(call), jen.Id("h").Op("!=").Nil()).Block(f.throwing(site)...))
}
