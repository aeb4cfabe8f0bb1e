package core

import (
	"context"
	"errors"
	"sync"
)

// scope is a part of a run that can be cancelled by itself, such as the body of a timeout or the items of a
// fan. The run has only one gate, so that is down from when any scope is cancelled until it ends. Meanwhile
// every poll asks the context of its own thread's scope, and only those within the cancelled one halt.
type scope struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	outer  *scope

	// alerted is set once the scope has added its alert to the gate, and ended once its construct is over.
	// The run's mu guards both.
	alerted, ended bool

	graceOnce sync.Once
	grace     *scope // where deferred calls run
	stopGrace func()
}

// interruption is the reason why a scope was cancelled. It is the cause of the scope's context, and of the
// uncatchable halts that unwind the code in the scope.
type interruption struct {
	code, message string
	err           error
}

var (
	siblingHalted   = &interruption{CodeDisposed, "cancelled, because another item halted", context.Canceled}
	consumerStopped = &interruption{CodeDisposed, "the stream's consumer has stopped", context.Canceled}
	ownerEnded      = &interruption{CodeDisposed, "cancelled, because the code that started it has ended", context.Canceled}
)

func (i *interruption) Error() string { return i.message }

func (i *interruption) Unwrap() error { return i.err }

func (i *interruption) halt() *Halt {
	h := Fatal(i.code, "%s", i.message)
	h.status.cause = i
	return h
}

// replace returns the halt of the interruption, in place of the outcome h of the interrupted work, which may
// be nil. It keeps the halts that deferred calls added to h.
func (i *interruption) replace(h *Halt) *Halt {
	replaced := i.halt()
	if h != nil {
		replaced.status.suppressed = h.Suppressed()
	}
	return replaced
}

// catchable returns the halt that replace does, but as an ordinary failure. The construct that caused the
// interruption, such as a timeout, calls it once the unwinding has got that far.
func (i *interruption) catchable(h *Halt) *Halt {
	h = i.replace(h)
	h.status.fatal, h.status.cause = false, i.err
	return h
}

func isInterruption(h *Halt) bool {
	_, is := h.status.cause.(*interruption)
	return is && h.status.fatal
}

// Interrupted is the halt of work whose context has ended.
func Interrupted(ctx context.Context) *Halt { return interruptionOf(ctx).halt() }

// interruptionOf returns the reason why a context has ended, whether the run or its caller ended it.
func interruptionOf(ctx context.Context) *interruption {
	err, cause := ctx.Err(), context.Cause(ctx)
	if own, is := cause.(*interruption); is {
		return own
	}
	i := &interruption{CodeDisposed, "the run was cancelled", err}
	if errors.Is(err, context.DeadlineExceeded) {
		i.code, i.message = CodeTimeout, "the run timed out"
	}
	if cause != nil && cause != err {
		i.message, i.err = i.message+": "+cause.Error(), errors.Join(err, cause)
	}
	return i
}

// open begins the scope s within outer. It is cancelled when parent ends, and at the latest by a call of end.
func (r *run) open(parent context.Context, s, outer *scope) {
	r.retain()
	s.outer = outer
	s.ctx, s.cancel = context.WithCancelCause(parent)
	if r.sequence != nil {
		r.sequence.opened(parent, s)
	}
}

// stop cancels a scope, and lowers the gate so that the code in it notices. Any goroutine may call it.
func (r *run) stop(s *scope, why *interruption) {
	r.cancel(s, why)
	r.mu.Lock()
	defer r.mu.Unlock()
	if !s.alerted && !s.ended {
		s.alerted = true
		r.setGate(1)
	}
}

// follow cancels a scope when ctx ends, until the result is called.
func (r *run) follow(ctx context.Context, s *scope) (unfollow func() bool) {
	stop := func() { r.stop(s, interruptionOf(ctx)) }
	if r.sequence != nil {
		return r.sequence.watch(ctx, stop)
	}
	return context.AfterFunc(ctx, stop)
}

// end is called when the construct of a scope is over. It takes back the scope's alert, and releases its
// context.
func (r *run) end(s *scope) {
	r.endGrace(s)
	r.mu.Lock()
	if s.alerted && !s.ended {
		r.setGate(-1)
	}
	s.ended = true
	r.mu.Unlock()
	r.cancel(s, ownerEnded)
}

func (r *run) cancel(s *scope, why *interruption) {
	s.cancel(why)
	if r.sequence != nil {
		r.sequence.cancelled(s)
	}
}

// region is what a construct needs to have a scope and a group of its own, in one allocation.
type region struct {
	state threadState
	scope scope
	group group
}

// enter begins the construct, and returns the thread for its body. The scope is cancelled when parent ends.
func (g *region) enter(parent context.Context, t Thread) Thread {
	t.run.open(parent, &g.scope, t.scope)
	t = t.withGroup(&g.state, &g.group)
	t.scope = &g.scope
	return t
}

// leave ends the construct. Its async tasks go on in the group around it, unless the construct was cancelled,
// in which case they are cancelled and waited for.
func (g *region) leave() {
	r := g.state.run
	if g.scope.ctx.Err() != nil {
		r.dismiss(&g.group)
	}
	g.group.handOver()
	r.end(&g.scope)
}
