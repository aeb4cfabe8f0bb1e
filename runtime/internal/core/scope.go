package core

import (
	"context"
	"errors"
	"sync"
)

// scope is a part of a run that can be cancelled by itself. While a cancelled scope has not
// ended, the run's gate is down, and every poll asks its own scope's context.
type scope struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	outer  *scope

	alerted, ended bool // under the run's mu

	graceOnce sync.Once
	grace     *scope // where deferred calls run
	stopGrace func()
}

// interruption is why a scope was cancelled. It is the cause of the context and of the halts.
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

// replace is the halt for work that ended with h, or nil, after it was interrupted.
func (i *interruption) replace(h *Halt) *Halt {
	replaced := i.halt()
	if h != nil {
		replaced.status.suppressed = h.Suppressed()
	}
	return replaced
}

// catchable is replace for the place where the interruption ends.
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

// interruptionOf explains a context that has ended.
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

// open begins a scope that is cancelled with parent, and at the latest by end.
func (r *run) open(parent context.Context, s, outer *scope) {
	r.retain()
	s.outer = outer
	s.ctx, s.cancel = context.WithCancelCause(parent)
	if r.sequence != nil {
		r.sequence.opened(parent, s)
	}
}

// stop cancels a scope. Any goroutine may call it.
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

// region is the memory of a construct that has a scope and async work of its own.
type region struct {
	state threadState
	scope scope
	group group
}

// enter gives the thread of the construct's body, which is cancelled with parent.
func (g *region) enter(parent context.Context, t Thread) Thread {
	t.run.open(parent, &g.scope, t.scope)
	t = t.withGroup(&g.state, &g.group)
	t.scope = &g.scope
	return t
}

// leave ends the construct. Its async work goes on, unless the construct was cancelled.
func (g *region) leave() {
	r := g.state.run
	if g.scope.ctx.Err() != nil {
		r.dismiss(&g.group)
	}
	g.group.handOver()
	r.end(&g.scope)
}
