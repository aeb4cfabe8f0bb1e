package journal

import (
	"sync"
	"time"
)

// slowWrite is the time past which a store counts as away.
const slowWrite = 250 * time.Millisecond

// writer hands lines to a store, all that have gathered at a time. Any goroutine may use it.
type writer struct {
	write  func(lines []byte) error
	failed func(error)

	mu      sync.Mutex
	sum     uint32
	pending []byte
	// newest is closed once the newest line is written. That never happens after a failure.
	newest  chan struct{}
	working bool
	closed  bool
	idle    sync.WaitGroup

	writingSince time.Time // or zero
	away         time.Duration
}

func newWriter(sum uint32, write func([]byte) error, failed func(error)) *writer {
	w := &writer{write: write, failed: failed, sum: sum, newest: make(chan struct{})}
	close(w.newest)
	return w
}

func (w *writer) add(line any) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed {
		return
	}
	if w.pending == nil {
		w.newest = make(chan struct{})
	}
	w.pending, w.sum = appendLine(w.pending, w.sum, line)
	if !w.working {
		w.working = true
		w.idle.Go(w.work)
	}
}

// written gives a channel that is closed when all the lines so far are in the store.
func (w *writer) written() <-chan struct{} {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.newest
}

// timeAway is how long the store has kept the run waiting in all, but for its usual time.
func (w *writer) timeAway() time.Duration {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.awayNow()
}

func (w *writer) awayNow() time.Duration {
	if writing := time.Since(w.writingSince); !w.writingSince.IsZero() && writing > slowWrite {
		return w.away + writing
	}
	return w.away
}

func (w *writer) work() {
	for {
		w.mu.Lock()
		lines, done := w.pending, w.newest
		w.pending, w.working = nil, lines != nil
		w.away, w.writingSince = w.awayNow(), (time.Time{})
		if w.working {
			w.writingSince = time.Now()
		}
		w.mu.Unlock()
		if lines == nil {
			return
		}
		if err := w.write(lines); err != nil {
			// It still counts as working, so nothing is written after the gap.
			w.failed(err)
			return
		}
		close(done)
	}
}

// close waits for the lines so far, and drops any later ones.
func (w *writer) close() {
	w.mu.Lock()
	w.closed = true
	w.mu.Unlock()
	w.idle.Wait()
}
