package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// This file has the helpers that the passes over statements share.

// withNested gives a copy of a statement in which change has been applied to each block, or to the body of its
// lambda.
func withNested(s *ir.Expr, change func(block *ir.Expr) *ir.Expr) *ir.Expr {
	nested := s.Nested()
	if len(nested) == 0 {
		return s
	}
	if s.Op == ir.OpAssign {
		lambda := s.Args[0]
		return ir.Statement(s, ir.Retyped(lambda, lambda.Type, change(lambda.Last())))
	}
	args := slices.Clone(s.Operands())
	for _, block := range nested {
		args = append(args, change(block))
	}
	return ir.Statement(s, args...)
}

// rewriteBlocks applies change to the statements of a block and of every block within it, inner ones first. Change
// gets a slice of its own, which it may modify.
func rewriteBlocks(block *ir.Expr, change func(statements []*ir.Expr) []*ir.Expr) *ir.Expr {
	statements := make([]*ir.Expr, len(block.Args))
	for i, s := range block.Args {
		statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr { return rewriteBlocks(inner, change) })
	}
	return ir.Block(change(statements)...)
}

// rewriteStatements replaces each statement by what change gives for it, inner ones first. That may be a block,
// whose statements are spliced in, or an empty block to delete it.
func rewriteStatements(block *ir.Expr, change func(*ir.Expr) *ir.Expr) *ir.Expr {
	return rewriteBlocks(block, func(statements []*ir.Expr) []*ir.Expr {
		for i, s := range statements {
			statements[i] = change(s)
		}
		return statements
	})
}

// rewriteOperands applies change to every node in the operands of a statement. It leaves its blocks and lambdas
// alone.
func rewriteOperands(s *ir.Expr, change func(*ir.Expr) *ir.Expr) *ir.Expr {
	var args []*ir.Expr
	for i, operand := range s.Operands() {
		if operand.Op == ir.OpLambda {
			continue
		}
		if changed := ir.Rewrite(operand, change); changed != operand {
			if args == nil {
				args = slices.Clone(s.Args)
			}
			args[i] = changed
		}
	}
	if args == nil {
		return s
	}
	return ir.Statement(s, args...)
}

// assignAt makes an assignment that has the source line of the statement at, and halts to the same handler.
func assignAt(at *ir.Expr, vars []*ir.Var, values ...*ir.Expr) *ir.Expr {
	if len(values) == 0 {
		return ir.Block()
	}
	s := ir.Statement(&ir.Expr{Op: ir.OpAssign, Vars: vars, Line: at.Line}, values...)
	if s.MayHalt() {
		s.Catch = at.Catch
	}
	return s
}

func setAt(at *ir.Expr, v *ir.Var, value *ir.Expr) *ir.Expr { return assignAt(at, []*ir.Var{v}, value) }

func ifAt(at, condition, yes, no *ir.Expr) *ir.Expr {
	return ir.Statement(&ir.Expr{Op: ir.OpIf, Line: at.Line}, condition, ir.Block(yes), ir.Block(no))
}

// isPlainAssign tells whether a statement is an assignment whose values have no effects, and so cannot halt.
func isPlainAssign(s *ir.Expr) bool { return s.Op == ir.OpAssign && s.Invocation() == nil }

// soleTarget gives the variable and the value of an assignment to exactly one variable. For any other statement
// both are nil.
func soleTarget(s *ir.Expr) (*ir.Var, *ir.Expr) {
	if s.Op != ir.OpAssign || len(s.Vars) != 1 || s.Vars[0] == nil {
		return nil, nil
	}
	return s.Vars[0], s.Args[0].Bare()
}

// argumentsOf gives the arguments of a primitive's call without its thread.
func argumentsOf(call *ir.Expr) []*ir.Expr { return call.Args[firstArgument(call):] }

// firstArgument is the index in Args at which those start.
func firstArgument(call *ir.Expr) int {
	if call.Prim.Effects&ir.Threaded != 0 {
		return 1
	}
	return 0
}

// updateKind tells what kind of update a node is. It is ir.NoUpdate for anything but a call of one.
func updateKind(e *ir.Expr) ir.UpdateKind {
	if e.Op != ir.OpPrim {
		return ir.NoUpdate
	}
	return e.Prim.Update.Kind
}

