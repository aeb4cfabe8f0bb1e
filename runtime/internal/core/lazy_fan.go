package core

import (
	"context"
)

// defaultLazyWidth is the concurrency of a lazy::fan that is given none. It must have a bound, since it holds
// each result until the earlier ones have been passed on.
const defaultLazyWidth = 8

// lazyFan runs a body for each item of a source, a few at a time. The source is read by a task of
// its own, so that a result is passed on even while the next item is slow to come.
type lazyFan struct {
	region
	thread Thread
	body   Value
	width  int

	// window is the items that have begun and are not yet passed on, oldest first.
	window  []*lazyResult
	tasks   int
	reading bool
	failed  bool // an item has halted, so no more begin
	// ready wakes the stream's body when a task has ended. slotFreed wakes the reader when the window has a
	// free slot.
	ready, slotFreed event
}

type lazyResult struct {
	value Value
	halt  *Halt
	done  bool
}

// LazyFan is `lazy::fan`. The options may be Unset.
func LazyFan(source, body, options Value) (Value, *Halt) {
	width := defaultLazyWidth
	if options.Is(KindDict) && !options.Lookup("concurrency").Is(KindUnset) {
		var h *Halt
		if width, h = concurrency(options); h != nil {
			return Value{}, Failed(CodeInvalidInput, h.Message())
		}
	}
	return Stage(source, func(t Thread, out *Sink) *Halt {
		f := &lazyFan{body: body, width: min(width, maxOverlap), reading: true}
		f.thread = f.enter(t.scope.ctx, t)
		f.thread.fan = nil
		defer f.leave()
		h := f.spawn(f.thread, func(t Thread) { f.read(t, source) })
		if h == nil {
			h = f.pass(t, out)
		}
		if h != nil {
			t.run.stop(&f.scope, consumerStopped)
		}
		for f.tasks > 0 {
			t.run.block(context.Background(), &f.ready)
		}
		for _, dropped := range f.window {
			if dropped.halt != nil && isInterruption(dropped.halt) {
				t.run.report(dropped.halt) // only what its deferred calls added
			}
		}
		return h
	}), nil
}

func (f *lazyFan) spawn(t Thread, task func(Thread)) *Halt {
	if t.path != nil {
		t = t.withStateCopy(new(threadState))
		t.path = t.run.sequence.branch(t, 'a')
	}
	_, h := t.run.spawn(func() {
		task(t)
		f.tasks--
		f.ready.signal()
	}, false)
	if h == nil {
		f.tasks++
	}
	return h
}

// pass yields the results in the order of their items. If an item has halted, it returns that halt after the
// results before it.
func (f *lazyFan) pass(t Thread, out *Sink) *Halt {
	for f.reading || len(f.window) > 0 {
		if h := t.Cancelled(); h != nil {
			return h
		}
		if len(f.window) == 0 || !f.window[0].done {
			t.run.block(t.scope.ctx, &f.ready)
			continue
		}
		first := f.window[0]
		f.window[0], f.window = nil, f.window[1:]
		if first.halt != nil {
			return first.halt
		}
		f.slotFreed.signal()
		if h := out.Yield(t, first.value); h != nil {
			return h
		}
	}
	return nil
}

// read is the task that goes through the source. A halt of the source goes in the window, after the items
// that have begun.
func (f *lazyFan) read(t Thread, source Value) {
	_, h := protected(t, func(t Thread) (Value, *Halt) {
		if h := t.Cancelled(); h != nil {
			return Value{}, h
		}
		return Value{}, ForEachWhile(t, source, func(item Value) (bool, *Halt) { return f.begin(t, item) })
	})
	f.reading = false
	if h != nil {
		f.window = append(f.window, &lazyResult{halt: h, done: true})
	}
}

// begin starts a task for an item, and then waits until the window has a free slot for the next.
func (f *lazyFan) begin(t Thread, item Value) (more bool, h *Halt) {
	if f.failed {
		return false, nil
	}
	result := new(lazyResult)
	if h := f.spawn(t, func(t Thread) { f.apply(t, item, result) }); h != nil {
		return false, h
	}
	f.window = append(f.window, result)
	for len(f.window) >= f.width && f.scope.ctx.Err() == nil {
		f.thread.run.block(f.scope.ctx, &f.slotFreed)
	}
	return !f.failed, f.thread.Cancelled()
}

func (f *lazyFan) apply(t Thread, item Value, result *lazyResult) {
	if result.halt = f.thread.Cancelled(); result.halt == nil {
		result.value, result.halt = protected(t, func(t Thread) (Value, *Halt) { return CallOnItem(t, f.body, item) })
	}
	result.done, f.failed = true, f.failed || result.halt != nil
}
