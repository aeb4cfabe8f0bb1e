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

// NewFeed is followed by Stream, or by Close if the host call fails.
func NewFeed(t Thread) *Feed {
	f := new(Feed)
	f.ctx, f.cancel = context.WithCancelCause(t.run.scope.ctx)
	f.forget = t.run.atEnd(func() { f.cancel(consumerStopped) })
	f.follow(t.scope.ctx)
	return f
}

func (f *Feed) follow(ctx context.Context) {
	f.unfollow = context.AfterFunc(ctx, func() { f.cancel(interruptionOf(ctx)) })
}

// Context ends when the stream is closed, or when the thread that waits for it is cancelled.
func (f *Feed) Context() context.Context { return f.ctx }

// Close ends the context.
func (f *Feed) Close() {
	f.unfollow()
	f.forget()
	f.cancel(consumerStopped)
}

// Stream makes the stream, of a stream type or Unset. Once it is pulled, push runs as a host
// call does, and gives the resolution.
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
		// A flush for each chunk would be a system call for each line of a filter.
		t.run.release()
		inHost = true
		return stopped == nil
	})
}

// Branch makes the feed of one of several streams that a host call gives. Closing it leaves the
// others alone, but cancelling it ends f, whose context is the only one that the host has.
func (f *Feed) Branch(t Thread) *Feed {
	branch := NewFeed(t)
	context.AfterFunc(branch.ctx, func() {
		if why := interruptionOf(branch.ctx); why != consumerStopped {
			f.cancel(why)
		}
	})
	return branch
}

// Detach is for a feed that has only branches. It then lasts until the run ends.
func (f *Feed) Detach() { f.unfollow() }
