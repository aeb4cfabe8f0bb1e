package ir

import (
	"fmt"
	"strconv"
	"strings"
)

// Print shows a program in whichever form it has. The text is for people and for tests.
func Print(program *Program) string {
	p := &printer{functions: distinct[any]{}}
	if program.Form == Lowered {
		for _, fn := range program.Functions {
			p.lowered(fn)
		}
	}
	for _, in := range program.Instances {
		p.begin(p.instance(in) + "(" + joined(in.Params, p.declared) + ") " + joined(in.Results, (*Type).Detail))
		p.block(in.Body)
	}
	return strings.TrimPrefix(p.String(), "\n")
}

type printer struct {
	strings.Builder
	indent            int
	functions, locals distinct[any]
	typed             map[*Var]bool // those whose type has been shown
}

// distinct numbers the things that have the same name.
type distinct[T comparable] map[string][]T

func (d distinct[T]) name(thing T, name string) string {
	for i, other := range d[name] {
		if other == thing && i == 0 {
			return name
		} else if other == thing {
			return name + "." + strconv.Itoa(i+1)
		}
	}
	d[name] = append(d[name], thing)
	return d.name(thing, name)
}

func (p *printer) line(parts ...string) {
	p.WriteString(strings.Repeat("  ", p.indent) + strings.Join(parts, " ") + "\n")
}

func (p *printer) begin(header string) {
	p.WriteString("\n")
	p.line("func", strings.TrimSpace(header))
}

func (p *printer) lowered(fn *Function) {
	p.locals, p.typed = distinct[any]{}, map[*Var]bool{}
	p.begin(p.functions.name(fn, fn.Name) + "(" + joined(fn.Receivers(), p.variable) + ")")
	for _, input := range fn.Inputs {
		if check := fn.Checks[input]; check != nil {
			p.line("  check", p.variable(input))
			p.indent++
			p.block(check)
			p.indent--
		}
	}
	p.block(fn.Body)
}

// instance names an instance, and starts afresh on the names of locals if it is the one being printed.
func (p *printer) instance(in *Instance) string {
	p.locals, p.typed = distinct[any]{}, map[*Var]bool{}
	return p.callee(in)
}

func (p *printer) callee(in *Instance) string {
	if in.IsDynamic() {
		return p.functions.name(in, in.Func.Name+"_dynamic")
	}
	return p.functions.name(in, in.Func.Name)
}

func (p *printer) variable(v *Var) string {
	switch {
	case v == nil:
		return "_"
	case v.Frame != nil:
		return v.Frame.Name + "/" + v.Name
	}
	return p.locals.name(v, v.Name)
}

// declared shows a variable's type where it is first written.
func (p *printer) declared(v *Var) string {
	if v == nil || v.Type == nil || p.typed[v] {
		return p.variable(v)
	}
	p.typed[v] = true
	return p.variable(v) + ": " + v.Type.Detail()
}

func (p *printer) block(e *Expr) {
	p.indent++
	p.step(e)
	p.indent--
}

// isInline tells whether a node fits on a line, as it does if it has no body.
func isInline(e *Expr) bool {
	return !e.Contains(func(part *Expr) bool {
		switch part.Op {
		case OpSeq:
			return len(part.Args) > 0
		case OpIf, OpLabel, OpLoop, OpEach, OpTry, OpLambda, OpFrame, OpCollect, OpFinally, OpWithThread, OpLet, OpCount, OpChunks:
			return true
		}
		return false
	})
}

