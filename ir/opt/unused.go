package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// removeUnused drops the variables, labels, handlers and parameters that nothing needs. Go would refuse some of them.
func removeUnused(program *ir.Program) {
	fixed := fixedSignatures(program)
	for changed := true; changed; {
		dropped := map[*ir.Instance][]bool{}
		for _, in := range program.Instances {
			removeDeadCode(in)
			if idle := idleParams(in); !fixed[in] && slices.Contains(idle, true) {
				dropped[in], in.Params = idle, without(in.Params, idle)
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

// idleParams marks the parameters that an instance does nothing with, but to pass them to itself again.
func idleParams(in *ir.Instance) []bool {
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
	idle := make([]bool, len(in.Params))
	for i, param := range in.Params {
		idle[i] = u.reads[param] == 0 && u.writes[param] == 1
	}
	return idle
}

func without[T any](items []T, dropped []bool) (kept []T) {
	for i, item := range items {
		if !dropped[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// sweeper removes what has not been marked as needed.
type sweeper struct {
	needed  map[*ir.Var]bool
	targets map[*ir.Label]bool
	// again is set if a read or a jump has gone that the marking counted.
	again bool
}

func removeDeadCode(in *ir.Instance) {
	for again := true; again; {
		s := mark(in.Body)
		in.Body = rewriteBlocks(in.Body, s.block)
		again = s.again
	}
}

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

func (s *sweeper) assignment(e *ir.Expr) *ir.Expr {
	idle := make([]bool, len(e.Vars))
	for i, v := range e.Vars {
		copiesItself := isPlainAssign(e) && e.Args[i].Variable() == v
		idle[i] = v != nil && (!s.needed[v] || copiesItself)
		s.again = s.again || copiesItself
	}
	switch {
	case !slices.Contains(idle, true):
		return e
	case isPlainAssign(e):
		s.again = s.again || e.Args[0].Op == ir.OpLambda
		return assignAt(e, without(e.Vars, idle), without(e.Args, idle)...)
	}
	vars := slices.Clone(e.Vars)
	for i := range vars {
		if idle[i] {
			vars[i] = nil
		}
	}
	return assignAt(e, vars, e.Args...)
}
