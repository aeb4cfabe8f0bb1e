package core

import (
	"math"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A fan whose body has no effects can run on several cores. Starting goroutines costs more than most such
// fans take, so each starts as a plain loop, with a timer. If the timer fires first it lowers the gate, and
// the next poll starts helper goroutines on the items that the loop has not begun. That poll may be deep
// inside an item, so the helpers start even while a slow first item is still running.
//
// The caller keeps the run lock throughout, so no other task changes a captured variable that the workers
// read. A run has at most one pure fan under way, and any fan inside it is a plain loop.
//
// The outcome must be that of a plain loop. So of several halts the one of the lowest index wins. A halt
// lowers the gate, and the workers on later items stop at their next poll, while those on earlier ones go on.

const (
	// parallelDelay is how long after the timer is set a pure fan is given the other cores.
	parallelDelay = 500 * time.Microsecond
	// worthParallel is how long a fan must last in parallel for the next fan with the same body to start that
	// way.
	worthParallel = 100 * time.Microsecond
)

// pureFan is the state of the pure fan under way. A run has one, and reuses it and its timer for each.
type pureFan struct {
	thread         Thread
	body           fanBody
	items, results []Value
	width          int
	begun          int // items that the plain loop has begun

	tick    *time.Timer
	ticking atomic.Bool
	// slowBody is the address of the code of the last body that was worth running in parallel.
	slowBody uintptr

	parallel      bool
	parallelSince time.Time
	helpers       sync.WaitGroup
	// next is the first item that no worker has taken.
	next atomic.Int64
	// haltedAt is the lowest index at which an item has halted, and halt is that item's. Both are written
	// under the run's mu.
	haltedAt atomic.Int64
	halt     *Halt
}

// pureWorker is one goroutine's part in a pureFan. It is working on a batch of items, whose first index is
// from.
type pureWorker struct {
	fan   *pureFan
	state threadState
	from  int64
}

// superseded tells whether an earlier item has halted, so that this worker's results no longer matter.
func (w *pureWorker) superseded() bool { return w.fan.haltedAt.Load() < w.from }

func (b fanBody) code() uintptr { return reflect.ValueOf(b.call).Pointer() }

// pure runs a body without effects for each item, on up to width cores, and stores the results.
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

// answerParallelTimer is called at a poll after the timer has fired. It takes back the timer's alert, and
// gives the other cores to the pure fan that is under way, if there is one.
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

// parallelize starts the helper goroutines, unless there is no core or no item for one.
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

// work takes batches of items and runs them, until none is left or an item has halted.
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
		// Batches shrink towards the end, so that the cores finish together.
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

// fail records the halt of an item, unless an earlier item has halted. The first call lowers the gate.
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

// finish stops the helpers, takes back the alert, and clears f for the run's next pure fan.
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
