package core

import (
	"container/list"
	"context"
)

// A durable run is resumed by running the script again on its journal, so it must do the same each time.
// Under the run lock it would not, since timers and Go's scheduler decide there which task goes next. A
// Sequence takes the place of the lock, and leaves nothing to either.
//
// Its tasks are still goroutines, but exactly one runs at a time, and hands over to the first in a queue of
// those that are ready. Nothing from outside touches that queue directly. When no task is ready, the Sequence
// asks its Director, which waits for a host or a timer, or reads the next entry of a journal, and then wakes
// a task. The Director also decides at which polls and marks a busy task gives way.
//
// sequence_cancel.go makes cancellation orderly too, sequence_path.go names the events of a run,
// sequence_mark.go and sequence_fan.go say how far a task has come, and
// sequence_host.go calls hosts outside it.

// Director decides all that happens to a Sequence from outside.
type Director interface {
	Hook
	// Begin is called before the run's body.
	Begin(s *Sequence)
	// Idle is called when no task can run. It waits for something to happen, and then tells the Sequence, as
	// by ending a Wait.
	Idle()
	// Poll is called at each of the run's polls. It tells whether the running task is to give way.
	Poll() (giveWay bool)
}

// Sequence is a deterministic run. Its tasks take turns in an order that follows from the script and from
// what its Director does. So if the Director does the same again, the run is the same again, with the same
// winner of each race and the same place for each cancellation.
//
// Only the Director may call its methods, and only while the run is calling one of the Director's.
type Sequence struct {
	run      *run
	director Director
	follower Follower // the director, if it is one
	running  runningTask
	ready    []*turn
	// watchers has the functions to call, in order, when a context is cancelled. Its key is the context's
	// Done channel.
	watchers map[<-chan struct{}]*list.List
	retired  event
	branches int
	// graceThread is the thread on which the timers of grace periods are set, which gives them a task path of
	// their own.
	graceThread Thread
}

// sequencer is what the rest of the runtime asks of a Sequence. It is an interface so that the linker can
// leave that code out of a binary that makes no Sequence.
type sequencer interface {
	block(ctx context.Context, e *event)
	stopAll(g *group)
	spawn(task func()) *turn
	withdraw(queued *turn)
	poll(t Thread)
	enter(t Thread)
	mark(t Thread, m Mark) (cut bool)
	watch(ctx context.Context, then func()) (unwatch func() bool)
	opened(parent context.Context, s *scope)
	cancelled(s *scope)
	limitGrace(s, grace *scope) (unwatch func() bool)
	joinBriefly(g *group)
	branch(t Thread, kind byte) *taskPath
	item(t Thread, fan **fanPath, index int) Thread
}

// RunSequence runs body as Run does, but as a Sequence under a Director. Options.Hook must be that Director,
// or pass its calls on to it. Only the values of ctx are used, since cancelling is up to the Director.
func RunSequence[T any](ctx context.Context, options *Options, director Director, body func(Thread) (T, *Halt)) (result T, h *Halt) {
	r := new(run)
	s := &Sequence{run: r, director: director, watchers: map[<-chan struct{}]*list.List{}}
	ctx, r.scope.cancel = context.WithCancelCause(context.WithoutCancel(ctx))
	t := r.begin(ctx, options)
	// The gate stays down, so that the Director sees every poll. The run itself is counted as a task, because
	// a pure fan stays on one core while there is any, and only there do its polls have an order.
	r.sequence, r.retained, r.watching, r.alerts, r.tasks = s, true, true, 1, 1
	r.root.path = new(taskPath)
	s.graceThread = t.withStateCopy(new(threadState))
	s.graceThread.path = &taskPath{prefix: "grace/"}
	s.follower, _ = director.(Follower)
	s.enter(t)
	director.Begin(s)
	_, h = protected(t, func(t Thread) (_ Value, h *Halt) {
		result, h = body(t)
		return Value{}, h
	})
	h = r.wrapUp(PassEnd(t, h))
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

// Cancel cancels the run as the end of its context would, with a halt of that atom and message.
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

// Wait is something that a task waits for with Sequence.Await, and that only the Director ends.
type Wait struct{ ended event }

// End lets the task that waits go on.
func (w *Wait) End() { w.ended.signal() }

// Await lets the other tasks run until w ends or, if it is cancellable, until the thread is cancelled.
func (s *Sequence) Await(t Thread, w *Wait, cancellable bool) {
	ctx := context.Background()
	if cancellable {
		ctx = t.scope.ctx
	}
	s.enter(t)
	s.wait(ctx, &w.ended, TierScript)
}

// Callback queues a task that runs body, for a host that was called on thread t and now calls the script
// back. The key is the prefix of the task's path. It calls done with the outcome, and abort cancels the task.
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
			return
		}
		v, h := protected(inner, body)
		if h = PassEnd(inner, h); h != nil {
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

// block is wait, for a caller that tests its condition again. If the task is interrupted just before, it returns
// without waiting, since the event may have been signalled meanwhile.
func (s *Sequence) block(ctx context.Context, e *event) {
	if s.follower != nil && ctx.Err() == nil && s.follower.Reach(MarkWait, TierTasks) {
		GiveWay(s)
		return
	}
	s.wait(ctx, e, TierTasks)
}

// wait lets the other tasks run until the event is signalled or ctx is cancelled.
func (s *Sequence) wait(ctx context.Context, e *event, tier Tier) {
	if ctx.Err() != nil {
		return
	}
	if s.follower != nil {
		s.follower.Pass(tier)
	}
	for _, f := range s.dormantFans() {
		f.path.awake = true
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
	r, running := s.run, s.running
	r.pause()
	if next := s.nextTurn(); next != mine {
		r.parked.parkTask()
		next.begin()
		<-mine.ready
		r.parked.resumeTask()
	}
	s.resume(running)
}

func (s *Sequence) resume(task runningTask) {
	s.running = task
	if s.follower != nil {
		s.follower.Resume()
	}
}

// nextTurn takes the first task that is ready off the queue. While there is none, it has the Director wait.
func (s *Sequence) nextTurn() *turn {
	for len(s.ready) == 0 {
		s.director.Idle()
	}
	return popTurn(&s.ready)
}

func (s *Sequence) spawn(task func()) *turn {
	queued := &turn{start: func() {
		outside := runningTask{TaskPosition: TaskPosition{scope: &s.run.scope}}
		s.resume(outside)
		task()
		s.running = outside
		s.reach(MarkWait)
		s.run.retire()
		s.retired.signal()
		s.run.pause()
		s.nextTurn().begin()
	}}
	s.ready = append(s.ready, queued)
	return queued
}

func (s *Sequence) withdraw(queued *turn) { removeTurn(&s.ready, queued) }

func (s *Sequence) poll(t Thread) {
	s.enter(t)
	if s.running.overran && t.scope.ctx.Err() != nil {
		s.running.overran = false // The poll is about to halt.
	} else if s.director.Poll() {
		GiveWay(s)
	}
}
