package core

import (
	"context"
)

// Caller lets Go code call back into a run, from any goroutine, until the run ends.
type Caller struct{ thread Thread }

// Caller returns a Caller for a host call that is given closures. It must be called before BeginWait, because
// it turns on the run lock, which the callbacks will need.
func (t Thread) Caller() *Caller {
	t.run.enableLock()
	return &Caller{t}
}

type callerKey struct{}

// Context gives a context that carries c, for CallerOf.
func (c *Caller) Context(parent context.Context) context.Context {
	return context.WithValue(parent, callerKey{}, c)
}

// CallerOf gives the Caller that a context carries, or nil.
func CallerOf(ctx context.Context) *Caller {
	c, _ := ctx.Value(callerKey{}).(*Caller)
	return c
}

// Do waits for the run lock, and then runs body as a task of the run. If the scope of the host call has
// ended, body runs in the nearest scope around it that has not. Once the run has ended, Do halts with
// #DISPOSED.
func (c *Caller) Do(body func(Thread) (Value, *Halt)) (Value, *Halt) {
	t := c.thread.Enter()
	r := t.run
	r.acquire()
	defer r.pause()
	if r.ended {
		return Value{}, Fail(CodeDisposed, "the closure's run has ended")
	}
	if h := r.nest(); h != nil {
		return Value{}, h
	}
	r.tasks++
	defer r.retire()
	if t.scope.ended {
		t = t.withStateCopy(new(threadState))
		for t.scope.ended {
			t.scope = t.scope.outer
		}
	}
	if h := t.Cancelled(); h != nil {
		return Value{}, h
	}
	v, h := protected(t, body)
	if h != nil {
		return Value{}, StopBreak(h)
	}
	return v, nil
}

// DoContext runs body as Do does, and also cancels it when ctx ends. The halt of that cancellation is
// catchable, as an error from the host would be.
func (c *Caller) DoContext(ctx context.Context, body func(Thread) (Value, *Halt)) (Value, *Halt) {
	return c.Do(func(t Thread) (Value, *Halt) {
		if ctx.Done() == nil || ctx.Done() == t.scope.ctx.Done() {
			return body(t)
		}
		if ctx.Err() != nil {
			return Value{}, interruptionOf(ctx).catchable(nil)
		}
		g := new(region)
		inner := g.enter(t.scope.ctx, t)
		defer g.leave()
		defer t.run.follow(ctx, &g.scope)()
		v, h := body(inner)
		if h != nil && isInterruption(h) && ctx.Err() != nil && t.Cancelled() == nil {
			h = interruptionOf(ctx).catchable(h)
		}
		return v, h
	})
}
