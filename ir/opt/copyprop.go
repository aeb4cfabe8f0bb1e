package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// propagateCopies is the pass `copyprop`, which does copy propagation and constant folding.
//
// Lowering gives nearly every value a variable. Go would remove the copies itself, but the later passes recognise a
// value by the variable that holds it. In the script
//
//	1 -> while ($ < 9) do { $ * 2 % 100 }
//
// each step starts by copying the state of the loop:
//
//	loop
//	  current = state
//	  value = (current < 9)
//	  result = (current * 2)
//	  state = (result % 100)
//
// The pass reads the state itself instead:
//
//	loop
//	  value = (state < 9)
//	  result = (state * 2)
//	  state = (result % 100)
//
// That is safe for a copy that is written once, if its source cannot change between the copy and any read of it.
// The pass replaces all reads of a variable or none. Otherwise two live variables would hold one list, and the pass
// `ownership` could make neither its owner. Folding may uncover further copies, so the pass repeats, up to a bound.
func propagateCopies(in *ir.Instance) {
	const mostRounds = 8
	for range mostRounds {
		u := usageOf(in)
		copies := fixedCopies(in.Body, u)
		if len(copies) == 0 {
			copies = copiesOfState(in.Body, u)
		}
		substitute(in, copies)
		removeDeadCode(in)
		if len(copies) == 0 {
			return
		}
	}
}

// eachCopy visits each variable to which s gives its only value, if that is a constant or another variable of the
// same layout.
func eachCopy(s *ir.Expr, u *usage, visit func(v *ir.Var, value *ir.Expr)) {
	if !isPlainAssign(s) {
		return
	}
	for i, v := range s.Vars {
		source := s.Args[i].Variable()
		// A captured variable is left alone. A lambda that is made in a loop has to see the value of that one step, and
		// not a source that later steps write again. So is one in which the pass `layout` may convert parsed data.
		isCopy := source != nil && source.Type.Layout() == v.Type.Layout() && !u.captured[v] && !u.captured[source] && (!v.Named || !v.Type.RevealsParts(source.Type))
		if u.writes[v] == 1 && (s.Args[i].Constant || isCopy) {
			visit(v, s.Args[i])
		}
	}
}

// fixedCopies finds the copies of constants, and of variables that are written only once.
func fixedCopies(body *ir.Expr, u *usage) map[*ir.Var]*ir.Expr {
	copies := map[*ir.Var]*ir.Expr{}
	body.EachStatement(func(s *ir.Expr) {
		eachCopy(s, u, func(v *ir.Var, value *ir.Expr) {
			if source := value.Variable(); value.Constant || u.writes[source] == 1 {
				copies[v] = value
				if copies[source] != nil {
					copies[v] = restated(copies[source], value.Type)
				}
			}
		})
	})
	return copies
}

// copiesOfState finds the copies of variables that are written again, such as the state of a loop. All reads of
// such a copy must follow it in its own block, and come before the source can have changed.
func copiesOfState(body *ir.Expr, u *usage) map[*ir.Var]*ir.Expr {
	copies := map[*ir.Var]*ir.Expr{}
	var search func(block *ir.Expr)
	search = func(block *ir.Expr) {
		for i, s := range block.Args {
			eachCopy(s, u, func(v *ir.Var, value *ir.Expr) {
				check := staleReadSearch{copied: v, source: value.Variable(), unseen: u.reads[v]}
				if slices.Contains(s.Vars, check.source) {
					return
				}
				check.statements(block.Args[i+1:], false)
				if check.unseen == 0 && !check.stale {
					copies[v] = value
				}
			})
			for _, inner := range s.Nested() {
				search(inner)
			}
		}
	}
	search(body)
	return copies
}

// staleReadSearch looks for a read of a copy at a point where its source may have changed.
type staleReadSearch struct {
	copied, source *ir.Var
	// unseen counts the reads of the copy that the search has not met yet, and stale is set once it has found a bad
	// one.
	unseen int
	stale  bool
}

// statements searches a list of statements. Changed tells whether the source may have changed before them, and the
// result tells whether it may have changed by their end.
func (f *staleReadSearch) statements(list []*ir.Expr, changed bool) bool {
	for _, s := range list {
		if f.unseen == 0 || f.stale {
			break
		}
		s.EachRead(func(v *ir.Var) {
			if v == f.copied {
				f.unseen, f.stale = f.unseen-1, f.stale || changed
			}
		})
		if s.Op == ir.OpIf {
			yes, no := f.statements(s.Args[1].Args, changed), f.statements(s.Args[2].Args, changed)
			changed = yes && !s.Args[1].Type.Never() || no && !s.Args[2].Type.Never()
			continue
		}
		after := changed || writesAny(s, ir.Get(f.source))
		// A write anywhere in the statement may come before a later step of its loop, or before its handler.
		for i, block := range s.Blocks() {
			f.statements(block.Args, changed || after && (s.Op.IsLoop() || i > 0))
		}
		changed = after
	}
	return changed
}

