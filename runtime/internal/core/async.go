package core

import (
	"context"
)

// group owns async work. When it ends, the group around it inherits what is left.
type group struct {
	outer    *group
	tasks    map[*asyncTask]struct{}
	emptied  event
	finished bool
}

type asyncTask struct {
	region
	owner *group
}

// owning gives a thread, with its frame in f, whose async work belongs to g.
func (t Thread) withGroup(state *threadState, g *group) Thread {
	g.outer = t.group
	t = t.withStateCopy(state)
	t.group = g
	return t
}

func (g *group) adopt(task *asyncTask) {
	for g.finished {
		g = g.outer
	}
	if g.tasks == nil {
		g.tasks = map[*asyncTask]struct{}{}
	}
	g.tasks[task], task.owner = struct{}{}, g
}

func (g *group) handOver() {
	for task := range g.tasks {
		g.outer.adopt(task)
	}
	g.tasks, g.finished = nil, true
}

// join waits for a group's work, and cancels it if ctx ends first.
func (r *run) join(ctx context.Context, g *group) {
	for len(g.tasks) > 0 && ctx.Err() == nil {
		r.block(ctx, &g.emptied)
	}
	r.dismiss(g)
}

// dismiss cancels a group's work and waits for it.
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

// Async is pass<async: true>. A halt of the body goes to Options.Report, unless it is catchable
// and ignore is set.
func Async(t Thread, ignore bool, body func(Thread) (Value, *Halt)) *Halt {
	r, task := t.run, new(asyncTask)
	// The work outlives a timeout or a fan that ends well, so it does not share their context.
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

// Background is the async work started inside a handle.
type Background struct {
	thread Thread
	state  threadState
	group  group
}

// OpenBackground begins a handle's body.
func OpenBackground(t Thread) *Background {
	b := new(Background)
	b.thread = t.withGroup(&b.state, &b.group)
	return b
}

// Thread is the body's.
func (b *Background) Thread() Thread { return b.thread }

// End cancels the work and waits for it.
func (b *Background) End() {
	b.state.run.dismiss(&b.group)
	b.group.handOver()
}

// Awaited runs body and then waits for the async work that it started, as a whole run would.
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
