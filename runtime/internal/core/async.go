package core

import (
	"context"
)

// The body of `pass<async: true>` runs as a task of its own, which may outlive the construct that started it.
// So that none is lost, every such task belongs to a group. The run has one, and so has each timeout, waiting
// fan, stream, async task and `handle` that is under way.
//
// When such a construct ends, it does one of three things with its tasks: join waits for them, dismiss
// cancels them and waits, and handOver leaves them to the group around it. The run lock guards all groups.

// group is the async tasks that belong to one construct.
type group struct {
	outer    *group
	tasks    map[*asyncTask]struct{}
	emptied  event
	finished bool
}

// asyncTask is the body of one `pass<async: true>`, with its own scope and group.
type asyncTask struct {
	region
	owner *group
}

// withGroup returns a thread whose async tasks belong to g, which becomes a group within t's. The caller
// provides the memory for the thread's state.
func (t Thread) withGroup(state *threadState, g *group) Thread {
	g.outer = t.group
	t = t.withStateCopy(state)
	t.group = g
	return t
}

// adopt adds a task to g, or to the nearest group around it that has not finished.
func (g *group) adopt(task *asyncTask) {
	for g.finished {
		g = g.outer
	}
	if g.tasks == nil {
		g.tasks = map[*asyncTask]struct{}{}
	}
	g.tasks[task], task.owner = struct{}{}, g
}

// handOver finishes g, and leaves its tasks to the group around it.
func (g *group) handOver() {
	for task := range g.tasks {
		g.outer.adopt(task)
	}
	g.tasks, g.finished = nil, true
}

// join waits for the tasks of a group. If ctx ends first, it cancels them and then waits.
func (r *run) join(ctx context.Context, g *group) {
	for len(g.tasks) > 0 && ctx.Err() == nil {
		r.block(ctx, &g.emptied)
	}
	r.dismiss(g)
}

// dismiss cancels the tasks of a group, and waits until they have ended.
func (r *run) dismiss(g *group) {
	for len(g.tasks) > 0 {
		if r.sequence != nil {
			r.sequence.stopAll(g)
		}
		for task := range g.tasks {
			r.stop(&task.scope, ownerEnded)
		}
		r.block(context.Background(), &g.emptied)
	}
}

// Async is `pass<async: true>`: it queues body as a new task, and returns at once. A halt of the body goes to
// Options.Report, unless it is catchable and ignore is set.
func Async(t Thread, ignore bool, body func(Thread) (Value, *Halt)) *Halt {
	r, task := t.run, new(asyncTask)
	// The task may outlive the timeout or the fan around it, so its context comes from the run's and not theirs.
	inner := task.enter(r.scope.ctx, t.Enter())
	inner.idle, inner.fan = nil, nil
	if r.sequence != nil {
		inner.path = r.sequence.branch(t, 'a')
	}
	_, h := r.spawn(func() {
		h := inner.Poll()
		if h == nil {
			_, h = protected(inner, body)
		}
		if h != nil && (!ignore || !h.Catchable()) {
			r.report(h)
		}
		r.join(task.scope.ctx, &task.group)
		task.leave()
		delete(task.owner.tasks, task)
		if len(task.owner.tasks) == 0 {
			task.owner.emptied.signal()
		}
	}, false)
	if h != nil {
		task.leave()
		return h
	}
	t.group.adopt(task)
	return nil
}

// Background holds the async tasks that are started in the body of a `handle`, so that they can be cancelled
// together.
type Background struct {
	thread Thread
	state  threadState
	group  group
}

// OpenBackground is called before the body of a `handle`. The caller must call End later.
func OpenBackground(t Thread) *Background {
	b := new(Background)
	b.thread = t.withGroup(&b.state, &b.group)
	return b
}

// Thread returns the thread that the body is to run on.
func (b *Background) Thread() Thread { return b.thread }

// End cancels the tasks that are still running, and waits until they have ended.
func (b *Background) End() {
	b.state.run.dismiss(&b.group)
	b.group.handOver()
}

// Awaited runs body and then waits for the async tasks that it started, as the end of a run would. If body
// halts, the tasks are left to the group around.
func Awaited(t Thread, body func(Thread) (Value, *Halt)) (Value, *Halt) {
	b := OpenBackground(t)
	defer b.group.handOver()
	v, h := body(b.Thread())
	if h != nil {
		return v, h
	}
	t.run.join(t.scope.ctx, &b.group)
	return v, t.Cancelled()
}
