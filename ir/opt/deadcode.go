package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// eliminateDeadCode is the pass `deadcode`. It removes the assignments, labels, handlers, parameters and instances
// that nothing needs. Go refuses an unused variable or label, so the pass is needed even with --no-opt. For the
// script
//
//	|a, b| { log($a) } => $first
//	$first(1, 2)
//
// it turns
//
//	value = $first(t, env, 1, 2)
//	func first(t, env, a, b)
//
// into
//
//	value = $first(t, 1)
//	func first(t, a)
//
// That is safe because the operands of a statement are pure, so to drop one loses no effect. A call that has
// effects always stays, and only its results are dropped. To remove a parameter may leave a caller's variable
// unused, so the pass repeats until it removes none.
func eliminateDeadCode(program *ir.Program) {
	fixed := fixedSignatures(program)
	for changed := true; changed; {
		dropped := map[*ir.Instance][]bool{}
		for _, in := range program.Instances {
			removeDeadCode(in)
			if dead := deadParams(in); !fixed[in] && slices.Contains(dead, true) {
				dropped[in], in.Params = dead, without(in.Params, dead)
			}
		}
		changed = len(dropped) > 0
		if changed {
			for _, in := range program.Instances {
				in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
					if call := s.Invocation(); call != nil && dropped[call.Instance] != nil {
						return ir.Statement(s, ir.Retyped(call, call.Type, without(call.Args, dropped[call.Instance])...))
					}
					return s
				})
			}
		}
	}
	program.Instances = ir.Reachable(program.Roots(), nil)
}

// deadParams marks the parameters that an instance never uses, except to pass them on in the same position of a
// call of itself.
func deadParams(in *ir.Instance) []bool {
	u := usageOf(in)
	in.Body.EachStatement(func(s *ir.Expr) {
		if call := s.Invocation(); call != nil && call.Instance == in {
			for i, arg := range call.Args {
				if arg.Variable() == in.Params[i] {
					u.reads[in.Params[i]]--
				}
			}
		}
	})
	dead := make([]bool, len(in.Params))
	for i, param := range in.Params {
		dead[i] = u.reads[param] == 0 && u.writes[param] == 1
	}
	return dead
}

func without[T any](items []T, dropped []bool) (kept []T) {
	for i, item := range items {
		if !dropped[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// sweeper removes the statements that mark has not found to be needed.
type sweeper struct {
	// needed is the variables whose values matter, and targets the labels and handlers that a jump or a halt can
	// reach.
	needed  map[*ir.Var]bool
	targets map[*ir.Label]bool
	// again is set if the sweep has removed a read or a jump that mark counted, so that another round may remove more.
	again bool
}

// removeDeadCode removes the dead statements of one instance, by mark and sweep. Other passes call it to clean up
// after themselves.
func removeDeadCode(in *ir.Instance) {
	for again := true; again; {
		s := mark(in.Body)
		in.Body = rewriteBlocks(in.Body, s.block)
		again = s.again
	}
}

// mark finds the variables and labels that are needed. A variable is needed if any statement but a plain assignment
// reads it, or if it is part of the value of a needed variable. So variables that only feed each other are dead.
func mark(body *ir.Expr) *sweeper {
	s := &sweeper{needed: map[*ir.Var]bool{}, targets: map[*ir.Label]bool{}}
	sources := map[*ir.Var][]*ir.Expr{}
	var work []*ir.Var
	need := func(v *ir.Var) {
		if !s.needed[v] {
			s.needed[v], work = true, append(work, v)
		}
	}
	body.EachStatement(func(statement *ir.Expr) {
		if statement.Op == ir.OpJump {
			s.targets[statement.Label] = true
		} else if statement.Catch != nil && statement.MayHalt() {
			s.targets[statement.Catch] = true
		}
		if !isPlainAssign(statement) {
			statement.EachRead(need)
		} else if statement.Args[0].Op != ir.OpLambda {
			for i, v := range statement.Vars {
				sources[v] = append(sources[v], statement.Args[i])
			}
		}
	})
	for i := 0; i < len(work); i++ {
		for _, value := range sources[work[i]] {
			value.Visit(func(e *ir.Expr) {
				if e.Op == ir.OpGet {
					need(e.Var)
				}
			})
		}
	}
	return s
}

func (s *sweeper) block(statements []*ir.Expr) []*ir.Expr {
	for i, statement := range statements {
		statements[i] = s.statement(statement)
		s.again = s.again || statements[i].Type.Never() && i < len(statements)-1
	}
	return statements
}

func (s *sweeper) statement(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpAssign:
		return s.assignment(e)
	case ir.OpDeclare:
		if !s.needed[e.Var] {
			return ir.Block()
		}
	case ir.OpIf:
		if len(e.Args[1].Args)+len(e.Args[2].Args) == 0 {
			s.again = true
			return ir.Block()
		}
	case ir.OpLabel, ir.OpTry:
		if !s.targets[e.Label] {
			s.again = s.again || e.Op == ir.OpTry
			return e.Args[0]
		}
	}
	if (e.Op == ir.OpEach || e.Op == ir.OpChunks || e.Op == ir.OpTry) && !s.needed[e.Var] {
		e = ir.Statement(e, e.Args...)
		e.Var = nil
	}
	return e
}

// assignment removes the dead targets of an assignment. A plain one loses their values too, but a call stays for
// its effects.
func (s *sweeper) assignment(e *ir.Expr) *ir.Expr {
	dead := make([]bool, len(e.Vars))
	for i, v := range e.Vars {
		copiesItself := isPlainAssign(e) && e.Args[i].Variable() == v
		dead[i] = v != nil && (!s.needed[v] || copiesItself)
		s.again = s.again || copiesItself
	}
	switch {
	case !slices.Contains(dead, true):
		return e
	case isPlainAssign(e):
		s.again = s.again || e.Args[0].Op == ir.OpLambda
		return assignAt(e, without(e.Vars, dead), without(e.Args, dead)...)
	}
	vars := slices.Clone(e.Vars)
	for i := range vars {
		if dead[i] {
			vars[i] = nil
		}
	}
	return assignAt(e, vars, e.Args...)
}
