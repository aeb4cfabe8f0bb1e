package ir

import "slices"

// Block is a sequence of statements. Blocks among them are spliced in, and what cannot be reached is dropped.
func Block(statements ...*Expr) *Expr {
	kept := make([]*Expr, 0, len(statements))
	for _, s := range statements {
		if s.Op == OpSeq {
			kept = append(kept, s.Args...)
		} else {
			kept = append(kept, s)
		}
		if s.Type.Never() {
			return Retyped(Nothing, NeverType, kept...)
		}
	}
	return Retyped(Nothing, VoidType, kept...)
}

// Statement is a copy of a statement with new arguments. Its Type is NeverType if it does not go on to the next one.
func Statement(form *Expr, args ...*Expr) *Expr {
	leaves := false
	switch form.Op {
	case OpSeq:
		return Block(args...)
	case OpJump, OpReturn, OpThrow, OpUnreachable, OpLoop:
		leaves = true
	case OpIf:
		leaves = args[1].Type.Never() && args[2].Type.Never()
	case OpTry:
		leaves = args[0].Type.Never() && args[1].Type.Never()
	case OpLabel:
		leaves = args[0].Type.Never() && !args[0].JumpsTo(form.Label)
	}
	if leaves {
		return Retyped(form, NeverType, args...)
	}
	return Retyped(form, VoidType, args...)
}

// JumpsTo tells whether e has a jump to a label.
func (e *Expr) JumpsTo(label *Label) bool {
	return e.Contains(func(part *Expr) bool { return part.Op == OpJump && part.Label == label })
}

// Operands gives the arguments of a statement that are values, and Blocks those that are blocks.
func (e *Expr) Operands() []*Expr { return e.Args[:len(e.Args)-len(e.Blocks())] }

// Blocks gives the arguments of a statement that are blocks. They come last.
func (e *Expr) Blocks() []*Expr {
	if i := slices.IndexFunc(e.Args, func(arg *Expr) bool { return arg.Op == OpSeq }); i >= 0 {
		return e.Args[i:]
	}
	return nil
}

// Invocation gives the call that a statement is there to make, or nil if it is no OpAssign or has only pure values.
func (e *Expr) Invocation() *Expr {
	if e.Op == OpAssign && !e.Args[0].Pure() {
		return e.Args[0]
	}
	return nil
}

// MayHalt tells whether a statement can halt, apart from the statements in it.
func (e *Expr) MayHalt() bool {
	if call := e.Invocation(); call != nil {
		e = call
	}
	return e.OwnEffects()&Halts != 0
}

// Written lists the local variables that a statement writes, or gives to a lambda that it makes.
func (e *Expr) Written() []*Var {
	written := e.Vars
	switch e.Op {
	case OpAssign:
		if e.Args[0].Op == OpLambda {
			written = slices.Concat(written, e.Args[0].Vars)
		}
	case OpDeclare, OpEach, OpCount, OpChunks, OpStep, OpTry, OpEnter:
		written = []*Var{e.Var}
	}
	if slices.Contains(written, nil) {
		return slices.DeleteFunc(slices.Clone(written), func(v *Var) bool { return v == nil })
	}
	return written
}

// Results gives the types of what a call gives, apart from its halt.
func (e *Expr) Results() []*Type {
	switch {
	case e.Op == OpDirect:
		return e.Instance.Results
	case e.Prim.Result.Void():
		return nil
	}
	return []*Type{e.Prim.Result}
}

// Assign is the statement that writes one variable.
func Assign(v *Var, value *Expr) *Expr { return Statement(&Expr{Op: OpAssign, Vars: []*Var{v}}, value) }

// Nested gives the blocks in a statement, and the body of a lambda that it makes.
func (e *Expr) Nested() []*Expr {
	if e.Op == OpAssign && e.Args[0].Op == OpLambda {
		return e.Args[0].Args
	}
	return e.Blocks()
}

// EachStatement visits the statements of a block, each before those that are nested in it.
func (e *Expr) EachStatement(visit func(*Expr)) {
	for _, s := range e.Args {
		visit(s)
		for _, block := range s.Nested() {
			block.EachStatement(visit)
		}
	}
}

// EachRead visits the variables that a statement reads, apart from the statements in it.
func (e *Expr) EachRead(visit func(*Var)) {
	if e.Op == OpStep {
		visit(e.Var)
	}
	for _, operand := range e.Operands() {
		if operand.Op != OpLambda {
			operand.Visit(func(part *Expr) {
				if part.Op == OpGet {
					visit(part.Var)
				}
			})
		}
	}
}

// HaltSite is where the halt of a statement is placed, or nil.
func (e *Expr) HaltSite() *Site {
	if call := e.Invocation(); call != nil {
		return call.Site
	}
	return e.Site
}
