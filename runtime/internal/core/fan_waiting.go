package core

import (
	"context"
	"slices"
)

// A fan whose body may wait, as for a host, overlaps those waits. Its workers are tasks that take turns under
// the run lock, so only the waiting is parallel.
//
// The caller is the first worker. A worker takes item after item, and before it runs one it makes sure that a
// spare worker is queued for the lock. The spare costs no goroutine until it gets the lock, which happens
// only if the item does wait or uses up its time slice. It then becomes a worker and queues a spare in turn.
// So items start in order, and there are only about as many goroutines as there are waits at one time.
//
// The first halt cancels the fan's scope, and so all the other items. The fan returns it once every worker
// has ended.

// maxOverlap is the number of tasks in a run from which a fan starts no more workers.
const maxOverlap = 20_000

// waitingFan is the state of a fan whose items overlap. The run lock guards it.
type waitingFan struct {
	region
	thread Thread
	outer  *waitingFan
	body   fanBody
	width  int
	path   *fanPath // in a Sequence

	source       Cursor
	taken, limit int
	pulling      bool // a worker is waiting for the source
	exhausted    bool

	// workers counts the workers, with the spare if one is queued. allDone is signalled when the count
	// reaches 0.
	workers int
	spare   *turn
	allDone event

	results []fanResult
	halt    *Halt
	// provisional is set while halt is one that cancelOuter has put here, ahead of the halt that is unwinding
	// to this fan.
	provisional bool
}

type fanResult struct {
	index int
	value Value
}

// overlapped runs the body for each item of source, with at most width items under way at once.
func (b fanBody) overlapped(t Thread, source Value, width int) (Value, *Halt) {
	f := &waitingFan{body: b, width: width, limit: t.MaxStepsOver(source), workers: 1, outer: t.fan}
	f.thread = f.enter(t.scope.ctx, t)
	f.thread.fan = f
	defer f.leave()
	if h := f.source.Open(f.thread, source); h != nil {
		return Value{}, h
	}
	f.results = make([]fanResult, 0, f.source.Count())
	f.work()
	for f.workers > 0 {
		t.run.block(context.Background(), &f.allDone)
	}
	f.source.Close()
	if f.halt != nil {
		return Value{}, f.halt
	}
	slices.SortFunc(f.results, func(a, b fanResult) int { return a.index - b.index })
	values := make([]Value, len(f.results))
	for i, result := range f.results {
		values[i] = result.value
	}
	return List(values), nil
}

func (f *waitingFan) work() {
	if _, h := protected(f.thread, f.takeItems); h != nil {
		f.fail(h)
	}
	if f.exhausted || f.halt != nil {
		f.withdrawSpare()
	}
	f.workers--
	if f.workers == 0 {
		f.allDone.signal()
	}
}

// fail records the halt of a worker. The first one cancels the other items. Of the halts that this causes,
// only what their deferred calls added is kept.
func (f *waitingFan) fail(h *Halt) {
	switch {
	case f.halt == nil:
		f.halt = h
		f.thread.run.stop(&f.scope, siblingHalted)
		if h.Code() == CodeLimit && !h.Catchable() {
			f.cancelOuter(h)
		}
	case isInterruption(h):
		for _, later := range h.Suppressed() {
			f.halt = f.halt.Suppress(later)
		}
	case f.provisional && !h.Catchable():
		f.halt, f.provisional = h, false
	}
}

// cancelOuter cancels the enclosing fans at once, when a limit has been passed that will end them all. In a
// runaway recursion, each level would otherwise have to wait for its turn behind the busy items of all the
// levels above.
func (f *waitingFan) cancelOuter(h *Halt) {
	for outer := f.outer; outer != nil && outer.halt == nil; outer = outer.outer {
		outer.halt, outer.provisional = h, true
		f.thread.run.stop(&outer.scope, siblingHalted)
	}
}

// takeItems is the loop of a worker. It ends when the source does, when an item has halted, or when another
// worker is already waiting for the source.
func (f *waitingFan) takeItems(t Thread) (Value, *Halt) {
	for !f.exhausted && !f.pulling && f.halt == nil {
		index := f.taken
		item, ok, h := f.pull(t)
		if !ok {
			f.exhausted = true
			return Value{}, h
		}
		if h := f.queueSpare(); h != nil {
			return Value{}, h
		}
		own := t
		if t.path != nil {
			own = t.run.sequence.item(t, &f.path, index)
		}
		result, keep, h := f.body.apply(own, item)
		if keep {
			f.results = append(f.results, fanResult{index, result})
			h = ChargeItem(t, len(f.results)-1)
		}
		if h == nil {
			h = t.Poll()
		}
		if h != nil {
			return Value{}, h
		}
	}
	return Value{}, nil
}

func (f *waitingFan) pull(t Thread) (item Value, ok bool, h *Halt) {
	if f.source.lazy != nil {
		// A spare would begin as soon as the source waits, only to find that it has no item to take.
		f.withdrawSpare()
	}
	f.pulling = true
	item, ok, h = f.source.Next(t)
	f.pulling = false
	if !ok {
		return Value{}, false, h
	}
	f.taken++
	if f.taken > f.limit {
		return Value{}, false, TooManyItems(f.limit)
	}
	h = t.Cancelled()
	return item, h == nil, h
}

func (f *waitingFan) queueSpare() (h *Halt) {
	if f.spare != nil || f.workers >= f.width || f.thread.run.tasks >= maxOverlap {
		return nil
	}
	f.spare, h = f.thread.run.spawn(func() {
		f.spare = nil
		f.work()
	}, true)
	if h == nil {
		f.workers++
	}
	return h
}

func (f *waitingFan) withdrawSpare() {
	if f.spare != nil {
		f.thread.run.withdraw(f.spare)
		f.spare = nil
		f.workers--
	}
}
