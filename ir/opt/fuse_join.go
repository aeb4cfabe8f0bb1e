package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// join gives the producer's loop with the consumer's body in the place of its emit, or nil if the two cannot be
// fused.
func (u *fusion) join(consumer *ir.Expr) *ir.Expr {
	steps := stepsOf(nil, consumer.Args[1])
	emits, isInInnerLoop := 0, false
	visitWithDepth(u.producer, 0, func(e *ir.Expr, depth int) {
		if e.Op == ir.OpEmit && e.Var == u.producer.Var {
			emits, isInInnerLoop = emits+1, depth > 1
		}
	})
	if emits != 1 || isInInnerLoop || steps[0].Op != ir.OpStep || !u.isUnobservable(consumer) || jumpsOut(consumer) {
		return nil
	}
	// The consumer's count of steps is dropped. It could never halt first, because the producer takes at least as many
	// steps, against a limit that is no higher. That is not so of one that emits in an inner loop, as flatten does.
	body := ir.Seq(append(steps[1:], ir.Nothing)...)
	count, held := &ir.Var{Name: "count", Type: ir.CountType, Mutable: true}, &ir.Var{Name: "held", Type: ir.HaltType, Mutable: true}
	loop := ir.Rewrite(u.producer.Args[1], func(e *ir.Expr) *ir.Expr {
		if e.Op != ir.OpEmit || e.Var != u.producer.Var {
			return e
		}
		return ir.Seq(ir.Set(consumer.Var, ir.Narrow(e.Args[0], consumer.Var.Type)),
			ir.Call(builtin.CheckCount, e.Site, ir.Get(count)), increment(count), holdingHalt(held, body))
	})
	if body.Effects&ir.Halts == 0 {
		return ir.Seq(ir.Set(count, ir.NumberConst(0)), loop, ir.Nothing)
	}
	return ir.Seq(ir.Set(count, ir.NumberConst(0)), ir.Declare(held), loop, ir.Call(builtin.Check, nil, ir.Get(held)))
}

// holdingHalt wraps body so that its halt is stored in held, and so that it does not run again once there is one.
func holdingHalt(held *ir.Var, body *ir.Expr) *ir.Expr {
	if body.Effects&ir.Halts == 0 {
		return body
	}
	halt := &ir.Var{Name: "halt", Type: ir.HaltType}
	attempt := ir.Retyped(&ir.Expr{Op: ir.OpTry, Var: halt}, ir.VoidType, body, ir.Seq(append(droppedState(body), ir.Set(held, ir.Get(halt)))...))
	return ir.If(ir.Binary(ir.Get(held), "==", ir.NoHalt), attempt, ir.Nothing)
}

// droppedState gives the nodes that clear the state of a fold whose body has halted. No run reads that state again,
// but the pass `ownership` cannot see that. It would take the old value to be live across each update, and copy it
// at every step.
func droppedState(body *ir.Expr) (steps []*ir.Expr) {
	writes := map[*ir.Var]int{}
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpSet {
			writes[e.Var]++
		}
	})
	// The state of a loop within the body is written twice there, as it gets its first value too. It is left alone.
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpSet && e.Var.LoopState && writes[e.Var] == 1 && e.Var.Type.Layout() == ir.Boxed {
			steps = append(steps, ir.Declare(e.Var))
		}
	})
	return steps
}

// jumpsOut tells whether e has a jump to a label outside it, as a break does. That would end the producer too
// early.
func jumpsOut(e *ir.Expr) bool {
	inside := map[*ir.Label]bool{}
	return e.Contains(func(part *ir.Expr) bool {
		if part.Op == ir.OpLabel {
			inside[part.Label] = true
		}
		return part.Op == ir.OpJump && !inside[part.Label]
	})
}
