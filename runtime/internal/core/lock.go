package core

import (
	"slices"
	"sync/atomic"
	"time"
)

// The run lock lets one task of a run execute script code at a time. Captured variables are plain Go fields,
// so tasks could otherwise race on them. A run has no locking at all until it first starts a task or hands a
// closure to a host.
//
// It is not a sync.Mutex, for three reasons. It is handed over strictly in order of arrival. Its queue can
// hold a task that has not begun, which costs no goroutine until its turn comes. And it preempts: once a task
// has kept others waiting for a time slice, a timer lowers the gate, and the task goes to the back of the
// queue at its next poll.
//
// With nobody waiting, taking or releasing the lock is one compare-and-swap. The lock is not tied to a
// goroutine, so the coroutine of a stream runs under its consumer's hold.

// timeSlice is how long a task may keep the lock while others wait for it.
const timeSlice = 5 * time.Millisecond

// runLock is the state of the run lock.
type runLock struct {
	// enabled is set, for good, before a second task can exist. Until then there is no locking.
	enabled bool
	state   atomic.Int32
	overdue atomic.Bool // the holder is to give way at its next poll

	// queue and the fields after it are guarded by the run's mu.
	queue []*turn
	// spares are the workers of waiting fans that have not begun. Together they have one place in the queue.
	// If each had its own, a busy recursion through fans would begin them all and finish none.
	spares []*turn
	slice  *time.Timer
	// timing is set while the timer slice is running.
	timing bool
	// fresh is set if the present time slice began after the timer was set, so that the holder is not overdue
	// when it fires.
	fresh bool
}

const (
	lockHeld = iota
	lockFree
	lockWanted // held, with a queue
)

// turn is a place in the queue for the lock. A task that is waiting has the channel ready, which is closed
// when its turn comes. A task that has not begun has the function start, which then runs on a new goroutine.
type turn struct {
	ready chan struct{}
	start func()
}

// sparesTurn is the place of the spares in the queue.
var sparesTurn turn

// enableLock turns locking on, with the caller as the holder. A Sequence does without the lock.
func (r *run) enableLock() {
	if !r.lock.enabled && r.sequence == nil {
		r.retain()
		r.watch()
		r.lock.enabled = true
	}
}

// acquire waits for the run lock, if the run uses it.
func (r *run) acquire() {
	if r.lock.enabled {
		r.takeTurn()
		r.parked.resumeTask()
	}
}

// takeTurn takes the lock at once if it is free, and otherwise joins the queue and waits.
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

// release gives up the run lock, and hands it straight to the first in the queue if there is one.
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

// spawn queues a new task, which begins when its turn for the lock comes. The caller holds the lock. A task
// that is queued as a spare may be taken back with withdraw.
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

// retire stops counting a task that has ended or was withdrawn.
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

// removeTurn takes a turn out of a queue. It searches from the back, where the spare of the innermost fan is.
func removeTurn(queue *[]*turn, gone *turn) {
	for i, other := range slices.Backward(*queue) {
		if other == gone {
			*queue = slices.Delete(*queue, i, i+1)
			return
		}
	}
}

// enqueue adds a turn to the queue, and starts the holder's time slice if it is the first. The caller holds
// mu.
func (r *run) enqueue(waiter *turn) {
	l := &r.lock
	l.queue = append(l.queue, waiter)
	if len(l.queue) == 1 {
		r.timeHolder()
	}
}

// dequeued is called under mu after a turn has left the queue. It takes back the alert for an overdue holder,
// and starts a new time slice if others are still waiting.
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

// timeHolder starts a time slice. If the timer is already running, it is left to fire and is set again then,
// which is cheaper than resetting it at every handover.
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

// endSlice is called by the timer. If the holder has had a whole time slice while others waited, it lowers
// the gate so that the holder gives way.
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
