package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// These bounds, in nodes, keep a long pipe from taking quadratic time.
const (
	largestProducer  = 700
	farthestConsumer = 60
)

// fuser joins the loop that makes a list to the only loop that reads it, so that the list is never made.
//
// That interleaves the two bodies, so neither may have an effect. Both may halt. A halt of the
// second is held until the first has finished, as a halt of the first would have come before it.
type fuser struct {
	effects *effectTable
	reads   map[*ir.Var]int
	inputs  inputs
}

// fusion is a producer on its way to its consumer.
type fusion struct {
	*fuser
	list     *ir.Var
	producer *ir.Expr
	unseen   int // reads of the list that the search has not met
	patience int
}

func fuse(program *ir.Program) {
	effects := analyseEffects(program)
	for _, in := range program.Instances {
		inputs := findInputs(program, in)
		in.Body = inputs.skipsAsLoops(in.Body)
		in.Body = (&fuser{effects, readCounts(in.Body), inputs}).expr(in.Body)
	}
}

// expr works from the outside in, so that a pipe's stages join from its first on.
func (f *fuser) expr(e *ir.Expr) *ir.Expr {
	if e.Op == ir.OpSeq && len(e.Args) > 0 {
		e = f.seq(e)
	}
	return ir.WithParts(e, f.expr)
}

func (f *fuser) seq(e *ir.Expr) *ir.Expr {
	steps, fused := stepsOf(nil, e), false
	for i, step := range steps {
		if step.Op != ir.OpSet || !step.Var.IsFixedLocal() {
			continue
		}
		producer := step.Args[0].Bare()
		if producer.Op != ir.OpCollect || producer.Type.Kinds != ir.List || !isSmaller(producer, largestProducer) || !f.isSilent(f.inputs.aside(producer)) {
			continue
		}
		u := &fusion{fuser: f, list: step.Var, producer: producer, unseen: f.reads[step.Var], patience: farthestConsumer}
		if at, consumer := u.among(steps[i+1:]); consumer != nil {
			steps[i], steps[i+1+at], fused = ir.Nothing, consumer, true
		}
	}
	if !fused {
		return e
	}
	return ir.Seq(steps...)
}

// stepsOf appends the steps of nested sequences.
func stepsOf(steps []*ir.Expr, e *ir.Expr) []*ir.Expr {
	if e.Op != ir.OpSeq || len(e.Args) == 0 {
		return append(steps, e)
	}
	for _, step := range e.Args {
		steps = stepsOf(steps, step)
	}
	return steps
}

func isSmaller(e *ir.Expr, limit int) bool {
	return !e.Contains(func(*ir.Expr) bool {
		limit--
		return limit < 0
	})
}

func (f *fuser) isSilent(e *ir.Expr) bool { return f.effects.within(e)&(ir.Observable|ir.Waits) == 0 }

// among finds the consumer in nodes that run in order, if nothing of note comes before it.
func (u *fusion) among(parts []*ir.Expr) (at int, fused *ir.Expr) {
	for i, part := range parts {
		u.patience--
		if u.patience < 0 {
			break
		}
		if fused := u.within(part); fused != nil {
			return i, fused
		}
		if !isPreparation(part) {
			break
		}
	}
	return 0, nil
}

// isPreparation tells whether a node at most fills temporaries, so that the producer can follow it.
func isPreparation(e *ir.Expr) bool {
	switch e.Op {
	case ir.OpSeq:
		return !slices.ContainsFunc(e.Args, func(step *ir.Expr) bool { return !isPreparation(step) })
	case ir.OpDeclare:
		return e.Var.Frame == nil && !e.Var.Named && !e.Var.Flag
	case ir.OpSet:
		return e.Var.Frame == nil && !e.Var.Flag && (!e.Var.Named || !e.Var.Mutable) && e.Args[0].Effects&^ir.Threaded == 0
	}
	return e.Pure()
}

func (u *fusion) within(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpEach:
		if e.Args[0].Variable() == u.list && u.unseen == 1 {
			return u.join(e)
		}
	case ir.OpCollect:
		room := e.Args[0]
		if room.Calls(builtin.Capacity) && room.Args[0].Variable() == u.list {
			room = u.producer.Args[0]
			u.unseen--
		}
		if body := u.within(e.Args[1]); body != nil {
			return ir.Retyped(e, e.Type, room, body)
		}
	case ir.OpSeq, ir.OpSet, ir.OpLabel, ir.OpJump, ir.OpEmit, ir.OpNarrow, ir.OpOperator, ir.OpPrim, ir.OpDirect, ir.OpRecord:
		if e.Constant {
			return nil
		}
		if at, fused := u.among(e.Args); fused != nil {
			args := slices.Clone(e.Args)
			args[at] = fused
			return ir.Retyped(e, e.Type, args...)
		}
	}
	return nil
}

// join puts the consumer's body in the place of the producer's emit.
func (u *fusion) join(consumer *ir.Expr) *ir.Expr {
	steps := stepsOf(nil, consumer.Args[1])
	emits := 0
	u.producer.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpEmit && e.Var == u.producer.Var {
			emits++
		}
	})
	if emits != 1 || steps[0].Op != ir.OpStep || !u.isSilent(consumer) || jumpsOut(consumer) {
		return nil
	}
	// The producer counts its steps against a limit that is no higher, and takes at least as many.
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

// holdingHalt runs body unless a halt is held already, and holds its halt.
func holdingHalt(held *ir.Var, body *ir.Expr) *ir.Expr {
	if body.Effects&ir.Halts == 0 {
		return body
	}
	halt := &ir.Var{Name: "halt", Type: ir.HaltType}
	attempt := ir.Retyped(&ir.Expr{Op: ir.OpTry, Var: halt}, ir.VoidType, body, ir.Seq(append(droppedState(body), ir.Set(held, ir.Get(halt)))...))
	return ir.If(ir.Binary(ir.Get(held), "==", ir.NoHalt), attempt, ir.Nothing)
}

// droppedState clears the state of a fold that has halted. Nothing reads it again, and so it is no
// second reference to what the fold was changing in place.
func droppedState(body *ir.Expr) (steps []*ir.Expr) {
	writes := map[*ir.Var]int{}
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpSet {
			writes[e.Var]++
		}
	})
	// The state of a loop within the body gets its first value there too.
	body.Visit(func(e *ir.Expr) {
		if e.Op == ir.OpSet && e.Var.LoopState && writes[e.Var] == 1 && e.Var.Type.Layout() == ir.Boxed {
			steps = append(steps, ir.Declare(e.Var))
		}
	})
	return steps
}

func jumpsOut(e *ir.Expr) bool {
	inside := map[*ir.Label]bool{}
	return e.Contains(func(part *ir.Expr) bool {
		if part.Op == ir.OpLabel {
			inside[part.Label] = true
		}
		return part.Op == ir.OpJump && !inside[part.Label]
	})
}
