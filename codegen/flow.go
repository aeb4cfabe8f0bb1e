package codegen

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// target is where jumps to a label go.
type target struct {
	// A jump can be a break of one loop, or a continue of another. Any other is a goto to name.
	breaks, continues *loop
	name              string
}

// ending is the labels, and the step of a loop, that end where a statement does.
type ending struct {
	labels []*target
	step   *loop
}

// handler is an OpTry. If only one statement can halt to it, it is written right there.
type handler struct {
	try          *ir.Expr
	caught, done target
}

func (f *function) flow(s *ir.Expr, ends *ending) {
	switch s.Op {
	case ir.OpIf:
		f.branch(s, ends)
	case ir.OpLabel:
		f.labelled(s, ends)
	case ir.OpJump:
		f.jump(f.targets[s.Label], s.Label.Name)
	case ir.OpTry:
		f.try(s)
	case ir.OpThrow:
		f.throw(s, f.plain(s.Args[0]))
	case ir.OpUnreachable:
		f.throw(s, operand{code: rt("Unreachable").Call()})
	default:
		f.repeat(s, ends)
	}
}

// branch writes no else after an arm that leaves.
func (f *function) branch(s *ir.Expr, ends *ending) {
	condition, yes, no := f.header(s.Args[0], ir.Flag), s.Args[1], s.Args[2]
	if len(yes.Args) == 0 || no.Type.Never() && (!yes.Type.Never() || len(no.Args) < len(yes.Args)) {
		condition, yes, no = negated(condition), no, yes
	}
	if yes.Type.Never() || len(no.Args) == 0 {
		inner := ends
		if len(no.Args) > 0 {
			inner = nil
		}
		f.out = append(f.out, line{code: jen.If(condition.code).Block(f.arm(yes, inner)...), isIf: true})
		f.statements(no, ends)
		return
	}
	code := jen.If(condition.code).Block(f.arm(yes, ends)...).Else()
	f.nested(func() {
		other := f.lines(func() { f.statements(no, ends) })
		if bare := slices.DeleteFunc(slices.Clone(other), func(l line) bool { return l.isComment }); len(bare) == 1 && bare[0].isIf && !f.program.Unoptimized {
			code.Add(bare[0].code)
		} else {
			code.Block(codesOf(other)...)
		}
	})
	f.out = append(f.out, line{code: code, isIf: true})
}

// arm leaves out the line directive of one that only halts or jumps.
func (f *function) arm(block *ir.Expr, ends *ending) []jen.Code {
	return f.braced(func() {
		if len(block.Args) == 1 && (block.Args[0].Op == ir.OpThrow || block.Args[0].Op == ir.OpJump) && f.declaredAt[block.Args[0]] == nil {
			f.flow(block.Args[0], ends)
		} else {
			f.statements(block, ends)
		}
	})
}

func (f *function) labelled(s *ir.Expr, ends *ending) {
	to, inner := &target{}, ending{}
	if ends != nil {
		inner, to.continues = *ends, ends.step
	}
	f.targets[s.Label], inner.labels = to, append(slices.Clip(inner.labels), to)
	f.enclose(to, func() { f.statements(s.Args[0], &inner) })
	f.arrive(to)
}

// enclose puts braces around what has a goto out of it, since a goto may pass no declaration.
func (f *function) enclose(to *target, write func()) {
	hasHalt := f.hasHalt
	if body := f.lines(write); to.name == "" {
		f.out = append(f.out, body...)
	} else {
		f.hasHalt = hasHalt
		f.emit(jen.Block(codesOf(body)...))
	}
}

func (f *function) arrive(at *target) {
	if at.name != "" {
		f.emit(jen.Id(at.name).Op(":"))
	}
}

func (f *function) jump(to *target, name string) {
	switch {
	case f.loop.isIn(to.breaks):
		f.emit(jen.Break().Add(f.loopLabel(to.breaks)))
	case f.loop.isIn(to.continues):
		f.emit(jen.Continue().Add(f.loopLabel(to.continues)))
	default:
		if to.name == "" {
			to.name = f.labels.fresh(f.localName(name))
		}
		f.emit(jen.Goto().Id(to.name))
	}
}

func (f *function) try(s *ir.Expr) {
	h := &handler{try: s}
	f.handlers[s.Label] = h
	if f.Halts[s.Label] == 1 {
		f.enclose(&h.done, func() { f.statements(s.Args[0], nil) })
		f.arrive(&h.done)
		return
	}
	if s.Var != nil {
		f.emit(jen.Var().Add(f.define(s.Var), haltType()))
	}
	f.emit(jen.Block(f.braced(func() {
		f.statements(s.Args[0], nil)
		if !s.Args[0].Type.Never() {
			f.jump(&h.done, "done")
		}
	})...))
	f.arrive(&h.caught)
	f.enclose(&h.done, func() { f.statements(s.Args[1], nil) })
	f.arrive(&h.done)
}

// throw sends the halt of a statement to its handler, or out of the function.
func (f *function) throw(s *ir.Expr, halt operand) {
	if site := s.HaltSite(); site != nil && s.Op == ir.OpThrow && s.Catch != nil {
		halt = halt.method("At", f.kept(site))
	} else if site != nil {
		source, line, column := f.place(site)
		halt = halt.method("In", jen.Op("&").Id(source), line, column)
	}
	h := f.handlers[s.Catch]
	if h == nil {
		var values []jen.Code
		for _, result := range f.results {
			values = append(values, f.zero(result))
		}
		f.emit(jen.Return(append(values, halt.code)...))
		return
	}
	inPlace := f.Halts[s.Catch] == 1
	if h.try.Var != nil || s.Op == ir.OpThrow {
		names, op := f.leftSide([]*ir.Var{h.try.Var}, inPlace && h.try.Var != nil)
		f.emit(jen.Add(names[0]).Op(op).Add(halt.code))
	}
	if !inPlace {
		f.jump(&h.caught, "caught")
		return
	}
	f.statements(h.try.Args[1], nil)
	if !h.try.Args[1].Type.Never() {
		f.jump(&h.done, "done")
	}
}

func (f *function) throwing(s *ir.Expr) []jen.Code {
	return f.braced(func() { f.throw(s, operand{code: jen.Id("h")}) })
}
