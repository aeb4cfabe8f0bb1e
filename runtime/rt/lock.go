package rt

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
	shared  bool
	state   atomic.Int32
	overdue atomic.Bool // the holder is to give way at its next poll

	// The rest is under the run's mu.
	queue  []*turn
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

func (r *run) share() {
	if !r.lock.shared {
		r.keep()
		r.watch()
		r.lock.shared = true
	}
}

func (r *run) acquire() {
	l := &r.lock
	if !l.shared || l.state.CompareAndSwap(lockFree, lockHeld) {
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
	if !l.shared || l.state.CompareAndSwap(lockHeld, lockFree) {
		return
	}
	r.mu.Lock()
	next := l.queue[0]
	l.queue[0], l.queue = nil, l.queue[1:]
	r.dequeued()
	r.mu.Unlock()
	if next.start != nil {
		go next.start()
	} else {
		close(next.ready)
	}
}

// spawn queues a task, which runs once the holder of the lock waits, ends or is overdue.
func (r *run) spawn(task func()) (*turn, *Halt) {
	if h := r.nest(); h != nil {
		return nil, h
	}
	r.share()
	r.tasks++
	queued := &turn{start: func() {
		defer r.release()
		defer r.retire()
		task()
	}}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lock.state.Store(lockWanted)
	r.enqueue(queued)
	return queued, nil
}

func (r *run) retire() {
	r.tasks--
	r.unnest()
}

// withdraw takes back a task that has not begun.
func (r *run) withdraw(queued *turn) {
	r.retire()
	r.mu.Lock()
	defer r.mu.Unlock()
	l := &r.lock
	for i, other := range slices.Backward(l.queue) {
		if other == queued {
			l.queue = slices.Delete(l.queue, i, i+1)
			break
		}
	}
	if len(l.queue) == 0 {
		r.dequeued()
	}
}

func (r *run) enqueue(waiter *turn) {
	l := &r.lock
	if l.queue = append(l.queue, waiter); len(l.queue) == 1 {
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

// BeginWait lets the run's other tasks go on during a host call. Until EndWait, which must
// follow on every way out, the caller runs no script code and does not poll.
func (t Thread) BeginWait() {
	if r := t.run; r.lock.shared || r.unflushed {
		r.pause()
	}
}

// EndWait ends what BeginWait began. If it gives a halt, the thread was cancelled meanwhile, and
// the call's outcome is to be discarded.
func (t Thread) EndWait() *Halt {
	if t.run.lock.shared && t.run.pure == nil {
		t.run.acquire()
	}
	if t.scope.ctx.Err() == nil {
		return nil
	}
	return t.Cancelled()
}

// pause gives up the lock, but for a pure fan, whose cores all rely on it.
func (r *run) pause() {
	if r.pure != nil {
		return
	}
	if r.unflushed {
		r.unflushed = false
		r.options.Flush()
	}
	r.release()
}

// block waits until one of two channels is closed. Either may be nil.
func (r *run) block(one, other <-chan struct{}) {
	r.pause()
	select {
	case <-one:
	case <-other:
	}
	r.acquire()
}

func (t Thread) sleep(d time.Duration) *Halt {
	timer := time.NewTimer(d)
	defer timer.Stop()
	t.BeginWait()
	select {
	case <-timer.C:
	case <-t.scope.ctx.Done():
	}
	return t.EndWait()
}

// event wakes tasks that wait for a change to something which the run's lock guards.
type event struct{ happened chan struct{} }

func (e *event) next() <-chan struct{} {
	if e.happened == nil {
		e.happened = make(chan struct{})
	}
	return e.happened
}

func (e *event) signal() {
	if e.happened != nil {
		close(e.happened)
		e.happened = nil
	}
}
