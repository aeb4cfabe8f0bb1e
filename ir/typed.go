package ir

import "strings"

// The constructors of typed expressions. They keep three invariants that codegen relies on:
// Effects covers everything underneath, nothing follows an expression that never ends, and no
// operand is such an expression.

var (
	typedNothing = &Expr{Op: OpSeq, Type: voidType}
	unreachable  = &Expr{Op: OpUnreachable, Type: neverType, Effects: Halts}
	typedUnset   = typedConstant(NoValue{})
)

func typedConstant(value any) *Expr {
	e := &Expr{Op: OpConst, Value: value, Constant: true, Type: otherType}
	switch v := value.(type) {
	case float64:
		e.Type, e.Value = numberType, v+0 // no script can tell -0 from 0
	case bool:
		e.Type = boolType
	case string:
		e.Type = stringType
	case AtomName:
		e.Type = ofKinds(Atom)
	case NoValue:
		e.Type = ofKinds(Unset)
	}
	return e
}

// typed is a copy of a form with new arguments and a type.
func typed(form *Expr, t *Type, args ...*Expr) *Expr {
	e := *form
	e.Type, e.Args, e.only, e.doubt = t, args, nil, nil
	e.Effects = ownEffects(&e)
	e.Constant = mayBeConstant(&e)
	for i, arg := range args {
		effects := arg.Effects
		if e.Op == OpTry && i == 0 {
			effects &^= Halts
		}
		if e.Op != OpLambda {
			e.Effects |= effects
		}
		e.Constant = e.Constant && arg.Constant
	}
	return &e
}

func ownEffects(e *Expr) Effects {
	switch e.Op {
	case OpGet:
		if e.Var.Mutable {
			return unstable
		}
	case OpSet, OpDeclare, OpJump, OpLoop:
		return acts
	case OpEmit:
		if len(e.Args) > 0 {
			return acts | Halts
		}
		return acts
	case OpStep, OpDirect, OpFan:
		return acts | Halts
	case OpThrow:
		return Halts
	case OpEach:
		if source := e.Args[0].Type; source.Kinds != List && source.Kinds != String && !source.IsSpan() {
			return acts | Halts | Calls
		}
		return acts
	case OpPrim:
		if strings.HasPrefix(e.Prim.Go, "t.") {
			return e.Prim.Effects | Threaded
		}
		return e.Prim.Effects
	}
	return 0
}

func mayBeConstant(e *Expr) bool {
	if e.Op == OpPrim {
		return e.Effects&^Halts == 0 && (e.Type.Kinds != 0 || e.Type.Go == "Pattern")
	}
	return e.Op == OpRecord || e.Op == OpNarrow
}

// IsSpan tells whether Go holds the value as an rt.Span.
func (t *Type) IsSpan() bool { return t.Unboxed && t.Kinds == Iterator }

func typedSeq(steps ...*Expr) *Expr {
	kept := make([]*Expr, 0, len(steps))
	for i, step := range steps {
		if i == len(steps)-1 || !step.Pure() || step.Op == OpLine || step.Op == OpSeq && len(step.Args) > 0 {
			kept = append(kept, step)
		}
		if step.Type.Never() {
			break
		}
	}
	switch len(kept) {
	case 0:
		return typedNothing
	case 1:
		return kept[0]
	}
	return typed(typedNothing, kept[len(kept)-1].Type, kept...)
}

// split parts an expression into the steps before its value, and its value.
func split(e *Expr) (before []*Expr, value *Expr) {
	for e.Op == OpSeq && len(e.Args) > 0 {
		last := len(e.Args) - 1
		before, e = append(before, e.Args[:last]...), e.Args[last]
	}
	return before, e
}

// onValue applies an operation to the value of x, after x's steps.
func onValue(x *Expr, apply func(value *Expr) *Expr) *Expr {
	if x.Type.Never() {
		return x
	}
	before, value := split(x)
	return typedSeq(append(before, apply(value))...)
}

func typedNarrow(x *Expr, shown *Type) *Expr {
	return onValue(x, func(x *Expr) *Expr {
		t := meet(x.Type, shown)
		switch {
		case t.Never():
			return typedSeq(x, unreachable)
		case t.same(x.Type):
			return x
		case x.Op == OpNarrow:
			x = x.Args[0]
		}
		return typed(&Expr{Op: OpNarrow}, t, x)
	})
}

func typedIf(condition, yes, no *Expr) *Expr {
	return typed(&Expr{Op: OpIf}, join(yes.Type, no.Type), condition, yes, no)
}

func typedNot(x *Expr) *Expr {
	if value, ok := x.Value.(bool); ok && x.Op == OpConst {
		return typedConstant(!value)
	}
	if x.Op == OpOperator && x.Value == "!" {
		return x.Args[0]
	}
	return typed(operator("!"), boolType, x)
}

func typedSet(v *Var, value *Expr) *Expr { return typed(set(v, nil), voidType, value) }

func typedDeclare(v *Var) *Expr { return typed(&Expr{Op: OpDeclare, Var: v}, voidType) }

func typedPrim(p *Prim, site *Site, args ...*Expr) *Expr {
	return typed(&Expr{Op: OpPrim, Prim: p, Site: site}, p.Result, args...)
}

func typedThrow(halt *Prim, site *Site, args ...*Expr) *Expr {
	return typed(&Expr{Op: OpThrow, Site: site}, neverType, typedPrim(halt, site, args...))
}

// callsBuiltin tells whether e is a call of the built-in function or method of that name.
func (e *Expr) callsBuiltin(name string) bool {
	return e.Op == OpPrim && e.Prim.Host == nil && e.Prim.builtin != nil && e.Prim.builtin.Name == name
}

func unnarrowed(e *Expr) *Expr {
	if e.Op == OpNarrow {
		return e.Args[0]
	}
	return e
}

// variableOf gives the immutable variable that e merely reads, or nil.
func variableOf(e *Expr) *Var {
	if e = unnarrowed(e); e.Op == OpGet && !e.Var.Mutable {
		return e.Var
	}
	return nil
}

// sink gives body with value in place of its only read of v, or nil if that would not be the same.
func sink(v *Var, value, body *Expr) *Expr {
	const mostNodes = 80
	nodes, reads := 0, 0
	body.Walk(func(e *Expr) bool {
		if nodes++; e.Op == OpGet && e.Var == v {
			reads++
		}
		return nodes <= mostNodes
	})
	if nodes > mostNodes || reads != 1 {
		return nil
	}
	return substitute(body, v, value)
}

func substitute(e *Expr, v *Var, value *Expr) *Expr {
	if e.Op == OpGet && e.Var == v {
		return value
	}
	for i, arg := range e.Args {
		switch e.Op {
		case OpLoop, OpLambda, OpEach, OpFan, OpTry, OpWithThread, OpFinally, OpFrame:
			return nil
		case OpIf:
			if i > 0 && value.Effects != 0 {
				return nil
			}
		}
		if replaced := substitute(arg, v, value); replaced != nil {
			args := append([]*Expr(nil), e.Args...)
			args[i] = replaced
			return typed(e, e.Type, args...)
		}
		if value.Effects != 0 && arg.Effects != 0 || arg.Op == OpLine {
			return nil
		}
	}
	return nil
}
