package bind

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/core"
)

// The wrapper of a host function calls Enter, defers Leave, converts the arguments, calls the function and
// converts its result. Between Enter and Leave the thread counts as waiting, so the run's other tasks can go on.
// Most functions need nothing more, and their calls allocate nothing here. A function that is given closures or
// streams, or that returns a stream, uses EnterWith. That adds state on the heap, because callbacks and streams
// may use it from other goroutines, or after the function has returned.

// Call is the state of one call from a script into Go, or from Go into a script. It is passed by value, and
// allocates nothing unless closures or streams cross the boundary.
type Call struct {
	thread core.Thread
	host   string
	// depth is how deep the current conversion is within a recursive type. Once it passes maxNesting, tooDeep
	// holds the halt for all copies of the Call.
	depth   int
	tooDeep **core.Halt
	*sharedState
}

// sharedState is the part of a Call that callbacks and streams keep a reference to.
type sharedState struct {
	ctx    context.Context
	caller *core.Caller
	feed   *core.Feed
	// active ends when the host function has returned, or the stream that it gave is closed.
	active  context.Context
	end     context.CancelFunc
	senders sync.WaitGroup
	// kept is the first halt of a callback whose Go type has no error result. See Call.Keep.
	kept atomic.Pointer[core.Halt]
}

// Needs is a set of flags that say what a host function's signature requires of its Call.
type Needs uint8

// The flags of Needs.
const (
	// Callbacks is set if the function may call the script's closures or read its streams.
	Callbacks Needs = 1 << iota
	// Streams is set if the result is or contains a stream. The function's context must then stay alive until
	// that stream is closed.
	Streams
)

// Enter begins a call of a host function, and lets the run's other tasks go on until the deferred Leave. It
// fills in a zero Call instead of returning one, because the copy would take half the time of a call of a small
// function.
func (c *Call) Enter(t core.Thread, host string) {
	c.thread, c.host = t, host
	t.BeginWait()
}

// EnterWith begins a call of a host function that takes callbacks or returns streams, and sets up the context
// that those need. It is used in place of Enter.
func (c *Call) EnterWith(t core.Thread, host string, needs Needs) {
	l := &sharedState{ctx: t.Context()}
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
	c.sharedState = l
	c.Enter(t, host)
}

// Leave ends the call, and must be deferred directly so that it can recover a panic. It may replace the halt in
// *h. A panic overrides the function's own outcome, a halt recorded by Keep overrides that, and the cancellation
// of the thread overrides them all.
func (c *Call) Leave(h **core.Halt) {
	if p := recover(); p != nil {
		*h = c.panicked(p)
	}
	if c.sharedState != nil {
		*h = c.leave(*h)
	}
	if cancelled := c.thread.EndWait(); cancelled != nil {
		*h = cancelled
	}
}

func (l *sharedState) leave(h *core.Halt) *core.Halt {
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

func (l *sharedState) outcome(h *core.Halt) *core.Halt {
	if l != nil && l.kept.Load() != nil {
		return l.kept.Load()
	}
	return h
}

// Thread returns the thread that made the call.
func (c Call) Thread() core.Thread { return c.thread }

// Context returns the context to pass to the host function.
func (c Call) Context() context.Context {
	if c.sharedState != nil {
		return c.ctx
	}
	return c.thread.Context()
}

// Back calls one of the script's closures on behalf of the host, from any goroutine. Once Keep has recorded a
// halt, it returns that halt and calls nothing.
func (c Call) Back(ctx context.Context, closure core.Value, args []core.Value) (core.Value, *core.Halt) {
	if h := c.outcome(nil); h != nil {
		return core.Value{}, h
	}
	return c.caller.DoContext(ctx, func(t core.Thread) (core.Value, *core.Halt) { return core.Call(t, closure, args...) })
}

// Keep records the halt of a callback whose Go type cannot return an error. It ignores nil. The halt cannot be
// raised as a panic, because the callback may be running on one of the host's own goroutines. Instead, callbacks
// return zero values from then on, and Leave makes the halt the outcome of the host function.
func (c Call) Keep(h *core.Halt) {
	if h != nil && c.active.Err() == nil {
		c.kept.CompareAndSwap(nil, h)
	}
}

// maxNesting bounds the depth of a conversion. Only a cyclic value is likely to reach it.
const maxNesting = 10_000

// Descend returns a Call that is one level deeper in a recursive type, and halts past the limit on nesting.
func (c Call) Descend() (Call, *core.Halt) {
	c.depth++
	if c.depth > maxNesting {
		return c, core.Fail(core.CodeArgumentType, "a value is cyclic, or nested more than %d deep", maxNesting)
	}
	return c, nil
}
