package core

import (
	"slices"
	"sync/atomic"
	"time"
)

// timeSlice is how long a task may keep the others waiting.
const timeSlice = 5 * time.Millisecond

// runLock lets one task of a run execute script code at a time, since captured variables are
// plain Go fields. It is handed over in order of arrival, and is not tied to a goroutine.
type runLock struct {
	// shared is set, for good, before a second task can exist. Until then there is no locking.
	enabled bool
	state   atomic.Int32
	overdue atomic.Bool // the holder is to give way at its next poll

	// The rest is under the run's mu.
	queue []*turn
	// spares are fans' workers that have not begun. Together they have one place in the queue,
	// or a busy recursion through fans would begin them all and finish none.
	spares []*turn
	slice  *time.Timer
	timing bool // slice is set
	fresh  bool // the wait began, or the lock changed hands, since slice was set
}

const (
	lockHeld = iota
	lockFree
	lockWanted // held, with a queue
)

// turn is a place in the queue: of a task that waits on ready, or of one that has not begun,
// and costs no goroutine until it does.
type turn struct {
	ready chan struct{}
	start func()
}

// sparesTurn is the place of the spares in the queue.
var sparesTurn turn

func (r *run) enableLock() {
	if !r.lock.enabled && r.sequence == nil {
		r.retain()
		r.watch()
		r.lock.enabled = true
	}
}

func (r *run) acquire() {
	if r.lock.enabled {
		r.takeTurn()
		r.parked.resumeTask()
	}
}

func (r *run) takeTurn() {
	l := &r.lock
	if l.state.CompareAndSwap(lockFree, lockHeld) {
		return
	}
	r.mu.Lock()
	for l.state.Load() != lockWanted && !l.state.CompareAndSwap(lockHeld, lockWanted) {
		if l.state.CompareAndSwap(lockFree, lockHeld) {
			r.mu.Unlock()
			return
		}
	}
	mine := &turn{ready: make(chan struct{})}
	r.enqueue(mine)
	r.mu.Unlock()
	<-mine.ready
}

func (r *run) release() {
	l := &r.lock
	if !l.enabled {
		return
	}
	r.parked.parkTask()
	if l.state.CompareAndSwap(lockHeld, lockFree) {
		return
	}
	r.mu.Lock()
	next := popTurn(&l.queue)
	if next == &sparesTurn {
		next = popTurn(&l.spares)
		if len(l.spares) > 0 {
			l.queue = append(l.queue, &sparesTurn)
		}
	}
	r.dequeued()
	r.mu.Unlock()
	next.begin()
}

func (next *turn) begin() {
	if next.start != nil {
		go next.start()
	} else {
		close(next.ready)
	}
}

// spawn queues a task, which runs once the holder of the lock waits, ends or is overdue.
func (r *run) spawn(task func(), spare bool) (*turn, *Halt) {
	if h := r.nest(); h != nil {
		return nil, h
	}
	r.enableLock()
	r.tasks++
	if r.sequence != nil {
		return r.sequence.spawn(task), nil
	}
	queued := &turn{start: func() {
		defer r.release()
		defer r.retire()
		task()
	}}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lock.state.Store(lockWanted)
	if !spare {
		r.enqueue(queued)
		return queued, nil
	}
	r.lock.spares = append(r.lock.spares, queued)
	if len(r.lock.spares) == 1 {
		r.enqueue(&sparesTurn)
	}
	return queued, nil
}

func (r *run) retire() {
	r.tasks--
	r.unnest()
}

// withdraw takes back a spare that has not begun.
func (r *run) withdraw(queued *turn) {
	r.retire()
	if r.sequence != nil {
		r.sequence.withdraw(queued)
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	l := &r.lock
	removeTurn(&l.spares, queued)
	if len(l.spares) == 0 {
		removeTurn(&l.queue, &sparesTurn)
	}
	if len(l.queue) == 0 {
		r.dequeued()
	}
}

func popTurn(queue *[]*turn) *turn {
	first := (*queue)[0]
	(*queue)[0], *queue = nil, (*queue)[1:]
	return first
}

// removeTurn looks from the back, where the innermost fan's is.
func removeTurn(queue *[]*turn, gone *turn) {
	for i, other := range slices.Backward(*queue) {
		if other == gone {
			*queue = slices.Delete(*queue, i, i+1)
			return
		}
	}
}

func (r *run) enqueue(waiter *turn) {
	l := &r.lock
	l.queue = append(l.queue, waiter)
	if len(l.queue) == 1 {
		r.timeHolder()
	}
}

func (r *run) dequeued() {
	l := &r.lock
	if l.overdue.Swap(false) {
		r.setGate(-1)
	}
	if len(l.queue) == 0 {
		l.state.Store(lockHeld)
	} else {
		r.timeHolder()
	}
}

// timeHolder starts a slice. A timer that is set already stays so, which is cheaper than resetting it.
func (r *run) timeHolder() {
	l := &r.lock
	l.fresh = l.timing
	switch {
	case l.timing:
	case l.slice == nil:
		l.slice = time.AfterFunc(timeSlice, r.endSlice)
	default:
		l.slice.Reset(timeSlice)
	}
	l.timing = true
}

func (r *run) endSlice() {
	r.mu.Lock()
	defer r.mu.Unlock()
	l := &r.lock
	l.timing = false
	switch {
	case len(l.queue) == 0:
	case l.fresh:
		r.timeHolder()
	case !l.overdue.Swap(true):
		r.setGate(1)
	}
}
