package ir

import "slices"

// These bounds, in operations, keep a long pipe from taking quadratic time.
const (
	largestProducer  = 500
	farthestConsumer = 40
)

// fuser joins the loop that makes a list to the only loop that reads it, so that the list is never made.
//
// That interleaves the two bodies, so neither may have an effect. Both may halt. A halt of the
// second is held until the first has finished, as a halt of the first would have come before it.
type fuser struct {
	*linker
	in    *Instance
	reads map[*Var]int
}

// fusion is a producer on its way to its consumer.
type fusion struct {
	*fuser
	list     *Var
	producer *Expr
	unseen   int // reads of the list that the search has not met
	patience int
}

func (l *linker) fuse(in *Instance) {
	f := &fuser{linker: l, in: in, reads: readCounts(in.Body)}
	in.Body = f.expr(in.Body)
}

// expr works from the outside in, so that a pipe's stages join from its first on.
func (f *fuser) expr(e *Expr) *Expr {
	if e.Op == OpSeq && len(e.Args) > 0 {
		e = f.seq(e)
	}
	return withParts(e, f.expr)
}

func (f *fuser) seq(e *Expr) *Expr {
	steps := flatten(nil, e)
	for i, step := range steps {
		if step.Op != OpSet || !step.Var.isFixedLocal() {
			continue
		}
		producer := unnarrowed(step.Args[0])
		if producer.Op != OpCollect || producer.Type.Kinds != List || !isSmall(producer) || !f.isSilent(producer) {
			continue
		}
		u := &fusion{fuser: f, list: step.Var, producer: producer, unseen: f.reads[step.Var], patience: farthestConsumer}
		if at, consumer := u.among(steps[i+1:]); consumer != nil {
			steps[i], steps[i+1+at] = typedNothing, consumer
		}
	}
	return typed(e, e.Type, steps...)
}

func isSmall(e *Expr) bool {
	size := 0
	e.Walk(func(part *Expr) bool {
		size++
		return size <= largestProducer && !part.Constant
	})
	return size <= largestProducer
}

func (f *fuser) isSilent(e *Expr) bool { return f.effects.within(e)&(Observable|Waits) == 0 }

// among finds the consumer in expressions that run in order, if nothing of note comes before it.
func (u *fusion) among(parts []*Expr) (at int, fused *Expr) {
	for i, part := range parts {
		if u.patience--; u.patience < 0 {
			break
		}
		if fused := u.within(part); fused != nil {
			return i, fused
		}
		if part.Op == OpSet && !part.Var.Written && !part.Var.flag && part.Var.Frame == nil {
			part = part.Args[0]
		}
		if !part.Pure() {
			break
		}
	}
	return 0, nil
}

func (u *fusion) within(e *Expr) *Expr {
	switch e.Op {
	case OpEach:
		if variableOf(e.Args[0]) == u.list && u.unseen == 1 {
			return u.join(e)
		}
	case OpCollect:
		room := e.Args[0]
		if room.Prim == primCapacity && variableOf(room.Args[0]) == u.list {
			room = u.producer.Args[0]
			u.unseen--
		}
		if body := u.within(e.Args[1]); body != nil {
			return typed(e, e.Type, room, body)
		}
	case OpSeq, OpSet, OpLabel, OpJump, OpEmit, OpNarrow, OpOperator, OpPrim, OpDirect, OpRecord:
		if e.Constant {
			return nil
		}
		if at, fused := u.among(e.Args); fused != nil {
			args := slices.Clone(e.Args)
			args[at] = fused
			return typed(e, e.Type, args...)
		}
	}
	return nil
}

// join puts the consumer's body in the place of the producer's emit.
func (u *fusion) join(consumer *Expr) *Expr {
	steps := flatten(nil, consumer.Args[1])
	if len(steps) == 0 || steps[0].Op != OpStep || !u.isSilent(consumer) || jumpsOut(consumer) {
		return nil
	}
	// The producer counts its steps against a limit that is no higher, and takes at least as many.
	body := typedSeq(append(steps[1:], typedNothing)...)
	count, held := u.in.mutable("count", numberType), u.in.mutable("held", haltType)
	loop := rewrite(u.producer.Args[1], func(e *Expr) *Expr {
		if e.Op != OpEmit || e.Var != u.producer.Var {
			return e
		}
		return typedSeq(
			typedSet(consumer.Var, e.Args[0]),
			typedPrim(primCheckRoom, e.Site, u.in.read(count)),
			typedSet(count, operate("+", u.in.read(count), typedConstant(1.0))),
			u.holdingHalt(held, u.in.receiving(consumer.Var, e.Args[0].Type, body)))
	})
	return typedSeq(typedSet(count, typedConstant(0.0)), typedDeclare(held), loop, typedPrim(primCheck, nil, u.in.read(held)))
}

// holdingHalt runs body unless a halt is held already, and holds its halt.
func (u *fusion) holdingHalt(held *Var, body *Expr) *Expr {
	if body.Effects&Halts == 0 {
		return body
	}
	halt := u.in.mutable("halt", haltType)
	attempt := typed(&Expr{Op: OpTry, Var: halt}, voidType, body, typedSet(held, u.in.read(halt)))
	return typedIf(operate("==", u.in.read(held), noHalt), attempt, typedNothing)
}

func jumpsOut(e *Expr) (out bool) {
	inside := map[*Label]bool{}
	e.Walk(func(part *Expr) bool {
		if part.Op == OpLabel {
			inside[part.Label] = true
		}
		out = out || part.Op == OpJump && !inside[part.Label]
		return !out && !part.Constant
	})
	return out
}
