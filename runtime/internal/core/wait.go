package core

import (
	"context"
)

// BeginWait lets the run's other tasks go on during a host call. Until EndWait, which must
// follow on every way out, the caller runs no script code and does not poll.
func (t Thread) BeginWait() {
	if r := t.run; r.lock.enabled || r.unflushed {
		r.pause()
	}
}

// EndWait ends what BeginWait began. If it gives a halt, the thread was cancelled meanwhile, and
// the call's outcome is to be discarded.
func (t Thread) EndWait() *Halt {
	if t.run.lock.enabled && t.run.pure == nil {
		t.run.acquire()
	}
	if t.scope.ctx.Err() == nil {
		return nil
	}
	return t.Cancelled()
}

// pause gives up the lock, but for a pure fan, whose cores all rely on it.
func (r *run) pause() {
	if r.pure != nil {
		return
	}
	if r.unflushed {
		r.unflushed = false
		r.options.Flush()
	}
	r.release()
}

// block waits for an event, or for the end of a context.
func (r *run) block(ctx context.Context, e *event) {
	if r.sequence != nil {
		r.sequence.block(ctx, e)
		return
	}
	happened := e.next()
	r.pause()
	select {
	case <-happened:
	case <-ctx.Done():
	}
	r.acquire()
}

// event wakes tasks that wait for a change to something which the run's lock guards.
type event struct {
	happened chan struct{}
	waking   func() // in a Sequence
}

func (e *event) next() <-chan struct{} {
	if e.happened == nil {
		e.happened = make(chan struct{})
	}
	return e.happened
}

func (e *event) signal() {
	if e.happened != nil {
		e.wake()
	}
}

func (e *event) wake() {
	close(e.happened)
	if e.waking != nil {
		e.waking()
	}
	*e = event{}
}

// Resting is false while one of several tasks of the run executes script code or is queued to.
func (t Thread) Resting() bool {
	return !t.run.lock.enabled || t.run.lock.state.Load() == lockFree
}
