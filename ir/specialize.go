package ir

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// specializer makes one pass over one instance.
type specializer struct {
	*linker
	in *Instance
	// aliases maps a temporary to the constant or variable that stands for it.
	aliases map[*Var]*Expr
	// facts narrows immutable variables at the current point; trail undoes them.
	facts map[*Var]*Type
	trail []fact
	// arrivals is the type of what has jumped to a label, or been emitted to a collection.
	arrivals map[any]*Type
	// consulted is the mutable variables whose types this pass has relied on.
	consulted map[*Var]bool
	// declared is the variables whose capture may be skipped.
	declared map[*Var]bool
	// pinned is the temporaries that a variable has become a name for, and so outlive their let.
	pinned map[*Var]bool
	// mistakes counts the operations that are sure to halt, and the reads of what they never gave.
	mistakes int
}

type fact struct {
	v   *Var
	was *Type
}

func (s *specializer) learn(v *Var, t *Type) {
	if s.mode != unoptimized {
		s.trail = append(s.trail, fact{v, s.facts[v]})
		s.facts[v] = t
	}
}

// apart specialises code whose facts do not hold after it.
func (s *specializer) apart(body func() *Expr) *Expr {
	mark := len(s.trail)
	result := body()
	for len(s.trail) > mark {
		last := s.trail[len(s.trail)-1]
		s.facts[last.v], s.trail = last.was, s.trail[:len(s.trail)-1]
	}
	return result
}

func (s *specializer) exprApart(e *Expr) *Expr { return s.apart(func() *Expr { return s.expr(e) }) }

// assume learns what follows from a condition having a value.
func (s *specializer) assume(condition *Expr, holds bool) {
	switch _, c := split(condition); {
	case c.Op == OpIs && variableOf(c.Args[0]) != nil:
		kinds := c.Kinds
		if !holds {
			kinds = ^kinds
		}
		s.learn(variableOf(c.Args[0]), c.Args[0].Type.only(kinds))
	case c.Op == OpOperator && c.Value == "!":
		s.assume(c.Args[0], !holds)
	case c.Op == OpIf && holds && c.Args[2].Op == OpConst && c.Args[2].Value == false:
		s.assume(c.Args[0], true)
		s.assume(c.Args[1], true)
	case c.Op == OpIf && !holds && c.Args[1].Op == OpConst && c.Args[1].Value == true:
		s.assume(c.Args[0], false)
		s.assume(c.Args[2], false)
	}
}

// operands specialises arguments in order and builds on them, unless one never ends.
func (s *specializer) operands(args []*Expr, build func(args []*Expr) *Expr) *Expr {
	var before []*Expr
	values := make([]*Expr, 0, len(args))
	quiet := true // whether steps can be moved ahead of the operands so far
	for _, arg := range args {
		value := s.expr(arg)
		if value.Type.Never() {
			return typedSeq(append(append(before, values...), value)...)
		}
		if quiet {
			var steps []*Expr
			steps, value = split(value)
			before = append(before, steps...)
		}
		values, quiet = append(values, value), quiet && value.Effects == 0
	}
	return typedSeq(append(before, build(values))...)
}

func (s *specializer) expr(e *Expr) *Expr {
	switch e.Op {
	case OpConst:
		return s.constant(e)
	case OpGet:
		return s.get(e.Var)
	case OpSet:
		return onValue(s.expr(e.Args[0]), func(value *Expr) *Expr { return s.assign(e.Var, value) })
	case OpDeclare:
		s.declared[e.Var] = true
		if e.Var.Frame == nil && e.Var.Type != nil {
			s.in.vars[e.Var] = e.Var.Type
		}
		return typed(e, voidType)
	case OpLet:
		return s.let(e.Var, s.expr(e.Args[0]), func() *Expr { return s.expr(e.Args[1]) })
	case OpSeq:
		if len(e.Args) == 0 {
			return typedNothing
		}
		return s.seq(e.Args)
	case OpLine:
		return typed(e, voidType)
	case OpUnreachable:
		return unreachable
	case OpIs:
		return onValue(s.expr(e.Args[0]), func(value *Expr) *Expr { return test(e, value) })
	case OpNarrow:
		return typedNarrow(s.expr(e.Args[0]), e.Type)
	case OpOperator:
		return s.operands(e.Args, func(args []*Expr) *Expr { return operate(e.Value.(string), args...) })
	case OpPrim:
		return s.operands(e.Args, func(args []*Expr) *Expr { return s.refine(e, args) })
	case OpRecord:
		return s.operands(e.Args, func(args []*Expr) *Expr { return s.record(e.Value.([]any), args) })
	case OpClosure:
		return s.operands(e.Args, func(args []*Expr) *Expr {
			return typed(e, newType(Type{Kinds: Closure, Func: e.Func}), args...)
		})
	case OpCall:
		return s.operands(e.Args, func(args []*Expr) *Expr { return s.call(e.Value.(callMode), e.Site, args[0], args[1:]) })
	case OpDirect:
		return s.operands(e.Args, func(args []*Expr) *Expr { return s.direct(e.Func, e.Site, args, nil) })
	}
	return s.control(e)
}

func (s *specializer) seq(args []*Expr) *Expr {
	steps := make([]*Expr, 0, len(args))
	for i, arg := range args {
		before := s.mistakes
		steps = append(steps, s.expr(arg))
		if !steps[i].Type.Never() {
			continue
		}
		// An audit goes on past a statement that is a mistake, to find the others.
		if s.mode != auditing || i == 0 || args[i-1].Op != OpLine || s.mistakes == before && !s.reported(args[i-1].Site) {
			break
		}
	}
	return typedSeq(steps...)
}

func (s *specializer) reported(site *Site) bool {
	return slices.ContainsFunc(s.diagnostics, func(d parser.Diagnostic) bool {
		return d.File == site.File && site.Span.Start <= d.Span.Start && d.Span.Start < site.Span.End
	})
}

func (s *specializer) constant(e *Expr) *Expr {
	if e.only != nil {
		return typedConstant(*e.only)
	}
	c := typedConstant(e.Value)
	if e.Type != nil {
		c.Type = e.Type
	}
	return c
}

func test(e, value *Expr) *Expr {
	switch kinds := value.Type.Kinds; {
	case e.Type != nil:
		return typedSeq(value, typedConstant(value.Type.proves(e.Type)))
	case kinds.Within(e.Kinds) || kinds&e.Kinds == 0:
		return typedSeq(value, typedConstant(kinds&e.Kinds != 0))
	}
	return typed(&Expr{Op: OpIs, Kinds: e.Kinds & value.Type.Kinds}, boolType, value)
}

// judge records whether an operation is sure to halt in this instance. Id is "" if it is not.
func (s *specializer) judge(e *Expr, id, message, hint string) {
	if id == "" {
		s.in.verdicts[e] = nil
	} else if _, seen := s.in.verdicts[e]; !seen {
		s.mistakes++
		s.in.verdicts[e] = &parser.Diagnostic{File: e.Site.File, Span: e.Site.Span, Warning: true, ID: id, Message: message, Hint: hint}
	}
}
