package opt

import (
	"math/big"
	"slices"

	"github.com/rillc/rillc/ir"
)

// variableSet is an immutable set of the variables of one instance, as a bit vector. Its zero value is the empty
// set.
type variableSet struct {
	numbers map[*ir.Var]int
	bits    *big.Int
}

func (set variableSet) has(v *ir.Var) bool {
	n, numbered := set.numbers[v]
	return numbered && set.bits.Bit(n) == 1
}

// members lists the variables of the set, in the order that they were numbered.
func (set variableSet) members() (vars []*ir.Var) {
	for v := range set.numbers {
		if set.has(v) {
			vars = append(vars, v)
		}
	}
	slices.SortFunc(vars, func(a, b *ir.Var) int { return set.numbers[a] - set.numbers[b] })
	return vars
}

func (set variableSet) with(v *ir.Var, member bool) variableSet {
	n, numbered := set.numbers[v]
	if !numbered || set.has(v) == member {
		return set
	}
	return variableSet{set.numbers, new(big.Int).Xor(set.bits, new(big.Int).Lsh(big.NewInt(1), uint(n)))}
}

func (set variableSet) union(other variableSet) variableSet {
	if other.bits == nil || other.bits == set.bits {
		return set
	}
	return variableSet{set.numbers, new(big.Int).Or(set.bits, other.bits)}
}

// liveness is a backward dataflow analysis of one instance. It finds the owners and views that are live after each
// statement, which means that their present values may still be read.
type liveness struct {
	*ownership
	none variableSet
	// targets has the variables that are live where a jump to each label, or a halt to each handler, arrives.
	targets map[*ir.Label]variableSet
	// loops has the variables that are known so far to be live at the start of each loop's body.
	loops map[*ir.Expr]variableSet
	// grew is set if a set in loops has grown, so that the analysis has to go round again.
	grew bool
}

// findLiveness fills liveAfter for the statements of an instance.
func (o *ownership) findLiveness(in *ir.Instance) {
	none := variableSet{map[*ir.Var]int{}, new(big.Int)}
	in.Body.EachStatement(func(s *ir.Expr) {
		for _, u := range o.uses[s] {
			if _, numbered := none.numbers[u.v]; !numbered && (o.mayHoldOwned(u.v) || o.holders[u.v]) {
				none.numbers[u.v] = len(none.numbers)
			}
		}
	})
	l := &liveness{ownership: o, none: none, targets: map[*ir.Label]variableSet{}, loops: map[*ir.Expr]variableSet{}}
	for l.grew = len(none.numbers) > 0; l.grew; {
		l.grew = false
		l.block(in.Body, none)
	}
}

// block takes the variables that are live at the end of a block, and gives those that are live at its start.
func (l *liveness) block(block *ir.Expr, live variableSet) variableSet {
	for i := len(block.Args) - 1; i >= 0; i-- {
		s := block.Args[i]
		live = l.after(s, live)
		for _, v := range s.Written() {
			live = live.with(v, false)
		}
		l.liveAfter[s] = live
		if s.Catch != nil {
			live = live.union(l.targets[s.Catch])
			// An update that halts leaves its collection as it was, unless nothing can catch that halt. So what the
			// handler needs does not stand in its way.
			if call := s.Invocation(); call == nil || updateKind(call) == ir.NoUpdate || l.stores(s) {
				l.liveAfter[s] = live
			}
		}
		for _, u := range l.uses[s] {
			live = live.with(u.v, true)
		}
	}
	return live
}

func (l *liveness) stores(s *ir.Expr) bool {
	return slices.ContainsFunc(l.uses[s], func(u variableUse) bool { return u.role == stored })
}

// after gives the variables that are live once s has evaluated its operands, and before any of its blocks runs.
// Next is those that are live at the following statement.
func (l *liveness) after(s *ir.Expr, next variableSet) variableSet {
	switch {
	case s.Op == ir.OpJump:
		return l.targets[s.Label]
	case s.Op == ir.OpIf:
		return l.block(s.Args[1], next).union(l.block(s.Args[2], next))
	case s.Op == ir.OpLabel:
		l.targets[s.Label] = next
		return l.block(s.Args[0], next)
	case s.Op == ir.OpTry:
		l.targets[s.Label] = l.block(s.Args[1], next)
		return l.block(s.Args[0], next)
	case s.Op.IsLoop():
		return l.loop(s, next)
	case s.Type.Never():
		return l.none
	case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
		l.block(s.Args[0].Last(), l.none)
	}
	return next
}

// loop gives the variables that are live before each step of a loop: those that its body needs, and those that are
// needed where it can end.
func (l *liveness) loop(s *ir.Expr, next variableSet) variableSet {
	if s.Op == ir.OpLoop {
		next = l.none
	} else if s.Catch != nil {
		next = next.union(l.targets[s.Catch])
	}
	known := l.none.union(l.loops[s])
	l.loops[s] = l.block(s.Last(), next.union(known)).with(s.Var, false).union(known)
	l.grew = l.grew || l.loops[s].bits.Cmp(known.bits) != 0
	return next.union(l.loops[s])
}
