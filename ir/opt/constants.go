package opt

import (
	"github.com/rillc/rillc/ir"
)

// propagateConstants is the pass `constants`. Where a captured variable only ever holds one literal, closures use
// that literal and not the variable. The later passes can then see its length, its keys and its numbers. For the script
//
//	list[1, 2] => $coins
//	|i| { $coins.len + $i } => $last
//	$last(1)
//
// it turns
//
//	operand = Len(env.coins)
//	result = (operand + i)
//
// into
//
//	result = (2 + i)
//
// That is safe because a variable whose type lacks Unset has been written before any read. A literal is built only
// once for each layout that it is used in.
func propagateConstants(program *ir.Program) {
	const largest = 200
	values, stores := map[*ir.Var]*ir.Expr{}, map[*ir.Var]int{}
	for _, in := range program.Instances {
		in.Body.EachStatement(func(s *ir.Expr) {
			if s.Op == ir.OpStore {
				values[s.Var], stores[s.Var] = s.Args[1], stores[s.Var]+1
			}
		})
	}
	isConstant := func(v *ir.Var) bool {
		size := 0
		if stores[v] == 1 && values[v].Constant {
			values[v].Walk(func(*ir.Expr) bool { size++; return size <= largest })
		}
		return 0 < size && size <= largest && !v.Mutable && v.Type.Kinds&ir.Unset == 0
	}
	for v := range values {
		if !isConstant(v) {
			delete(values, v)
		}
	}
	for _, in := range program.Instances {
		if !in.Body.Contains(func(e *ir.Expr) bool { return (e.Op == ir.OpLoad || e.Op == ir.OpStore) && values[e.Var] != nil }) {
			continue
		}
		in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
			if s.Op == ir.OpStore && values[s.Var] != nil {
				return ir.Block()
			}
			return rewriteOperands(s, func(e *ir.Expr) *ir.Expr {
				if e.Op == ir.OpLoad && values[e.Var] != nil {
					return values[e.Var]
				}
				return folded(e)
			})
		})
		propagateCopies(in)
	}
}
