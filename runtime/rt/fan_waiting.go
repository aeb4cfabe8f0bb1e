package rt

import "slices"

// waitingFan overlaps bodies that wait. A worker takes item after item, and queues a spare worker
// before each. The spare begins only if that item does wait, so items start in order, and there
// are only as many goroutines as there are waits.
type waitingFan struct {
	region
	thread Thread
	body   fanBody
	width  int

	source    Cursor
	taken     int
	pulling   bool // a worker is waiting for the source
	exhausted bool

	workers int // the spare included
	spare   *turn
	left    event

	results []fanResult
	halt    *Halt
}

type fanResult struct {
	index int
	value Value
}

func (b fanBody) overlapped(t Thread, source Value, width int) (Value, *Halt) {
	f := &waitingFan{body: b, width: width, workers: 1}
	f.thread = f.enter(t, t.scope.ctx)
	defer f.leave()
	if h := f.source.Open(f.thread, source); h != nil {
		return Value{}, h
	}
	f.results = make([]fanResult, 0, f.source.Count())
	f.work()
	for f.workers > 0 {
		t.run.block(f.left.next(), nil)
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
	r := f.thread.run
	switch _, h := protected(f.thread, f.takeItems); {
	case h == nil:
	case f.halt == nil:
		f.halt = h
		r.stop(&f.scope, siblingHalted)
	case isInterruption(h):
		for _, later := range h.Suppressed() {
			f.halt = f.halt.Suppress(later)
		}
	}
	if f.spare != nil && (f.exhausted || f.halt != nil) {
		r.withdraw(f.spare)
		f.spare = nil
		f.workers--
	}
	if f.workers--; f.workers == 0 {
		f.left.signal()
	}
}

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
		result, keep, h := f.body.apply(t, item)
		if keep {
			f.results = append(f.results, fanResult{index, result})
			h = t.CheckSize(len(f.results) * valueSize)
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
	f.pulling = true
	item, ok, h = f.source.Next(t)
	f.pulling = false
	if !ok {
		return Value{}, false, h
	}
	if f.taken++; f.taken > t.maxIterations {
		return Value{}, false, TooManySteps(t.maxIterations)
	}
	h = t.Cancelled()
	return item, h == nil, h
}

func (f *waitingFan) queueSpare() (h *Halt) {
	if f.spare != nil || f.workers >= f.width {
		return nil
	}
	f.spare, h = f.thread.run.spawn(func() {
		f.spare = nil
		f.work()
	})
	if h == nil {
		f.workers++
	}
	return h
}
