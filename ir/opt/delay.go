package opt

import "github.com/rillc/rillc/ir"

// farthestDelay bounds the statements that an update is moved past.
const farthestDelay = 60

// delayUpdates moves an update that cannot halt past the last reads of the old list, so that it can
// be made in place. A swap reads its second item after it has put the first.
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

// delayOf gives the number of the following statements that s should come after.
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
	// A jump in between must not lead to a read of the result.
	reads := 0
	for _, next := range following[delay:] {
		reads += countReads(next, result)
		if delay == 0 || reads == u.reads[result] {
			return delay
		}
	}
	return 0
}