// restated gives a value the type that was known of the expression which it replaces, so that no knowledge is lost.
func restated(value *ir.Expr, known *ir.Type) *ir.Expr {
	if narrowed := ir.Narrow(value, known); !narrowed.Type.Never() {
		return narrowed
	}
	// The two types have no value in common, so no run gets here. The code must still compile, so it keeps the
	// expected type.
	return ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, known, value.Bare())
}

// substitute replaces the reads of each variable by its value, and folds the expressions and conditions that this
// decides. A temporary that replaces a variable of the script takes over its name, which keeps the generated Go
// readable.
func substitute(in *ir.Instance, values map[*ir.Var]*ir.Expr) {
	in.Body.EachStatement(func(s *ir.Expr) {
		for _, v := range s.Vars {
			if value := values[v]; value != nil && v.Named {
				if source := value.Variable(); source != nil && !source.Named {
					source.Name, source.Named = v.Name, true
				}
			}
		}
	})
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		s = rewriteOperands(s, func(e *ir.Expr) *ir.Expr {
			if e.Op == ir.OpGet && values[e.Var] != nil {
				return values[e.Var]
			}
			return folded(e)
		})
		switch {
		case s.Op == ir.OpIf && s.Args[0].IsBool(true):
			return s.Args[1]
		case s.Op == ir.OpIf && s.Args[0].IsBool(false):
			return s.Args[2]
		case s.Op == ir.OpIf && len(s.Args[1].Args) == 1 && len(s.Args[2].Args) == 1:
			return withoutChoice(s, s.Args[1].Args[0], s.Args[2].Args[0])
		}
		return s
	})
}

// withoutChoice replaces an `if` by one of its arms, if both assign or return the same value. That includes the
// code of `$n ?? 0`, which picks n unless n is 0, and 0 otherwise.
func withoutChoice(s, yes, no *ir.Expr) *ir.Expr {
	if yes.Op != no.Op || yes.Op != ir.OpAssign && yes.Op != ir.OpReturn || len(yes.Args) != 1 || !slices.Equal(yes.Vars, no.Vars) {
		return s
	}
	if v := yes.Args[0].Variable(); v != nil && v == no.Args[0].Variable() {
		return ir.Statement(yes, restated(ir.Get(v), ir.Join(yes.Args[0].Type, no.Args[0].Type)))
	}
	test, zero := ir.Not(s.Args[0]), ir.NumberOf(0)
	if v := yes.Args[0].Variable(); v != nil && test.Operator == "==" && test.Args[0].Variable() == v && test.Args[1].Literal == zero && no.Args[0].Literal == zero {
		return yes
	}
	return s
}

// folded simplifies one node whose arguments may have become constants, or have got narrower types.
func folded(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpNarrow:
		if e.Args[0].Op == ir.OpNarrow || e.Args[0].Op == ir.OpConst {
			return restated(e.Args[0], e.Type)
		}
	case ir.OpIs:
		if decided := ir.Is(e.Args[0], e.Kinds); decided.Op == ir.OpConst {
			return decided
		}
	case ir.OpSlot:
		if made := e.Args[0].Bare(); made.Op.IsAggregate() && len(made.Args) == len(e.Args[0].Type.Slots()) {
			return restated(made.Args[e.Index], e.Type)
		}
	case ir.OpPrim:
		if e.Calls(builtin.Len) && e.Args[0].Constant && isLiteral(e.Args[0].Bare()) {
			return ir.NumberConst(float64(len(e.Args[0].Bare().Args)))
		}
	case ir.OpOperator:
		result := e
		switch {
		case e.Operator == "!":
			result = ir.Not(e.Args[0])
		case len(e.Args) == 1:
			result = ir.Negated(e.Args[0])
		case e.Args[0].Op == ir.OpConst && e.Args[1].Op == ir.OpConst:
			result = ir.Binary(e.Args[0], e.Operator, e.Args[1])
		}
		if result.Op == ir.OpConst || e.Operator == "!" && e.Args[0].Operator == "!" {
			return result
		}
	}
	return e
}