// step writes a node on lines of its own. Arguments that do not fit on its line follow, indented.
func (p *printer) step(e *Expr) {
	if e.Op == OpSeq || e.Op == OpFrame && len(e.Frame.Vars) == 0 {
		for _, arg := range e.Args {
			p.step(arg)
		}
		return
	}
	if isInline(e) {
		p.line(p.inline(e))
		return
	}
	bodies := map[Op][]string{OpIf: {"then", "else"}, OpTry: {"do", "catch"}, OpFinally: {"do", "then"}, OpLet: {"in"}}[e.Op]
	operands := len(e.Args) - len(bodies)
	if bodies == nil && (e.Op.IsLoop() || e.Op == OpLabel || e.Op == OpLambda || e.Op == OpFrame || e.Op == OpCollect || e.Op == OpWithThread) {
		bodies, operands = []string{"do"}, operands-1
	}
	simple := !(&Expr{Op: OpTuple, Args: e.Args[:operands]}).Contains(func(part *Expr) bool { return !isInline(part) })
	if simple {
		p.line(strings.TrimSpace(p.head(e) + " " + joined(e.Args[:operands], p.inline)))
	} else {
		p.line(p.head(e))
		for _, operand := range e.Args[:operands] {
			if operand.Op == OpSeq && len(operand.Args) > 0 {
				p.line("  seq")
				p.indent++
				p.block(operand)
				p.indent--
			} else {
				p.block(operand)
			}
		}
	}
	for i, word := range bodies {
		if body := e.Args[operands+i]; i == 0 && simple || body.Op != OpSeq || len(body.Args) > 0 {
			if i > 0 || !simple {
				p.line(word)
			}
			p.block(body)
		}
	}
}

func (p *printer) inline(e *Expr) string {
	head, args := p.head(e), joined(e.Args, p.inline)
	switch e.Op {
	case OpConst, OpGet, OpCode, OpSite, OpShape, OpLine, OpDeclare, OpUnreachable, OpFeature:
		return head
	case OpSeq:
		return "nothing"
	case OpNarrow, OpNote:
		return args
	case OpOperator:
		if len(e.Args) == 1 {
			return head + args
		}
		return "(" + p.inline(e.Args[0]) + " " + head + " " + p.inline(e.Args[1]) + ")"
	case OpIs:
		return "(" + args + " " + head + ")"
	case OpSlot, OpLoad:
		return args + head
	case OpSet, OpAssign, OpStore, OpJump, OpReturn, OpThrow, OpEmit, OpStep, OpEnter:
		if e.Catch != nil && e.MayHalt() {
			args += " else " + p.locals.name(e.Catch, e.Catch.Name)
		}
		return strings.TrimSpace(head + " " + args)
	}
	return head + "(" + args + ")"
}

// head shows all of a node but its arguments.
func (p *printer) head(e *Expr) string {
	switch e.Op {
	case OpConst:
		return e.Literal.String()
	case OpGet:
		return p.variable(e.Var)
	case OpSite, OpLine:
		line, _ := e.Site.File.Position(e.Site.Span.Start)
		return fmt.Sprintf("%s %d", e.Op, line)
	case OpShape, OpRecord:
		return e.Op.String() + "[" + joined(e.Keys, Literal.String) + "]"
	case OpIs:
		if e.Kinds == 0 {
			return "is proven " + e.Type.String()
		}
		return "is " + OfKinds(e.Kinds).String()
	case OpOperator:
		return string(e.Operator)
	case OpPrim:
		return strings.TrimPrefix(e.Prim.Go, ".")
	case OpSlot:
		if whole := e.Args[0].Type; whole.Kinds == Dict {
			return "." + whole.Fields[e.Index].Name
		}
		return "." + strconv.Itoa(e.Index)
	case OpLoad:
		return "." + e.Var.Name
	case OpClosure, OpCode:
		return e.Op.String() + " " + e.Func.Name
	case OpDirect:
		if e.Instance == nil {
			return "$" + e.Func.Name
		}
		return "$" + p.callee(e.Instance)
	case OpSet:
		return p.declared(e.Var) + " ="
	case OpAssign:
		if len(e.Vars) == 0 {
			return ""
		}
		return joined(e.Vars, p.declared) + " ="
	case OpFrame, OpNewFrame, OpFrameOf:
		return e.Op.String() + " " + e.Frame.Name
	case OpFeature:
		return strconv.FormatBool(*e.Only)
	}
	words := []string{e.Op.String()}
	if e.Label != nil {
		words = append(words, p.locals.name(e.Label, e.Label.Name))
	}
	for _, v := range append([]*Var{e.Var}, e.Vars...) {
		if v != nil {
			words = append(words, "<"+p.declared(v)+">")
		}
	}
	if e.Polls {
		words = append(words, "polling")
	}
	return strings.Join(words, " ")
}
