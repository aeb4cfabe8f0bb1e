package journal

import (
	"context"
	"time"
)

// A run that is told to drain starts no further call, and stops once those under way are recorded. So nothing that was
// paid for is lost, and nothing is made twice.

// signalDelay is how much later than its child a process may learn of a signal that was sent to both.
const signalDelay = time.Second

func (j *journal) draining() bool { return j.config.Drain.Err() != nil }

// stopIfDrained stops a draining run unless a host is still at work.
func (j *journal) stopIfDrained() {
	if !j.draining() {
		return
	}
	for _, a := range j.waiting {
		if a.started && a.call != nil && a.call.running == 0 && !a.call.held.Load() {
			return
		}
	}
	j.stop(context.Cause(j.config.Drain))
}

// holdIfDraining keeps a host's goroutine from going on in a run that drains, until that has stopped.
func (c *call) holdIfDraining() {
	if j := c.journal; j.draining() {
		c.held.Store(true)
		j.wake()
		<-j.hosts.Done()
	}
}

// Settle implements attempt.Call.
func (c *call) Settle(ctx context.Context, signalled bool) {
	j := c.journal
	if signalled && j.config.Resumable {
		select {
		case <-time.After(signalDelay):
		case <-ctx.Done():
		case <-j.config.Drain.Done():
		case <-j.hosts.Done():
		}
	}
	c.holdIfDraining()
}
