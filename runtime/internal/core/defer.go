package core

import (
	"context"
	"slices"
	"time"
)

// Deferred calls tidy up, so they have to run even when the code around them was cancelled or has passed a
// limit. They get a scope of their own, which that cancellation does not reach at once, and may go a little
// past the limits on depth and allocation.
//
// They must not keep a cancelled run alive for ever, though. So their scope is cancelled in turn when a grace
// period has passed since the first cancellation.

// gracePeriod is how long deferred calls may go on after a cancellation.
const gracePeriod = 5 * time.Second

var graceSpent = &interruption{CodeDisposed, "a deferred call was still running 5 seconds after the cancellation", context.Canceled}

// Defers is the deferred calls of one call of a function. The zero value is ready.
type Defers struct{ calls []deferredCall }

type deferredCall struct {
	onError bool
	call    func(Thread) (Value, *Halt)
}

// Push is `defer`, or with onError `errdefer`.
func (d *Defers) Push(onError bool, call func(Thread) (Value, *Halt)) {
	d.calls = append(d.calls, deferredCall{onError, call})
}

// Run makes the deferred calls, newest first. If failed is set, the errdefers run before the others, and
// otherwise not at all. It takes the halt that the function is ending with, or nil, and returns the one that
// it is to end with now. Of several halts the first stays, and lists the later ones as suppressed.
func (d *Defers) Run(t Thread, h *Halt, failed bool) *Halt {
	calls := d.calls
	if len(calls) == 0 {
		return h
	}
	d.calls = nil
	t = t.withStateCopy(new(threadState))
	t.scope, t.worker, t.fan, t.deferred = t.run.graceOf(t.scope), nil, nil, true
	t.maxDepth = t.run.maxDepth() + deferredDepth
	if failed {
		h = runDeferred(t, calls, true, h)
	}
	return runDeferred(t, calls, false, h)
}

// runDeferred makes either the errdefers or the other deferred calls, newest first, and folds their halts
// into h.
func runDeferred(t Thread, calls []deferredCall, onError bool, h *Halt) *Halt {
	for _, deferred := range slices.Backward(calls) {
		if deferred.onError != onError {
			continue
		}
		switch _, later := protected(t, deferred.call); {
		case later == nil:
		case h == nil || IsBreak(h):
			h = StopBreak(later)
		case isInterruption(later) && slices.ContainsFunc(h.Suppressed(), isInterruption):
			// Once the grace period is over, every remaining call halts for that reason. One mention is enough.
		default:
			h = h.Suppress(StopBreak(later))
		}
	}
	return h
}

// graceOf returns the scope in which the deferred calls of s run. They must run even if s was cancelled, so
// this scope is cancelled only a grace period after s is, or after the run is.
func (r *run) graceOf(s *scope) *scope {
	s.graceOnce.Do(func() {
		parent := context.WithoutCancel(r.scope.ctx)
		if s != &r.scope {
			parent = r.graceOf(&r.scope).ctx
		}
		grace := new(scope)
		r.open(parent, grace, s)
		grace.graceOnce.Do(func() { grace.grace = grace })
		unwatch := r.limitGrace(s, grace)
		s.grace, s.stopGrace = grace, func() {
			unwatch()
			r.end(grace)
		}
	})
	return s.grace
}

// limitGrace arranges for the scope grace to be cancelled a grace period after the scope of is.
func (r *run) limitGrace(of, grace *scope) (unwatch func() bool) {
	if r.sequence != nil {
		return r.sequence.limitGrace(of, grace)
	}
	return context.AfterFunc(of.ctx, func() {
		timer := time.AfterFunc(gracePeriod, func() { r.stop(grace, graceSpent) })
		context.AfterFunc(grace.ctx, func() { timer.Stop() })
	})
}

func (r *run) endGrace(s *scope) {
	if s.stopGrace != nil {
		s.stopGrace()
	}
}
