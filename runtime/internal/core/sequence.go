package core

import (
	"container/list"
	"context"
)

// Director decides all that happens to a Sequence from outside.
type Director interface {
	Hook
	// Begin is called before the run's body.
	Begin(s *Sequence)
	// Idle is called when no task can run. It waits for something to happen, and makes it known.
	Idle()
	// Poll is called at each of the run's polls. It tells whether the running task is to give way.
	Poll() (giveWay bool)
}

// Sequence is a run that leaves nothing to chance. Its tasks take turns in an order that follows
// from the script and from what its Director does, so the same doings give the same run again:
// the same winner of each race, and the same place for each cancellation.
//
// Its methods are for the Director, within its own.
type Sequence struct {
	run      *run
	director Director
	ready    []*turn
	// watchers has what is to follow, at once and in order, when the context with that channel ends.
	watchers    map[<-chan struct{}]*list.List
	retired     event
	branches    int
	graceThread Thread // the place of the timers of grace periods
}

// ordering is what the rest of the runtime asks of a Sequence. Being an interface, it keeps that
// code out of binaries which have none.
type sequencer interface {
	block(ctx context.Context, e *event)
	stopAll(g *group)
	spawn(task func()) *turn
	withdraw(queued *turn)
	poll()
	watch(ctx context.Context, then func()) (unwatch func() bool)
	opened(parent context.Context, s *scope)
	cancelled(s *scope)
	limitGrace(s, grace *scope) (unwatch func() bool)
	joinBriefly(g *group)
	branch(t Thread, kind byte) *taskPath
	item(t Thread, fan **fanPath, index int) Thread
}

// RunSequence is Run under a Director, which Options.Hook must be or lead to. The
// context gives only its values: cancelling is the Director's part.
func RunSequence[T any](ctx context.Context, options *Options, director Director, body func(Thread) (T, *Halt)) (result T, h *Halt) {
	r := new(run)
	s := &Sequence{run: r, director: director, watchers: map[<-chan struct{}]*list.List{}}
	ctx, r.scope.cancel = context.WithCancelCause(context.WithoutCancel(ctx))
	t := r.begin(ctx, options)
	// The gate stays down, so that the Director can count the polls. The task that is counted
	// keeps pure fans on one core, where their polls have an order.
	r.sequence, r.retained, r.watching, r.alerts, r.tasks = s, true, true, 1, 1
	r.root.path = new(taskPath)
	s.graceThread = t.withStateCopy(new(threadState))
	s.graceThread.path = &taskPath{prefix: "grace/"}
	director.Begin(s)
	_, h = protected(t, func(t Thread) (_ Value, h *Halt) {
		result, h = body(t)
		return Value{}, h
	})
	h = r.wrapUp(h)
	// What is left are callbacks that their hosts did not wait for.
	for r.stop(&r.scope, ownerEnded); r.tasks > 1; {
		s.block(context.Background(), &s.retired)
	}
	if h != nil {
		var zero T
		result = zero
	}
	return result, h
}

// Cancel ends the run as the end of its context would, with that halt.
func (s *Sequence) Cancel(code, message string) {
	s.run.stop(&s.run.scope, &interruption{code, message, context.Canceled})
}

// Abandon makes all of the run's code halt at its next poll, even that of deferred calls.
func (s *Sequence) Abandon() {
	r := s.run
	r.ended = true
	r.stop(&r.scope, ownerEnded)
	r.stop(r.graceOf(&r.scope), ownerEnded)
}

// Contended tells whether a task is waiting for its turn.
func (s *Sequence) Contended() bool { return len(s.ready) > 0 }

// Wait is a wait that only the Director ends.
type Wait struct{ ended event }

// End lets the task that waits go on.
func (w *Wait) End() { w.ended.signal() }

// Await lets the other tasks run until w ends or, if it is cancellable, until the thread is cancelled.
func (s *Sequence) Await(t Thread, w *Wait, cancellable bool) {
	ctx := context.Background()
	if cancellable {
		ctx = t.scope.ctx
	}
	s.block(ctx, &w.ended)
}

// Callback starts script code for a host that was called under t. The key is its place.
func (s *Sequence) Callback(t Thread, key string, body func(Thread) (Value, *Halt), done func(Value, *Halt)) (abort func()) {
	t = t.Enter().withStateCopy(new(threadState))
	for t.scope.ended {
		t.scope = t.scope.outer
	}
	t.path = &taskPath{prefix: key + "/"}
	g := new(region)
	inner := g.enter(t.scope.ctx, t)
	finish := func(v Value, h *Halt) {
		g.leave()
		done(v, h)
	}
	_, h := s.run.spawn(func() {
		if h := inner.Poll(); h != nil {
			finish(Value{}, h)
		} else if v, h := protected(inner, body); h != nil {
			finish(Value{}, StopBreak(h))
		} else {
			finish(v, nil)
		}
	}, false)
	if h != nil {
		finish(Value{}, h)
	}
	return func() { s.run.stop(&g.scope, hostGaveUp) }
}

var hostGaveUp = &interruption{CodeDisposed, "cancelled by the host that called the closure", context.Canceled}

func (s *Sequence) block(ctx context.Context, e *event) {
	if ctx.Err() != nil {
		return
	}
	mine, woken := &turn{ready: make(chan struct{})}, false
	wake := func() {
		if !woken {
			woken, s.ready = true, append(s.ready, mine)
		}
	}
	e.next()
	if e.waking == nil {
		e.waking = wake
	} else {
		earlier := e.waking
		e.waking = func() { earlier(); wake() }
	}
	unwatch := s.watch(ctx, wake)
	s.giveWay(mine)
	unwatch()
}

// giveWay lets other tasks run until it is the turn of the caller again.
func (s *Sequence) giveWay(mine *turn) {
	r := s.run
	r.pause()
	if next := s.nextTurn(); next != mine {
		r.parked.parkTask()
		next.begin()
		<-mine.ready
		r.parked.resumeTask()
	}
}

func (s *Sequence) nextTurn() *turn {
	for len(s.ready) == 0 {
		s.director.Idle()
	}
	return popTurn(&s.ready)
}

func (s *Sequence) spawn(task func()) *turn {
	queued := &turn{start: func() {
		task()
		s.run.retire()
		s.retired.signal()
		s.run.pause()
		s.nextTurn().begin()
	}}
	s.ready = append(s.ready, queued)
	return queued
}

func (s *Sequence) withdraw(queued *turn) { removeTurn(&s.ready, queued) }

func (s *Sequence) poll() {
	if s.director.Poll() && len(s.ready) > 0 {
		mine := &turn{ready: make(chan struct{})}
		s.ready = append(s.ready, mine)
		s.giveWay(mine)
	}
}
