package serve

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// overrunGrace is how long a call may go on past its timeout before the client is answered without waiting for
// it.
const overrunGrace = 250 * time.Millisecond

var errStopping = errors.New("the server is stopping")

// call is one run for a client.
type call struct {
	handler *Handler
	request request
	// id is the client's name for the request, or "".
	id string
	// deliver is given the closure's result, within the run.
	deliver func(t core.Thread, result core.Value) *core.Halt
	// late is called on another goroutine if the run outlasts its time, as its defers or a host that
	// ignores its context may make it.
	late func(*Failure)

	reviewMemory func() // under callSet.mu
}

func (s *Server) bounded(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, limit)
}

// do runs a call within the server's limits on calls and time. It updates the metrics, logs a failure, and
// returns nil on success.
func (s *Server) do(ctx context.Context, c *call) *Failure {
	if !s.calls.add(c, s.settings.maxCalls) {
		failure := refusal(http.StatusTooManyRequests, "The server is at its limit of %d calls at once; try again shortly", s.settings.maxCalls)
		c.handler.stats.outcomes.add(failure.Status)
		return failure
	}
	defer s.calls.remove(c)
	limit := s.settings.callTimeout
	if own := c.request.timeout; own > 0 && (limit == 0 || own < limit) {
		limit = own
	}
	began := time.Now()
	ctx, cancel := s.bounded(ctx, limit)
	defer cancel()
	if limit > 0 {
		defer time.AfterFunc(limit+overrunGrace, func() { c.late(overdue(limit)) }).Stop()
	}
	_, h := core.Run(ctx, s.options, func(t core.Thread) (struct{}, *core.Halt) {
		s.calls.watchMemory(c, core.MemoryReviewer(t))
		result, h := c.handler.evaluate(t, c.request)
		if h == nil {
			h = c.deliver(t, result)
		}
		return struct{}{}, h
	})
	if h == nil {
		c.handler.stats.record(http.StatusOK, time.Since(began))
		return nil
	}
	var failure *Failure
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		failure = overdue(limit)
	case s.aborting.Err() != nil:
		failure = refusal(http.StatusServiceUnavailable, "The server is stopping")
	case ctx.Err() != nil, h == haltClientLeft:
		failure = refusal(statusClientLeft, "The call was cancelled")
	default:
		failure = s.explain(h)
	}
	if failure.Status != statusClientLeft {
		s.report(c.handler.name, c.id, failure, h)
	}
	c.handler.stats.record(failure.Status, time.Since(began))
	return failure
}

func overdue(limit time.Duration) *Failure {
	return refusal(http.StatusGatewayTimeout, "The call timed out after %s", limit)
}

// callSet is the calls under way.
type callSet struct {
	mu      sync.Mutex
	running map[*call]struct{}
}

func (set *callSet) add(c *call, limit int) bool {
	set.mu.Lock()
	defer set.mu.Unlock()
	if len(set.running) >= limit {
		return false
	}
	if set.running == nil {
		set.running = map[*call]struct{}{}
	}
	set.running[c] = struct{}{}
	return true
}

func (set *callSet) remove(c *call) {
	set.mu.Lock()
	defer set.mu.Unlock()
	delete(set.running, c)
}

func (set *callSet) count() int {
	set.mu.Lock()
	defer set.mu.Unlock()
	return len(set.running)
}

// await returns once no call is under way, so that the hosts can be closed.
func (set *callSet) await() {
	for set.count() > 0 {
		time.Sleep(10 * time.Millisecond)
	}
}

func (set *callSet) watchMemory(c *call, review func()) {
	set.mu.Lock()
	defer set.mu.Unlock()
	c.reviewMemory = review
}

// reviewMemory makes each call check the memory limit when it next runs script code. The call that is filling
// the heap is usually the first to do so, and halts. Those that are waiting for a host then mostly find the heap
// below the limit again.
func (set *callSet) reviewMemory() {
	set.mu.Lock()
	defer set.mu.Unlock()
	for c := range set.running {
		if c.reviewMemory != nil {
			c.reviewMemory()
		}
	}
}
