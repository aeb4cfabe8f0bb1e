package ir

import "slices"

// pruner removes what is computed but never used. It works backward, so it has seen every read
// of an immutable variable by the time it meets the write.
type pruner struct {
	*linker
	in *Instance
	// read is the variables that the code kept so far reads, and all mutable ones that any code does.
	read map[*Var]bool
	// wanted is the labels whose values are used, and counted the collections whose length alone is.
	wanted  map[any]bool
	counted map[*Var]bool
}

func (l *linker) prune(in *Instance) {
	p := &pruner{linker: l, in: in, read: map[*Var]bool{}, wanted: map[any]bool{}, counted: map[*Var]bool{}}
	in.typed.Walk(func(e *Expr) bool {
		if e.Op == OpGet && e.Var.Mutable {
			p.read[e.Var] = true
		}
		return !e.Constant
	})
	in.Body = p.expr(in.typed, true)
}

func (p *pruner) live(v *Var) bool {
	if v.Frame != nil {
		return p.shared == nil || p.shared[v]
	}
	return p.read[v]
}

// all prunes operands, last first.
func (p *pruner) all(args []*Expr, used bool) []*Expr {
	pruned := make([]*Expr, len(args))
	for i, arg := range slices.Backward(args) {
		pruned[i] = p.expr(arg, used)
	}
	return pruned
}

func (p *pruner) expr(e *Expr, used bool) *Expr {
	used = used && !e.Type.Void()
	t := e.Type
	if !used && !t.Never() {
		t = voidType
	}
	switch {
	case !used && e.Pure():
		return typedNothing
	case e.Constant || e.Op == OpUnreachable:
		return e
	}
	switch e.Op {
	case OpGet:
		p.read[e.Var] = true
		return e
	case OpStep:
		p.read[e.Var] = true
	case OpSet, OpDeclare:
		if !p.live(e.Var) {
			return p.effectsOf(e.Args)
		}
	case OpSeq:
		return p.seq(e, used)
	case OpIf:
		arms := p.all(e.Args[1:], used)
		if !used && arms[0].Pure() && arms[1].Pure() {
			return p.expr(e.Args[0], false)
		}
		return typed(e, t, p.expr(e.Args[0], true), arms[0], arms[1])
	case OpLabel, OpTry, OpFrame, OpLoop:
		p.wanted[e.Label] = used
		return typed(e, t, p.all(e.Args, used && e.Op != OpLoop)...)
	case OpJump:
		return typed(e, t, p.expr(e.Args[0], p.wanted[e.Label]))
	case OpFinally:
		cleanup := p.expr(e.Args[1], false)
		return typed(e, t, p.expr(e.Args[0], used), cleanup)
	case OpWithThread, OpEach:
		body := p.expr(e.Args[1], used)
		return typed(e, t, p.expr(e.Args[0], true), body)
	case OpCollect:
		return p.collect(e, used)
	case OpEmit:
		if p.counted[e.Var] {
			return typedSeq(p.effectsOf(e.Args), typed(e, voidType))
		} else if !p.wanted[e.Var] {
			return p.effectsOf(e.Args)
		}
	case OpFan:
		if p.effects != nil {
			return p.expr(p.planFan(p.in, e), used)
		}
	}
	if length := p.lengthOnly(e); length != nil {
		return p.expr(length, used)
	}
	if !used && ownEffects(e)&^(Threaded|unstable) == 0 {
		return p.effectsOf(e.Args)
	}
	return typed(e, e.Type, p.all(e.Args, true)...)
}

func (p *pruner) effectsOf(args []*Expr) *Expr {
	return typedSeq(append(p.all(args, false), typedNothing)...)
}

func (p *pruner) seq(e *Expr, used bool) *Expr {
	var steps []*Expr
	for i, arg := range slices.Backward(e.Args) {
		if arg.Op == OpLine {
			// A statement of which nothing is left needs no comment.
			if len(steps) > 0 && steps[len(steps)-1].Op != OpLine {
				steps = append(steps, arg)
			}
		} else if step := p.expr(arg, used && i == len(e.Args)-1); step != typedNothing {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	if !used {
		steps = append(steps, typedNothing)
	}
	return typedSeq(steps...)
}

func (p *pruner) collect(e *Expr, used bool) *Expr {
	used = used && !e.Type.Never()
	p.wanted[e.Var], p.counted[e.Var] = used, used && e.Type.Kinds == Number
	body := p.expr(e.Args[1], false)
	switch {
	case !used:
		return body
	case p.counted[e.Var], body.Op == OpLabel, body.Op == OpTry:
		// A loop that can break gets no room ahead, or a short run over a long source would be slow.
		return typed(e, e.Type, typedConstant(GoValue{0}), body)
	}
	return typed(e, e.Type, p.expr(e.Args[0], true), body)
}

// lengthOnly turns `.len` or `.empty` of a collection operator's results into a count, or gives nil.
func (p *pruner) lengthOnly(e *Expr) *Expr {
	if !e.callsBuiltin("len") && !e.callsBuiltin("empty") {
		return nil
	}
	list := e.Args[0]
	if list.Op == OpFan && p.effects != nil {
		list = p.planFan(p.in, list)
	}
	if list.Op != OpCollect {
		return nil
	}
	count := typed(list, numberType, list.Args...)
	if e.callsBuiltin("empty") {
		return operate("==", count, typedConstant(0.0))
	}
	return count
}
