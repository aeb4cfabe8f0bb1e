// Package prune removes from a typed tree what is computed but never used.
//
// Specialising needs that before the passes run, since a closure that nothing reads needs no entry.
package prune

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// pruner works backward, so it has seen every read of an immutable variable by the time it meets the write.
type pruner struct {
	shared map[*ir.Var]bool
	// read is the variables that the code kept so far reads, and all mutable ones that any code does.
	// It also has the collections whose results are used.
	read map[*ir.Var]bool
	// counted is the collections whose length alone is used.
	counted map[*ir.Var]bool
	// wanted is the labels whose values are used.
	wanted map[*ir.Label]bool
}

// Tree prunes the body of an instance. Shared is the variables of frames that something reads, or nil for all.
func Tree(body *ir.Expr, shared map[*ir.Var]bool) *ir.Expr {
	p := &pruner{shared: shared, read: map[*ir.Var]bool{}, counted: map[*ir.Var]bool{}, wanted: map[*ir.Label]bool{}}
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpGet && e.Var.Mutable {
			p.read[e.Var] = true
		}
	})
	return p.expr(body, true)
}

func (p *pruner) live(v *ir.Var) bool {
	if v.Frame != nil {
		return p.shared == nil || p.shared[v]
	}
	return p.read[v]
}

// all prunes operands, last first.
func (p *pruner) all(args []*ir.Expr, used bool) []*ir.Expr {
	pruned := make([]*ir.Expr, len(args))
	for i, arg := range slices.Backward(args) {
		pruned[i] = p.expr(arg, used)
	}
	return pruned
}

func (p *pruner) expr(e *ir.Expr, used bool) *ir.Expr {
	used = used && !e.Type.Void()
	t := e.Type
	if !used && !t.Never() {
		t = ir.VoidType
	}
	switch {
	case !used && e.Pure():
		return ir.Nothing
	case e.Constant || e.Op == ir.OpUnreachable:
		return e
	}
	switch e.Op {
	case ir.OpGet:
		p.read[e.Var] = true
		return e
	case ir.OpStep:
		p.read[e.Var] = true
	case ir.OpSet, ir.OpDeclare:
		if !p.live(e.Var) {
			return p.effectsOf(e.Args)
		}
	case ir.OpSeq:
		return p.seq(e, used)
	case ir.OpIf:
		arms := p.all(e.Args[1:], used)
		if !used && arms[0].Pure() && arms[1].Pure() {
			return p.expr(e.Args[0], false)
		}
		return ir.Retyped(e, t, p.expr(e.Args[0], true), arms[0], arms[1])
	case ir.OpLabel, ir.OpTry, ir.OpFrame, ir.OpLoop:
		p.wanted[e.Label] = used
		return ir.Retyped(e, t, p.all(e.Args, used && e.Op != ir.OpLoop)...)
	case ir.OpJump:
		return ir.Retyped(e, t, p.expr(e.Args[0], p.wanted[e.Label]))
	case ir.OpFinally:
		cleanup := p.expr(e.Args[1], false)
		return ir.Retyped(e, t, p.expr(e.Args[0], used), cleanup)
	case ir.OpWithThread, ir.OpEach:
		body := p.expr(e.Args[1], used)
		return ir.Retyped(e, t, p.expr(e.Args[0], true), body)
	case ir.OpCollect:
		return p.collect(e, used)
	case ir.OpEmit:
		if p.counted[e.Var] {
			return ir.Seq(p.effectsOf(e.Args), ir.Retyped(e, ir.VoidType))
		} else if !p.read[e.Var] {
			return p.effectsOf(e.Args)
		}
	}
	if !used && e.OwnEffects()&^(ir.Threaded|ir.Unstable) == 0 {
		return p.effectsOf(e.Args)
	}
	return ir.Retyped(e, e.Type, p.all(e.Args, true)...)
}

func (p *pruner) effectsOf(args []*ir.Expr) *ir.Expr {
	return ir.Seq(append(p.all(args, false), ir.Nothing)...)
}

func (p *pruner) seq(e *ir.Expr, used bool) *ir.Expr {
	var steps []*ir.Expr
	for i, arg := range slices.Backward(e.Args) {
		if arg.Op == ir.OpLine {
			steps = append(steps, arg)
		} else if step := p.expr(arg, used && i == len(e.Args)-1); step != ir.Nothing {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	if !used {
		steps = append(steps, ir.Nothing)
	}
	return ir.Seq(steps...)
}

func (p *pruner) collect(e *ir.Expr, used bool) *ir.Expr {
	used = used && !e.Type.Never()
	p.read[e.Var], p.counted[e.Var] = used, used && e.Type.Kinds == ir.Number
	body := p.expr(e.Args[1], false)
	switch {
	case !used:
		return body
	case p.counted[e.Var], body.Op == ir.OpLabel, body.Op == ir.OpTry:
		// A count needs no capacity. Nor does a loop that can break get any, or a short run over a long source would be
		// slow.
		return ir.Retyped(e, e.Type, ir.GoIntConst(0), body)
	}
	return ir.Retyped(e, e.Type, p.expr(e.Args[0], true), body)
}
