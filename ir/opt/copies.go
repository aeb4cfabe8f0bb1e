package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// propagateCopies replaces each variable that only copies a constant or another variable, and folds
// what that decides. It replaces all reads of a variable or none, since a value that is half in one
// and half in another could have no owner.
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

// eachCopy visits the variables that are written once, with a constant or a variable that is held alike.
func eachCopy(s *ir.Expr, u *usage, visit func(v *ir.Var, value *ir.Expr)) {
	if !isPlainAssign(s) {
		return
	}
	for i, v := range s.Vars {
		source := s.Args[i].Variable()
		// What a lambda made in a loop captures has to stay a variable of that one step.
		isCopy := source != nil && source.Type.Layout() == v.Type.Layout() && !u.captured[v] && !u.captured[source]
		if u.writes[v] == 1 && (s.Args[i].Constant || isCopy) {
			visit(v, s.Args[i])
		}
	}
}

// fixedCopies finds the copies of what never changes.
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

// copiesOfState finds the copies that are read only while their source is unchanged.
func copiesOfState(body *ir.Expr, u *usage) map[*ir.Var]*ir.Expr {
	copies := map[*ir.Var]*ir.Expr{}
	var search func(block *ir.Expr)
	search = func(block *ir.Expr) {
		for i, s := range block.Args {
			eachCopy(s, u, func(v *ir.Var, value *ir.Expr) {
				check := freshness{copied: v, source: value.Variable(), unseen: u.reads[v]}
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

// freshness looks for a read of a copy after its source may have changed.
type freshness struct {
	copied, source *ir.Var
	unseen         int
	stale          bool
}

// statements is given whether the source may have changed before them, and tells that for after them.
func (f *freshness) statements(list []*ir.Expr, changed bool) bool {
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
		for i, block := range s.Blocks() {
			f.statements(block.Args, changed || after && (s.Op.IsLoop() || i > 0))
		}
		changed = after
	}
	return changed
}

// restated is a value with what was known of the one that it replaces.
func restated(value *ir.Expr, known *ir.Type) *ir.Expr {
	if narrowed := ir.Narrow(value, known); !narrowed.Type.Never() {
		return narrowed
	}
	// No run gets here, but the code still has to be Go.
	return ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, known, value.Bare())
}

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

// withoutChoice drops an `if` whose arms copy or return the same, as that of `$n ?? 0` does.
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

// folded simplifies a value whose arguments may have become better known.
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
