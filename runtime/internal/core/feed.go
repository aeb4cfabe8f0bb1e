package core

import (
	"context"
)

// Feed is a stream whose chunks come from Go. It is made before the host call that gives the
// stream, because that call needs a context which lasts as long as the stream does.
type Feed struct {
	ctx      context.Context
	cancel   context.CancelCauseFunc
	unfollow func() bool
	forget   func()
}

// NewFeed makes a feed. The caller must then call Stream, or Close if the host call fails.
func NewFeed(t Thread) *Feed {
	f := new(Feed)
	f.ctx, f.cancel = context.WithCancelCause(t.run.scope.ctx)
	f.forget = t.run.atEnd(func() { f.cancel(consumerStopped) })
	f.follow(t.scope.ctx)
	return f
}

// follow has the end of ctx cancel the feed, until unfollow is called.
func (f *Feed) follow(ctx context.Context) {
	f.unfollow = context.AfterFunc(ctx, func() { f.cancel(interruptionOf(ctx)) })
}

// Context returns the context for the host. It ends when the stream is closed, or when the thread that waits
// for the stream is cancelled.
func (f *Feed) Context() context.Context { return f.ctx }

// Close cancels the feed's context, and has the run forget the feed.
func (f *Feed) Close() {
	f.unfollow()
	f.forget()
	f.cancel(consumerStopped)
}

// Stream makes the stream, whose type is typ, or unknown if that is Unset. When a consumer starts, push is
// called without the run lock, as a host is. It passes each chunk to yield, and returns the stream's
// resolution.
func (f *Feed) Stream(typ Value, push func(ctx context.Context, yield func(Value) bool) (Value, *Halt)) Value {
	f.unfollow()
	return newStream(&stream{typ: typ, onClose: f.Close, bounded: true, body: func(t Thread, out *Sink) (Value, *Halt) {
		if f.ctx.Err() != nil {
			return Value{}, interruptionOf(f.ctx).catchable(nil)
		}
		f.follow(t.scope.ctx)
		return f.pump(t, out, push)
	}})
}

// pump runs push without the run lock, and takes the lock back for as long as the consumer has each chunk. A
// panic in push becomes a catchable halt, but one in the consumer is passed on.
func (f *Feed) pump(t Thread, out *Sink, push func(context.Context, func(Value) bool) (Value, *Halt)) (v Value, h *Halt) {
	var stopped *Halt
	inHost := true
	defer func() {
		if !inHost {
			return
		}
		if p := recover(); p != nil {
			h = panicked(p)
			h.status.fatal = false
		}
		if cancelled := t.EndWait(); stopped != nil {
			h = stopped
		} else if cancelled != nil {
			h = cancelled
		}
	}()
	t.BeginWait()
	return push(f.ctx, func(chunk Value) bool {
		if stopped != nil {
			return false
		}
		inHost = false
		stopped = t.EndWait()
		if stopped == nil {
			stopped = out.Yield(t, chunk)
		}
		if stopped != nil {
			f.cancel(consumerStopped)
		}
		// BeginWait would also flush the log, which costs a script that prints each chunk a system call for each.
		t.run.release()
		inHost = true
		return stopped == nil
	})
}

// Branch makes a feed for one of several streams that a single host call gives. Closing that stream leaves
// the others alone. Cancelling it cancels f too, because f's context is the only one that the host has.
func (f *Feed) Branch(t Thread) *Feed {
	branch := NewFeed(t)
	context.AfterFunc(branch.ctx, func() {
		if why := interruptionOf(branch.ctx); why != consumerStopped {
			f.cancel(why)
		}
	})
	return branch
}

// Detach stops the end of the caller's scope from cancelling f. It is for a feed whose streams are all
// branches, and which then lasts until the run ends.
func (f *Feed) Detach() { f.unfollow() }
