package opt

import "github.com/rillc/rillc/ir"

// farthestDelay bounds the number of statements that an update is moved past, so that the search takes linear time.
const farthestDelay = 60

// delayUpdates is the pass `delay`. It sinks an update below the last read of the old list, because only then can
// the update be made in place. A swap such as
//
//	range(0, 2) -> fold(list[1, 2, 3], |i| { put(put($@, $i, $@[2]), 2, $@[$i]) })
//
// reads its second item after it has put the first:
//
//	value.2 = ListWith(t, acc, i, value)
//	value.3 = AtIndex(acc, i)
//
// The pass exchanges the two:
//
//	value.2 = AtIndex(acc, i)
//	value.3 = ListWith(t, acc, i, value)
//
// That is safe because the update cannot halt, and no statement that it passes reads its result or writes its
// operands.
func delayUpdates(in *ir.Instance) {
	u := usageOf(in)
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for i := len(statements) - 1; i >= 0; i-- {
			s := statements[i]
			if to := i + delayOf(s, statements[i+1:], u); to > i {
				copy(statements[i:], statements[i+1:to+1])
				statements[to] = s
			}
		}
		return statements
	})
}

// delayOf gives the number of the following statements that s should be moved past, which is 0 if it has to stay.
func delayOf(s *ir.Expr, following []*ir.Expr, u *usage) (delay int) {
	result, update := soleTarget(s)
	if result == nil || u.writes[result] != 1 || updateKind(update) == ir.NoUpdate || update.Prim.Effects&ir.Halts != 0 {
		return 0
	}
	old := argumentsOf(update)[0].Variable()
	sharesState := update.Contains(func(e *ir.Expr) bool {
		return e.Op == ir.OpGet && u.captured[e.Var] && u.writes[e.Var] > 1 || e.Op == ir.OpLoad && e.Var.Mutable
	})
	if old == nil || sharesState {
		return 0
	}
	for i, next := range following[:min(len(following), farthestDelay)] {
		if countReads(next, result) > 0 || writesAny(next, update) {
			break
		}
		if countReads(next, old) > 0 {
			delay = i + 1
		}
	}
	// A statement that the update passes may jump out of the block, and so skip it. That is harmless only if every
	// read of the result is in the rest of this block.
	reads := 0
	for _, next := range following[delay:] {
		reads += countReads(next, result)
		if delay == 0 || reads == u.reads[result] {
			return delay
		}
	}
	return 0
}
