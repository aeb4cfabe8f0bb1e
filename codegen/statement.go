package codegen

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// statements writes a block without its braces. Ends is what ends where the block does.
func (f *function) statements(block *ir.Expr, ends *ending) {
	for i, s := range block.Args {
		if i == len(block.Args)-1 {
			f.statement(s, ends)
		} else {
			f.statement(s, nil)
		}
	}
}

func (f *function) statement(s *ir.Expr, ends *ending) {
	// A variable is declared by its first write if it can be.
	fresh := f.declaredAt[s]
	defines := s.Defines(fresh)
	if !defines {
		for _, v := range fresh {
			f.emit(jen.Var().Add(f.define(v), f.goType(v.Type)))
		}
	}
	if s.Op != ir.OpLabel && s.Op != ir.OpTry {
		f.locate(s)
	}
	switch s.Op {
	case ir.OpAssign:
		if call := s.Invocation(); call != nil {
			f.invoke(s, call, defines)
		} else {
			f.assign(s, defines)
		}
	case ir.OpDeclare:
		if defines {
			f.emit(jen.Var().Add(f.define(s.Var), f.goType(s.Var.Type)))
		} else {
			f.emit(f.variable(s.Var).Op("=").Add(f.zero(s.Var.Type)))
		}
	case ir.OpStore:
		f.emit(f.field(s.Args[0], s.Var).Op("=").Add(f.as(s.Args[1], s.Var.Type.Layout()).code))
	case ir.OpEnter:
		f.enter(s, defines)
	case ir.OpReturn:
		values := make([]jen.Code, len(s.Args))
		for i, value := range s.Args {
			values[i] = f.as(value, f.results[i].Layout()).code
		}
		f.emit(jen.Return(append(values, jen.Nil())...))
	default:
		f.flow(s, ends)
	}
}

// leftSide gives the left side of an assignment, and its operator.
func (f *function) leftSide(vars []*ir.Var, defines bool) (names []jen.Code, op string) {
	for _, v := range vars {
		if defines && v != nil {
			f.define(v)
		}
		names = append(names, f.variable(v))
	}
	if defines {
		return names, ":="
	}
	return names, "="
}

func (f *function) assign(s *ir.Expr, defines bool) {
	if sum := s.Args[0]; len(s.Args) == 1 && sum.Operator == "+" && sum.Args[0].Op == ir.OpGet && sum.Args[0].Var == s.Vars[0] &&
		sum.Args[1].Literal == ir.NumberOf(1) && sum.Type.Layout() == s.Vars[0].Type.Layout() {
		f.emit(f.variable(s.Vars[0]).Op("++"))
		return
	}
	values := make([]jen.Code, len(s.Args))
	for i, arg := range s.Args {
		t := s.Vars[i].Type
		value := f.as(arg, t.Layout())
		values[i] = value.code
		if defines && (value.isLiteral || arg.Literal.Kind == ir.GoNil) {
			values[i] = f.typed(value, t)
		}
	}
	names, op := f.leftSide(s.Vars, defines)
	f.emit(jen.List(names...).Op(op).List(values...))
}

// typed gives a literal the type of a variable that it declares.
func (f *function) typed(literal operand, t *ir.Type) jen.Code {
	if t.Layout() == ir.Native {
		return jen.Parens(f.goType(t)).Call(literal.code)
	}
	return f.goType(t).Call(literal.code)
}

func (f *function) invoke(s, call *ir.Expr, defines bool) {
	code := f.call(call)
	vars := append(slices.Clone(s.Vars), make([]*ir.Var, len(call.Results())-len(s.Vars))...)
	isUsed := slices.ContainsFunc(vars, func(v *ir.Var) bool { return v != nil })
	names, op := f.leftSide(vars, defines)
	failed := jen.Id("h").Op("!=").Nil()
	switch {
	case !s.MayHalt() && !isUsed:
		f.emit(code)
	case !s.MayHalt():
		f.emit(jen.List(names...).Op(op).Add(code))
	case !isUsed:
		f.emit(jen.If(jen.List(append(names, jen.Id("h"))...).Op(":=").Add(code), failed).Block(f.throwing(s)...))
	case defines:
		f.hasHalt = true
		f.emit(jen.List(append(names, jen.Id("h"))...).Op(":=").Add(code))
		f.emit(jen.If(failed).Block(f.throwing(s)...))
	default:
		if !f.hasHalt {
			f.hasHalt = true
			f.emit(jen.Var().Id("h").Add(haltType()))
			f.locate(s)
		}
		f.emit(jen.If(jen.List(append(names, jen.Id("h"))...).Op("=").Add(code), failed).Block(f.throwing(s)...))
	}
}

// check writes a call that gives only a halt.
func (f *function) check(s *ir.Expr, call jen.Code) {
	f.emit(jen.If(jen.Id("h").Op(":=").Add(call), jen.Id("h").Op("!=").Nil()).Block(f.throwing(s)...))
}

// enter counts a call. One that is written out in place takes no stack, and its caller polls.
func (f *function) enter(s *ir.Expr, defines bool) {
	caller := s.Args[0].Variable()
	entered := f.variable(caller).Dot("Enter").Call()
	var start []jen.Code
	if slices.Contains(f.in.Params, caller) && f.Reads[caller] == 1 && defines && s == f.in.Body.Args[0] {
		f.names[s.Var] = f.names[caller]
		start = append(start, f.variable(caller).Op("=").Add(entered))
	} else {
		names, op := f.leftSide([]*ir.Var{s.Var}, defines)
		f.emit(jen.Add(names[0]).Op(op).Add(entered))
	}
	thread := func(method string) jen.Code { return f.variable(s.Var).Dot(method).Call() }
	if s.Polls {
		f.emit(jen.If(append(start, thread("Due"))...).Block(f.braced(func() { f.check(s, thread("PollSlow")) })...))
	} else {
		f.emit(jen.If(append(start, thread("TooDeep"))...).Block(f.braced(func() { f.throw(s, operand{code: thread("Descend")}) })...))
	}
}
