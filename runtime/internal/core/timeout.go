package core

import (
	"context"
	"math"
	"math/rand/v2"
	"time"
)

// Timeout is a timeout block that is under way. A total timeout bounds the time of the whole body, and an
// idle one the time between two chunks of a stream. When the time is up, the body's scope is cancelled, and
// End turns the resulting halt into a catchable one.
type Timeout struct {
	region
	outer  Thread
	length time.Duration
	expiry interruption

	release  context.CancelFunc // of a total timeout
	unfollow func() bool
	timer    Timer // of an idle one, and of any under a Hook
}

// StartTimeout begins timeout<total: duration>, or timeout<idle: duration>.
func StartTimeout(t Thread, duration Value, idle bool) (*Timeout, *Halt) {
	length, h := waitLength(duration, "timeout")
	if h != nil {
		return nil, h
	}
	if t.cutAt(MarkStart) {
		return nil, t.Cancelled()
	}
	// Even with no time at all, a body that has nothing to do finishes.
	b := &Timeout{outer: t, length: max(length, time.Millisecond)}
	if idle {
		b.expiry = interruption{CodeIdleTimeout, "no stream chunk arrived for " + length.String(), context.DeadlineExceeded}
		b.enter(t.scope.ctx, t).idle = b
		b.setTimer()
		return b, nil
	}
	b.expiry = interruption{CodeTotalTimeout, "timed out after " + length.String(), context.DeadlineExceeded}
	if t.run.options.Hook != nil {
		b.enter(t.scope.ctx, t)
		b.setTimer()
		return b, nil
	}
	var ctx context.Context
	ctx, b.release = context.WithTimeoutCause(t.scope.ctx, b.length, &b.expiry)
	b.enter(ctx, t)
	b.unfollow = t.run.follow(ctx, &b.scope)
	return b, nil
}

func (b *Timeout) setTimer() {
	b.timer = b.outer.afterFunc(b.length, func() { b.outer.run.stop(&b.scope, &b.expiry) })
	if sequence := b.outer.run.sequence; sequence != nil {
		sequence.enter(b.Thread())
	}
}

// Thread returns the thread that the body is to run on.
func (b *Timeout) Thread() Thread { return Thread{&b.state, b.outer.depth} }

// End is called once, with the body's halt or nil, and returns the halt of the whole block. If the time ran
// out, that is a catchable timeout. If a scope around the block was cancelled, it stays uncatchable and
// unwinds further.
func (b *Timeout) End(h *Halt) *Halt {
	h = PassEnd(b.Thread(), h)
	if b.timer != nil {
		// The timer of a journal may fire as it is stopped.
		b.timer.Stop()
		b.timer = nil
	} else {
		b.unfollow()
		defer b.release()
	}
	interrupted := b.scope.ctx.Err() != nil
	b.leave()
	switch outer := b.outer.scope.ctx; {
	case !interrupted, h != nil && !h.Catchable() && !isInterruption(h):
		return h
	case outer.Err() == nil:
		return b.expiry.catchable(h)
	case h != nil && isInterruption(h) && h.Code() == interruptionOf(outer).code:
		return h
	default:
		return interruptionOf(outer).replace(h)
	}
}

// restartIdle tells the enclosing idle timeouts of a chunk.
func (t Thread) restartIdle() {
	t.markYield()
	t.resetIdleTimers()
}

func (t Thread) resetIdleTimers() {
	for b := t.idle; b != nil; b = b.outer.idle {
		if b.timer != nil {
			b.timer.Reset(b.length)
		}
	}
}

// waitLength converts a duration to a time to wait. For another kind it halts, with user as the name of the
// construct.
func waitLength(duration Value, user string) (time.Duration, *Halt) {
	switch duration.Kind() {
	case KindDuration:
		return WaitTime(duration), nil
	case KindInvalid:
		return 0, Access(duration)
	default:
		return 0, Fail(CodeInvalidInput, "%s takes a duration, not a %s; 500 ms is duration(0, 0, 0, 0, 0, 0, 500)",
			user, duration.Kind())
	}
}

// Backoff waits after a failed attempt of `retry<backoff: duration>`. Attempts count from 1. The wait doubles
// with each, up to a minute or the given duration if that is longer, and jitter takes up to a quarter off. If
// the failure's payload has a duration under retry_after, that is the wait instead.
func Backoff(t Thread, duration Value, attempt float64, failure Value) *Halt {
	first, h := waitLength(duration, "backoff")
	if h != nil {
		return h
	}
	if failure.Is(KindInvalid) {
		if asked := failure.Status().Payload().Lookup("retry_after"); asked.Is(KindDuration) {
			return t.sleep(WaitTime(asked))
		}
	}
	wait := min(math.Ldexp(float64(first), int(min(attempt, 64))-1), float64(max(first, time.Minute)))
	if !t.run.options.NoJitter {
		wait *= 1 - float64(rand.Float64()/4)
	}
	return t.sleep(time.Duration(min(wait, math.MaxInt64/2)))
}
