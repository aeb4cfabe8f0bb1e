package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Verify checks the rules of a program's form, and describes each that is broken. A failure is a
// bug in the pass that ran last.
func Verify(program *Program) error {
	var all []error
	check := func(name string, in *Instance, params []*Var, body *Expr) {
		v := &verifier{program: program, in: in, written: map[*Var]bool{}}
		for _, param := range params {
			v.written[param] = true
		}
		v.node(body)
		if program.Form == Statements {
			v.statement(body)
			v.require(body.Type.Never(), body, "the function can run off its end")
		}
		for _, problem := range v.problems {
			all = append(all, fmt.Errorf("in %s: %s", name, problem))
		}
	}
	if program.Form == Lowered {
		for _, fn := range program.Functions {
			check(fn.Name, nil, fn.Receivers(), fn.Body)
		}
	}
	for _, in := range program.Instances {
		check(in.Func.Name, in, in.Params, in.Body)
	}
	return errors.Join(all...)
}

type verifier struct {
	program  *Program
	in       *Instance
	written  map[*Var]bool
	labels   []*Label // those around the node, in its own Go function
	inLambda bool
	problems []string
}

func (v *verifier) require(holds bool, e *Expr, rule string) bool {
	if !holds {
		v.problems = append(v.problems, e.Op.String()+": "+rule)
	}
	return holds
}

func (v *verifier) allows(op Op) bool {
	switch form := v.program.Form; {
	case op >= OpAssign:
		return form == Statements
	case op >= OpLet:
		return form == Lowered
	case op >= OpSet:
		return form != Statements
	}
	return true
}

// node checks what holds in every form, in the order that the code runs.
func (v *verifier) node(e *Expr) {
	bounds := opTable[e.Op]
	if !v.require(v.allows(e.Op), e, "does not belong in this form") ||
		!v.require(len(e.Args) >= bounds.least && (len(e.Args) <= bounds.most || bounds.most == anyCount), e, "has a wrong number of arguments") {
		return
	}
	labels, inLambda := v.labels, v.inLambda
	switch {
	case e.Op == OpLambda:
		v.labels, v.inLambda = nil, true
	case e.Op == OpLabel || e.Op == OpTry:
		v.labels = append(slices.Clip(labels), e.Label)
	case e.Op == OpJump:
		v.require(slices.Contains(labels, e.Label), e, "leaves a label that it is not in")
	case e.Op == OpGet && e.Var.Frame == nil && v.program.Form != Lowered:
		v.require(v.written[e.Var], e, e.Var.Name+" is read before anything writes it")
	case e.Op == OpReturn && !inLambda:
		v.require(len(e.Args) == len(v.in.Results), e, "does not give as many values as the function has results")
	}
	if e.Op != OpSet && e.Op != OpAssign {
		v.write(e)
	}
	for _, arg := range e.Args {
		v.node(arg)
	}
	v.write(e)
	v.labels, v.inLambda = labels, inLambda
	if e.Catch != nil {
		v.require(slices.Contains(labels, e.Catch), e, "halts to a try that it is not in")
	}
	if v.program.Form != Lowered && v.require(e.Type != nil, e, "has no type") {
		v.typed(e)
	}
}

func (v *verifier) write(e *Expr) {
	if e.Op == OpGet || e.Op == OpEmit {
		return
	}
	for _, target := range append([]*Var{e.Var}, e.Vars...) {
		v.written[target] = true
	}
}

func (v *verifier) typed(e *Expr) {
	again := Retyped(e, e.Type, e.Args...)
	v.require(again.Effects&^Unstable&^e.Effects == 0, e, "has effects that it does not list")
	v.require(again.Constant || !e.Constant, e, "is marked as constant, but is not")
	switch e.Op {
	case OpSeq:
		for _, step := range e.Args[:max(len(e.Args)-1, 0)] {
			v.require(!step.Type.Never(), e, "has a step after one that never ends")
		}
	case OpPrim:
		count := len(e.Args)
		if v.program.Form == Statements && e.Prim.Effects&Threaded != 0 {
			count--
		}
		v.require(count == len(e.Prim.Params) || e.Prim.Variadic && count >= len(e.Prim.Params)-1, e, e.Prim.Go+" has a wrong number of arguments")
		if e.Prim.Go == "helper.unbox" && len(e.Args) == 1 && e.Args[0].Type != AnyType {
			v.require(e.Type.canHold(e.Args[0].Type), e, "unboxes a "+e.Args[0].Type.String()+" as "+e.Type.Go)
		}
	case OpDirect:
		extra := len(e.Args) - len(e.Instance.Params)
		v.require(extra == 0 || extra == 1 && v.program.Form == Typed, e, "has a wrong number of arguments")
		v.require(slices.Contains(v.program.Instances, e.Instance), e, "calls an instance that the program lacks")
	case OpRecord:
		v.require(len(e.Keys) == len(e.Args), e, "has not as many keys as values")
	case OpSlot:
		v.require(e.Index < len(e.Args[0].Type.Slots()), e, "reads a part that the type does not have")
	case OpNarrow:
		v.require(e.Type.Go == "" && e.Args[0].Type.Go == "", e, "is of what is no value of rill")
	case OpSet:
		v.fits(e, e.Var, e.Args[0].Type)
	case OpAssign:
		if e.Invocation() == nil && v.require(len(e.Vars) == len(e.Args), e, "has not as many variables as values") {
			for i, value := range e.Args {
				v.fits(e, e.Vars[i], value.Type)
			}
		} else if call := e.Invocation(); call != nil {
			for i, result := range call.Results() {
				taken := i < len(e.Vars) && e.Vars[i] != nil
				v.require(!taken || e.Vars[i].Type.Layout() == result.Layout(), e, "holds a result in another way than the call gives it")
			}
		}
	}
}

// fits checks that a variable is not held in a way that would lose a part of its value.
func (v *verifier) fits(e *Expr, target *Var, value *Type) {
	if v.require(target.Type != nil, e, target.Name+" has no type") && target.Type.Layout() == Int {
		v.require(value.Layout() == Int && (value.Numbers.Exact() || !target.Type.Numbers.Exact()), e, target.Name+" is too narrow for its value")
	}
}

// statement checks that control flow stands only in blocks, and calls only in statements of their own.
func (v *verifier) statement(s *Expr) {
	operands := s.Operands()
	if call := s.Invocation(); call != nil {
		v.require(len(s.Args) == 1 && (call.Op == OpPrim || call.Op == OpDirect), s, "has an effect in what is no call")
		operands = call.Args
	}
	if s.Op == OpSeq {
		for _, inner := range s.Args {
			v.require(inner.Op != OpSeq && (inner.Type.Void() || inner.Type.Never()), inner, "is no statement")
			v.statement(inner)
		}
		return
	}
	for _, operand := range operands {
		if operand.Op == OpLambda {
			v.statement(operand.Last())
			v.require(operand.Last().Type.Never(), operand, "can run off its end")
		} else {
			v.require(operand.Pure() && isInline(operand), operand, "is no plain value, yet is an operand of "+s.Op.String())
		}
	}
	for _, block := range s.Blocks() {
		v.statement(block)
	}
}
