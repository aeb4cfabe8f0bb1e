package journal

import (
	"sync"
	"time"
)

// slowWrite is the duration past which a write counts as a stall of the store.
const slowWrite = 250 * time.Millisecond

// writer writes lines to the store in the background. All lines that arrive during one write go into the next.
// Any goroutine may use it.
type writer struct {
	write    func(lines []byte) error
	failed   func(error)
	progress func(Tally)

	mu      sync.Mutex
	sum     uint32
	tally   Tally
	pending []byte
	// newest is closed once the newest line is written. That never happens after a failure.
	newest  chan struct{}
	working bool
	closed  bool
	idle    sync.WaitGroup

	writingSince time.Time // or zero
	stalled      time.Duration
}

func newWriter(past *Past, config Config, failed func(error)) *writer {
	w := &writer{write: config.Write, failed: failed, progress: config.Progress, sum: past.sum, tally: past.Tally, newest: make(chan struct{})}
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
	if e, ok := line.(*entry); ok {
		w.tally.add(e)
	}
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

// stalledTime returns the total duration of the slow writes so far, including one in progress.
func (w *writer) stalledTime() time.Duration {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.stalledNow()
}

func (w *writer) stalledNow() time.Duration {
	if writing := time.Since(w.writingSince); !w.writingSince.IsZero() && writing > slowWrite {
		return w.stalled + writing
	}
	return w.stalled
}

func (w *writer) work() {
	for {
		w.mu.Lock()
		lines, done, tally := w.pending, w.newest, w.tally
		w.pending, w.working = nil, lines != nil
		w.stalled, w.writingSince = w.stalledNow(), (time.Time{})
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
		if w.progress != nil {
			w.progress(tally)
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