// countReads counts the reads of a variable in a statement and all that is nested in it.
func countReads(s *ir.Expr, v *ir.Var) (reads int) {
	s.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpGet && e.Var == v {
			reads++
		}
	})
	return reads
}

// writesAny tells whether a statement, or one nested in it, writes a variable that a value reads.
func writesAny(s, value *ir.Expr) bool {
	return s.Contains(func(inner *ir.Expr) bool {
		return slices.ContainsFunc(inner.Written(), func(v *ir.Var) bool { return countReads(value, v) > 0 })
	})
}

// usage counts the places where an instance reads and writes each variable. A write in a loop counts once.
type usage struct {
	reads, writes map[*ir.Var]int
	// captured is the variables that a lambda shares with the code around it. The lambda may run at any later time, so
	// the order of the statements says nothing about when these are read or written.
	captured map[*ir.Var]bool
}

func usageOf(in *ir.Instance) *usage {
	u := &usage{map[*ir.Var]int{}, map[*ir.Var]int{}, map[*ir.Var]bool{}}
	home := map[*ir.Var]*ir.Expr{}
	mention := func(v *ir.Var, function *ir.Expr) {
		if home[v] == nil {
			// A flag is false before it is first written, which counts as one more write.
			home[v] = function
			if v.Flag {
				u.writes[v]++
			}
		} else if home[v] != function {
			u.captured[v] = true
		}
	}
	write := func(vars []*ir.Var, function *ir.Expr) {
		for _, v := range vars {
			u.writes[v]++
			mention(v, function)
		}
	}
	var walk func(block, function *ir.Expr)
	walk = func(block, function *ir.Expr) {
		for _, s := range block.Args {
			s.EachRead(func(v *ir.Var) {
				u.reads[v]++
				mention(v, function)
			})
			if s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda {
				write(s.Vars, function)
				write(s.Args[0].Vars, s)
				walk(s.Args[0].Last(), s)
				continue
			}
			write(s.Written(), function)
			for _, inner := range s.Blocks() {
				walk(inner, function)
			}
		}
	}
	write(in.Params, in.Body)
	walk(in.Body, in.Body)
	return u
}

// withRenamed gives a statement that reads v wherever it, or a statement nested in it, read old.
func withRenamed(s *ir.Expr, old, v *ir.Var) *ir.Expr {
	if countReads(s, old) == 0 {
		return s
	}
	return rewriteStatements(ir.Block(s), func(inner *ir.Expr) *ir.Expr {
		return rewriteOperands(inner, func(e *ir.Expr) *ir.Expr {
			if e.Op == ir.OpGet && e.Var == old {
				return ir.Get(v)
			}
			return folded(e)
		})
	}).Args[0]
}

// isRepeatable tells whether a statement may stand in several places. It may not if it declares a label or binds a
// variable.
func isRepeatable(s *ir.Expr) bool {
	return !s.Contains(func(e *ir.Expr) bool {
		return e.Op.IsLoop() || e.Op == ir.OpLabel || e.Op == ir.OpTry || e.Op == ir.OpLambda || e.Op == ir.OpEnter
	})
}

// followedBy gives a block with copies of some repeatable statements at its end. The passes tell statements apart
// by their addresses.
func followedBy(block *ir.Expr, statements []*ir.Expr) *ir.Expr {
	var copied func(e *ir.Expr) *ir.Expr
	copied = func(e *ir.Expr) *ir.Expr {
		if e.Constant {
			return e
		}
		node := *e
		node.Args = make([]*ir.Expr, len(e.Args))
		for i, arg := range e.Args {
			node.Args[i] = copied(arg)
		}
		return &node
	}
	return ir.Block(block, copied(ir.Block(statements...)))
}

// duplicate gives a copy of a block for the same function, whose usage is given. The copy has its own labels, and its own
// variables in place of those that nothing outside the block uses.
func duplicate(block *ir.Expr, whole *usage) *ir.Expr {
	inside, isOwn := usageOf(&ir.Instance{Body: block}), map[any]bool{}
	for v, writes := range inside.writes {
		isOwn[v] = !v.Flag && writes == whole.writes[v] && inside.reads[v] == whole.reads[v]
	}
	block.EachStatement(func(s *ir.Expr) {
		if s.Op == ir.OpLabel || s.Op == ir.OpTry {
			isOwn[s.Label] = true
		}
	})
	return (&ir.Cloner{Keeps: func(x any) bool { return !isOwn[x] }}).Expr(block)
}
