package bind

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Call is one crossing between a script and Go. It is passed by value, and costs no allocation
// unless closures or streams cross.
type Call struct {
	thread core.Thread
	host   string
	// depth is that of the value being converted, and tooDeep holds the halt once that passes the limit.
	depth   int
	tooDeep **core.Halt
	*lasting
}

// lasting is the part of a Call that callbacks and streams hold on to.
type lasting struct {
	ctx    context.Context
	caller *core.Caller
	feed   *core.Feed
	// active ends when the host function has returned, or the stream that it gave is closed.
	active  context.Context
	end     context.CancelFunc
	senders sync.WaitGroup
	// kept is the first halt of a callback that has no error to give it as.
	kept atomic.Pointer[core.Halt]
}

// Needs is what a host function's signature asks of a Call.
type Needs uint8

// The needs.
const (
	// Callbacks: it may call closures or read streams.
	Callbacks Needs = 1 << iota
	// Streams: its result is or holds a stream, which its context must last for.
	Streams
)

// Enter begins a call of a host function. The wrapper defers Leave. It fills in a zero Call, as
// copying a returned one would take half the time of a small function's call.
func (c *Call) Enter(t core.Thread, host string) {
	c.thread, c.host = t, host
	t.BeginWait()
}

// EnterWith is Enter for a function that has needs.
func (c *Call) EnterWith(t core.Thread, host string, needs Needs) {
	l := &lasting{ctx: t.Context()}
	if needs&Streams != 0 {
		l.feed = core.NewFeed(t)
		l.ctx, l.active = l.feed.Context(), l.feed.Context()
	} else {
		l.active, l.end = context.WithCancel(context.Background())
	}
	if needs&Callbacks != 0 {
		l.caller = t.Caller()
		l.ctx = l.caller.Context(l.ctx)
	}
	c.lasting = l
	c.Enter(t, host)
}

// Leave ends the call. Its outcome gives way to a panic, then to a kept halt, then to cancellation.
func (c *Call) Leave(h **core.Halt) {
	if p := recover(); p != nil {
		*h = c.panicked(p)
	}
	if c.lasting != nil {
		*h = c.leave(*h)
	}
	if cancelled := c.thread.EndWait(); cancelled != nil {
		*h = cancelled
	}
}

func (l *lasting) leave(h *core.Halt) *core.Halt {
	h = l.outcome(h)
	switch {
	case l.feed == nil:
		l.end()
		l.senders.Wait()
	case h != nil:
		l.feed.Close()
		l.senders.Wait()
	default:
		l.feed.Detach()
	}
	return h
}

func (l *lasting) outcome(h *core.Halt) *core.Halt {
	if l != nil && l.kept.Load() != nil {
		return l.kept.Load()
	}
	return h
}

// Thread is the caller's.
func (c Call) Thread() core.Thread { return c.thread }

// Context is the one that a host function is given.
func (c Call) Context() context.Context {
	if c.lasting != nil {
		return c.ctx
	}
	return c.thread.Context()
}

// Back calls a closure for the host, on any goroutine.
func (c Call) Back(ctx context.Context, closure core.Value, args []core.Value) (core.Value, *core.Halt) {
	if h := c.outcome(nil); h != nil {
		return core.Value{}, h
	}
	return c.caller.DoContext(ctx, func(t core.Thread) (core.Value, *core.Halt) { return core.Call(t, closure, args...) })
}

// Keep takes the halt, if any, of a callback that cannot return an error. A panic would be the
// other way out, but the callback may be on a goroutine of the host's. So it gives zero values
// from then on, and the halt becomes the outcome of the host function.
func (c Call) Keep(h *core.Halt) {
	if h != nil && c.active.Err() == nil {
		c.kept.CompareAndSwap(nil, h)
	}
}

// maxNesting is far beyond any value that is not cyclic.
const maxNesting = 10_000

// Descend counts a level of a type that may be recursive.
func (c Call) Descend() (Call, *core.Halt) {
	c.depth++
	if c.depth > maxNesting {
		return c, core.Fail(core.CodeArgumentType, "a value is cyclic, or nested more than %d deep", maxNesting)
	}
	return c, nil
}
