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

// pause prepares for a wait: it flushes the log and gives up the run lock. During a pure fan it does neither,
// since all the fan's workers rely on the lock being held.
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

// block gives up the run lock until the event is signalled or ctx ends, and then takes it again. The caller
// must test its condition anew, since other tasks have run meanwhile.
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

// event is a condition variable for state that the run lock guards. Tasks wait for it with run.block, and
// signal wakes all of them. The zero value is ready.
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

// Resting tells whether the run lock is free, which means that every task is waiting. It is always true of a
// run that does not use the lock. The fake clock of tests asks this before it moves time on.
func (t Thread) Resting() bool {
	return !t.run.lock.enabled || t.run.lock.state.Load() == lockFree
}
