package specialize

import "github.com/rillc/rillc/ir"

// pass makes one instance's typed tree from its function's lowered one.
type pass struct {
	*solver
	job *job
	facts
	// aliases maps a variable to the constant or the place that stands for it.
	aliases map[*ir.Var]*ir.Expr
	// definitions has what each local variable was computed from, if that is pure and stays the same.
	definitions map[*ir.Var]*ir.Expr
	// jumped is the type of what has jumped to a label, and emitted that of a collection's items.
	jumped  map[*ir.Label]*ir.Type
	emitted map[*ir.Var]*ir.Type
	// consulted is the mutable variables whose types this pass has relied on.
	consulted map[*ir.Var]bool
	// declared is the variables whose capture may be skipped.
	declared map[*ir.Var]bool
	// mistakes counts the operations that are sure to halt, and the reads of what they never gave.
	mistakes int
}

func newPass(s *solver, j *job) *pass {
	return &pass{
		solver: s, job: j, facts: facts{types: map[place]*ir.Type{}, ignored: s.mode == Unoptimized},
		aliases: map[*ir.Var]*ir.Expr{}, definitions: map[*ir.Var]*ir.Expr{}, jumped: map[*ir.Label]*ir.Type{},
		emitted: map[*ir.Var]*ir.Type{}, consulted: map[*ir.Var]bool{}, declared: map[*ir.Var]bool{},
	}
}

func (p *pass) function() *ir.Expr {
	fn := p.job.in.Func
	var inputs []*ir.Expr
	for i, v := range fn.Receivers() {
		p.job.vars[v] = p.job.params[i]
		inputs = append(inputs, p.get(v))
	}
	if p.job.isDynamic {
		return p.direct(fn, nil, inputs, nil)
	}
	return p.expr(fn.Body)
}

func (p *pass) exprApart(e *ir.Expr) *ir.Expr {
	defer p.forget(p.mark())
	return p.expr(e)
}

// operands specialises arguments in order and builds on them, unless one never ends.
func (p *pass) operands(args []*ir.Expr, build func(args []*ir.Expr) *ir.Expr) *ir.Expr {
	var before []*ir.Expr
	values := make([]*ir.Expr, 0, len(args))
	quiet := true // whether steps can be moved ahead of the operands so far
	for _, arg := range args {
		value := p.expr(arg)
		if value.Type.Never() {
			return ir.Seq(append(append(before, values...), value)...)
		}
		if quiet {
			var steps []*ir.Expr
			steps, value = ir.Split(value)
			if len(steps) > 0 {
				before = append(before, ir.Seq(append(steps, ir.Nothing)...))
			}
		}
		values, quiet = append(values, value), quiet && value.Effects == 0
	}
	return ir.Seq(append(before, build(values))...)
}

func (p *pass) expr(e *ir.Expr) *ir.Expr {
	p.program.Progress(1)
	switch e.Op {
	case ir.OpConst:
		return e
	case ir.OpSite, ir.OpShape:
		return ir.Retyped(e, ir.OtherType)
	case ir.OpFeature:
		return ir.BoolConst(*e.Only)
	case ir.OpLine:
		return ir.Retyped(e, ir.VoidType)
	case ir.OpUnreachable:
		return ir.Unreachable
	case ir.OpGet:
		return p.get(e.Var)
	case ir.OpSet:
		return ir.OnValue(p.expr(e.Args[0]), func(value *ir.Expr) *ir.Expr { return p.assign(e.Var, value) })
	case ir.OpDeclare:
		return p.declare(e.Var)
	case ir.OpLet:
		return p.let(e.Var, p.expr(e.Args[0]), func() *ir.Expr { return p.expr(e.Args[1]) })
	case ir.OpSeq:
		return p.seq(e.Args)
	case ir.OpIs:
		return ir.OnValue(p.expr(e.Args[0]), func(value *ir.Expr) *ir.Expr {
			if e.Type != nil {
				return ir.Seq(value, ir.BoolConst(value.Type.Proves(e.Type)))
			}
			return ir.Is(value, e.Kinds)
		})
	case ir.OpNarrow:
		return ir.OnValue(ir.Narrow(p.expr(e.Args[0]), e.Type), p.learn)
	case ir.OpNote:
		value := p.expr(e.Args[0])
		p.job.notes[*e.Site] = ir.Join(orNever(p.job.notes[*e.Site]), value.Type)
		return value
	}
	return p.operation(e)
}

// operation specialises the nodes that evaluate all of their arguments first.
func (p *pass) operation(e *ir.Expr) *ir.Expr {
	var build func(args []*ir.Expr) *ir.Expr
	switch e.Op {
	case ir.OpOperator:
		build = func(args []*ir.Expr) *ir.Expr { return p.operator(e.Operator, args) }
	case ir.OpPrim:
		build = func(args []*ir.Expr) *ir.Expr { return p.refine(e, args) }
	case ir.OpRecord:
		build = func(args []*ir.Expr) *ir.Expr { return p.record(e.Keys, args) }
	case ir.OpTuple:
		build = func(args []*ir.Expr) *ir.Expr {
			return ir.Retyped(e, ir.NewType(ir.Type{Kinds: ir.Tuple, Elements: typesOf(args)}), args...)
		}
	case ir.OpClosure:
		build = func(args []*ir.Expr) *ir.Expr {
			return ir.Retyped(e, ir.NewType(ir.Type{Kinds: ir.Closure, Func: e.Func}), args...)
		}
	case ir.OpCall:
		build = func(args []*ir.Expr) *ir.Expr { return p.call(e.Mode, e.Site, args[0], args[1:]) }
	case ir.OpDirect:
		build = func(args []*ir.Expr) *ir.Expr { return p.direct(e.Func, e.Site, args, nil) }
	case ir.OpThrow:
		build = func(args []*ir.Expr) *ir.Expr { return ir.Retyped(e, ir.NeverType, args...) }
	case ir.OpInspect:
		build = func(args []*ir.Expr) *ir.Expr {
			id, message, hint := e.Inspect(args)
			p.judge(e, id, message, hint)
			return ir.Nothing
		}
	default:
		return p.control(e)
	}
	return p.operands(e.Args, build)
}

func typesOf(values []*ir.Expr) []*ir.Type {
	types := make([]*ir.Type, len(values))
	for i, value := range values {
		types[i] = value.Type
	}
	return types
}

func (p *pass) seq(args []*ir.Expr) *ir.Expr {
	steps := make([]*ir.Expr, 0, len(args))
	for i, arg := range args {
		before := p.mistakes
		steps = append(steps, p.expr(arg))
		if !steps[i].Type.Never() {
			continue
		}
		// An audit goes on past a statement that is a mistake, to find the others.
		if p.mode != Audit || i == 0 || args[i-1].Op != ir.OpLine || p.mistakes == before && !p.reported(args[i-1].Site) {
			break
		}
	}
	return ir.Seq(steps...)
}
