package core

import (
	"math"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// spreadDelay is how long pure fans run in line before one is given the other cores.
	parallelDelay = 500 * time.Microsecond
	// worthSpreading is how long a fan must last on all cores for its next run to start on them.
	worthParallel = 100 * time.Microsecond
)

// pureFan runs a body without effects. It starts as a plain loop. If a timer finds it still
// going, the next poll hands the items that are left to the other cores, so even a first item
// that is slow has company. The run's lock is held throughout, so no captured variable changes.
//
// A run has one at a time, and reuses it.
type pureFan struct {
	thread         Thread
	body           fanBody
	items, results []Value
	width          int
	begun          int // items that the plain loop has begun

	tick     *time.Timer
	ticking  atomic.Bool
	slowBody uintptr // the code of the last body that was worth spreading

	parallel      bool
	parallelSince time.Time
	helpers       sync.WaitGroup
	next          atomic.Int64
	haltedAt      atomic.Int64
	halt          *Halt // of the lowest index; under the run's mu
}

// pureWorker is one core's part in a pureFan.
type pureWorker struct {
	fan   *pureFan
	state threadState
	from  int64
}

// outrun tells whether an earlier item has halted, so that this worker's no longer matter.
func (w *pureWorker) superseded() bool { return w.fan.haltedAt.Load() < w.from }

func (b fanBody) code() uintptr { return reflect.ValueOf(b.call).Pointer() }

func (b fanBody) pure(t Thread, items, results []Value, width int) *Halt {
	r := t.run
	if r.reusedFan == nil {
		r.retain()
		r.watch()
		r.reusedFan = new(pureFan)
	}
	f := r.reusedFan
	f.thread, f.body, f.items, f.results, f.width, f.begun = t, b, items, results, width, 0
	r.pure = f
	defer f.finish()
	if f.slowBody == b.code() {
		f.parallelize()
	} else if !f.ticking.Load() {
		f.startTick()
	}
	for i := 0; i < len(items) && !f.parallel; i++ {
		f.begun = i + 1
		result, h := b.call(t, items[i])
		if h != nil || b.filter && !result.Is(KindBool) {
			return b.failure(result, h)
		}
		results[i] = result
		if h := t.Poll(); h != nil {
			return h
		}
	}
	if !f.parallel {
		return nil
	}
	f.work()
	f.helpers.Wait()
	return f.halt
}

func (f *pureFan) startTick() {
	r := f.thread.run
	f.ticking.Store(true)
	if f.tick != nil {
		f.tick.Reset(parallelDelay)
		return
	}
	f.tick = time.AfterFunc(parallelDelay, func() {
		r.alert(1)
		r.parallelDue.Store(true)
	})
}

// offerCores answers the timer, at a poll.
func (r *run) answerParallelTimer() {
	if !r.parallelDue.Swap(false) {
		return
	}
	r.alert(-1)
	r.reusedFan.ticking.Store(false)
	if f := r.pure; f != nil && !f.parallel {
		f.parallelize()
	}
}

func (f *pureFan) parallelize() {
	f.width = min(f.width, runtime.GOMAXPROCS(0))
	helpers := min(f.width-1, len(f.items)-f.begun)
	if helpers == 0 {
		return
	}
	f.parallel, f.parallelSince = true, time.Now()
	f.next.Store(int64(f.begun))
	f.haltedAt.Store(math.MaxInt64)
	for range helpers {
		f.helpers.Go(f.work)
	}
}

func (f *pureFan) work() {
	w := &pureWorker{fan: f}
	t := f.thread.withStateCopy(&w.state)
	t.worker = w
	defer func() {
		if p := recover(); p != nil {
			f.fail(w.from, panicked(p))
		}
	}()
	for total := int64(len(f.items)); ; {
		// Blocks shrink towards the end, so that the cores finish together.
		size := max(1, (total-f.next.Load())/int64(8*f.width))
		to := f.next.Add(size)
		w.from = to - size
		if w.from >= total || w.superseded() {
			return
		}
		to = min(to, total)
		if i, h := f.body.inOrder(t, f.items[w.from:to], f.results[w.from:to]); h != nil {
			f.fail(w.from+int64(i), h)
			return
		}
	}
}

func (f *pureFan) fail(index int64, h *Halt) {
	r := f.thread.run
	r.mu.Lock()
	defer r.mu.Unlock()
	if index >= f.haltedAt.Load() {
		return
	}
	if f.halt == nil {
		r.setGate(1)
	}
	f.halt = h
	f.haltedAt.Store(index)
}

func (f *pureFan) finish() {
	r := f.thread.run
	if f.parallel {
		// Helpers are still at work only if the plain loop halted, and its index is the lowest.
		f.fail(-1, siblingHalted.halt())
		f.helpers.Wait()
		r.alert(-1)
		f.parallel, f.halt, f.slowBody = false, nil, 0
		if time.Since(f.parallelSince) > worthParallel {
			f.slowBody = f.body.code()
		}
	}
	r.pure, f.items, f.results, f.body = nil, nil, nil, fanBody{}
}
