package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// These bound the size of a producer and the distance to its consumer, in nodes. Without them, the time to
// compile a long pipe would be quadratic in its length.
const (
	largestProducer  = 700
	farthestConsumer = 60
)

// fuser fuses the loops of one instance. The producer is the loop that makes a list, and the consumer is the loop
// that reads it.
type fuser struct {
	effects *effectTable
	reads   map[*ir.Var]int
	inputs  inputs
}

// fusion is the search for the consumer of one list.
type fusion struct {
	*fuser
	list     *ir.Var
	producer *ir.Expr
	// unseen counts the reads of the list that the search has not met yet. The consumer has to be the last.
	unseen int // reads of the list that the search has not met
	// budget is the number of nodes that the search may still visit.
	budget int
}

// fuse is the pass `fuse`, which does loop fusion. It joins the loop that makes a list to the only loop that reads
// it, so that the list is never built. For the script
//
//	range(0, 9) -> seq({ $ - 2 }) -> fold(0, { 1 / $ })
//
// it turns
//
//	piped =
//	  collect <results> RangeCapacity(0, 9, 1)
//	    each <item> range(0, 9, 1)
//	      emit <results> (item - 2)
//	each <item.2> piped
//	  result = (1 / item.2)
//
// into
//
//	each <item> range(0, 9, 1)
//	  item.2 = (item - 2)
//	  CheckCount(count)
//	  count = (count + 1)
//	  if (held == nil)
//	    try <halt>
//	      result = (1 / item.2)
//	    catch
//	      held = halt
//	Check(held)
//
// That interleaves the two bodies, so neither may have an observable effect. Both may halt, though. Without fusion,
// any halt of the first loop would come before any of the second. So a halt of the second is held until the first
// has finished. CheckCount halts where the list would have passed the limit on size.
func fuse(program *ir.Program) {
	effects := analyseEffects(program)
	for _, in := range program.Instances {
		inputs := findInputs(program, in)
		in.Body = inputs.skipsAsLoops(in.Body)
		in.Body = (&fuser{effects, readCounts(in.Body), inputs}).expr(in.Body)
	}
}

// expr fuses the loops in a tree. It works from the outside in, so that the stages of a pipe are joined from the
// first onward.
func (f *fuser) expr(e *ir.Expr) *ir.Expr {
	if e.Op == ir.OpSeq && len(e.Args) > 0 {
		e = f.seq(e)
	}
	return ir.WithArgs(e, f.expr)
}

// seq moves each producer in a sequence into its consumer, if it has one among the later steps.
func (f *fuser) seq(e *ir.Expr) *ir.Expr {
	steps, fused := stepsOf(nil, e), false
	for i, step := range steps {
		if step.Op != ir.OpSet || !step.Var.IsFixedLocal() {
			continue
		}
		producer := step.Args[0].Bare()
		if producer.Op != ir.OpCollect || producer.Type.Kinds != ir.List || !isSmaller(producer, largestProducer) || !f.isUnobservable(f.inputs.withoutReading(producer)) {
			continue
		}
		u := &fusion{fuser: f, list: step.Var, producer: producer, unseen: f.reads[step.Var], budget: farthestConsumer}
		if at, consumer := u.among(steps[i+1:]); consumer != nil {
			steps[i], steps[i+1+at], fused = ir.Nothing, consumer, true
		}
	}
	if !fused {
		return e
	}
	return ir.Seq(steps...)
}

// stepsOf appends the steps of e to steps, and flattens the sequences among them.
func stepsOf(steps []*ir.Expr, e *ir.Expr) []*ir.Expr {
	if e.Op != ir.OpSeq || len(e.Args) == 0 {
		return append(steps, e)
	}
	for _, step := range e.Args {
		steps = stepsOf(steps, step)
	}
	return steps
}

// isSmaller tells whether e has at most limit nodes. It stops counting there, so it is quick for a large tree too.
func isSmaller(e *ir.Expr, limit int) bool {
	return !e.Contains(func(*ir.Expr) bool {
		limit--
		return limit < 0
	})
}

func (f *fuser) isUnobservable(e *ir.Expr) bool {
	return f.effects.within(e)&(ir.Observable|ir.Waits) == 0
}

// among looks for the consumer in nodes that run in order. It gives the position of the node that has it, and that
// node with the loops fused, or nil. The producer will run later than it did, so the search ends at a node that it
// cannot be moved past.
func (u *fusion) among(parts []*ir.Expr) (at int, fused *ir.Expr) {
	for i, part := range parts {
		u.budget--
		if u.budget < 0 {
			break
		}
		if fused := u.within(part); fused != nil {
			return i, fused
		}
		if !onlySetsTemporaries(part) {
			break
		}
	}
	return 0, nil
}

// onlySetsTemporaries tells whether a node has no effect but to set local variables that the producer does not
// read. The producer may be moved past such a node.
func onlySetsTemporaries(e *ir.Expr) bool {
	switch e.Op {
	case ir.OpSeq:
		return !slices.ContainsFunc(e.Args, func(step *ir.Expr) bool { return !onlySetsTemporaries(step) })
	case ir.OpDeclare:
		return e.Var.Frame == nil && !e.Var.Named && !e.Var.Flag
	case ir.OpSet:
		return e.Var.Frame == nil && !e.Var.Flag && (!e.Var.Named || !e.Var.Mutable) && e.Args[0].Effects&^ir.Threaded == 0
	}
	return e.Pure()
}

// within looks for the consumer in the operands and steps of e that are sure to run, and run once. It gives e with
// the loops fused, or nil.
func (u *fusion) within(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpEach:
		if e.Args[0].Variable() == u.list && u.unseen == 1 {
			return u.join(e)
		}
	case ir.OpCollect:
		// A consumer that gathers a list takes its capacity from the list that is to go. It gets the producer's capacity
		// instead.
		capacity := e.Args[0]
		if capacity.Calls(builtin.Capacity) && capacity.Args[0].Variable() == u.list {
			capacity = u.producer.Args[0]
			u.unseen--
		}
		if body := u.within(e.Args[1]); body != nil {
			return ir.Retyped(e, e.Type, capacity, body)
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
