package bind

import (
	"cmp"
	"context"
	"iter"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Producer yields a stream's chunks until the context ends, and gives its resolution.
type Producer func(ctx context.Context, yield func(core.Value) bool) (core.Value, *core.Halt)

// Stream makes the stream that is a host function's result. Closing it ends the function's context.
func (c Call) Stream(produce Producer) core.Value { return c.stream(c.feed, produce) }

// InnerStream makes a stream that is not the function's whole result, such as one in a field of it. Closing it
// leaves the call's other streams open.
func (c Call) InnerStream(produce Producer) core.Value {
	if c.sharedState != nil && c.feed != nil {
		return c.stream(c.feed.Branch(c.thread), produce)
	}
	return c.stream(core.NewFeed(c.thread), produce)
}

func (c Call) stream(feed *core.Feed, produce Producer) core.Value {
	return feed.Stream(core.Unset(), func(ctx context.Context, yield func(core.Value) bool) (v core.Value, h *core.Halt) {
		defer func() {
			if p := recover(); p != nil {
				h = c.panicked(p)
			}
			h = c.outcome(h)
		}()
		if c.sharedState == nil || c.caller == nil {
			return produce(ctx, yield)
		}
		// A chunk made from a callback's zero result must not reach the script.
		return produce(c.caller.Context(ctx), func(chunk core.Value) bool { return c.outcome(nil) == nil && yield(chunk) })
	})
}

// Resolving adapts a rill.Stream, which has a resolution of its own, to a Producer.
func (c Call) Resolving(stream rill.Stream) Producer {
	return func(ctx context.Context, yield func(core.Value) bool) (core.Value, *core.Halt) {
		if stream == nil {
			return core.Bool(true), nil
		}
		resolution, err := stream(ctx, func(chunk rill.Value) bool { return yield(core.Value(chunk)) })
		if err != nil {
			return core.Value{}, c.Failure(err)
		}
		return core.Value(resolution), nil
	}
}

// receive ranges over a channel until it is closed or the context ends.
func receive[T any](ctx context.Context, channel <-chan T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for {
			select {
			case item, open := <-channel:
				if !open || !yield(item) {
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}
}

// Converter turns a rill value into a T.
type Converter[T any] func(Call, core.Value) (T, *core.Halt)

func (convert Converter[T]) each(c Call, loop *core.ForeignLoop, source core.Value, yield func(T) bool) *core.Halt {
	var failed *core.Halt
	h := loop.Over(c.thread, source, func(item core.Value) bool {
		var x T
		x, failed = convert(c, item)
		return failed == nil && yield(x)
	})
	return cmp.Or(failed, h)
}

// read iterates over a script's stream, iterator or list on behalf of a host, and converts each item. Once yield
// has returned false, any halt is dropped, as the host has stopped listening.
func read[T any](ctx context.Context, c Call, source core.Value, convert Converter[T], yield func(context.Context, T) bool) *core.Halt {
	var loop core.ForeignLoop
	defer loop.Finish()
	more := true
	_, h := c.caller.DoContext(ctx, func(t core.Thread) (core.Value, *core.Halt) {
		c.thread = t
		return core.Value{}, convert.each(c, &loop, source, func(x T) bool {
			more = yield(t.Context(), x)
			return more
		})
	})
	if !more {
		return nil
	}
	return h
}

func expectSource(v core.Value) *core.Halt {
	if v.Is(core.KindList) || v.Is(core.KindIterator) {
		return nil
	}
	return expect(v, core.KindStream)
}

// ToSeq converts a stream, an iterator or a list to an iter.Seq. A halt ends the host's loop, and Call.Keep
// makes it the outcome of the call.
func ToSeq[T any](c Call, source core.Value, convert Converter[T]) (iter.Seq[T], *core.Halt) {
	return func(yield func(T) bool) {
		c.Keep(read(c.ctx, c, source, convert, func(_ context.Context, x T) bool { return yield(x) }))
	}, expectSource(source)
}

// ToFallibleSeq converts a stream, an iterator or a list to an iter.Seq2. A halt is the error of the last item.
func ToFallibleSeq[T any](c Call, source core.Value, convert Converter[T]) (iter.Seq2[T, error], *core.Halt) {
	return func(yield func(T, error) bool) {
		if h := read(c.ctx, c, source, convert, func(_ context.Context, x T) bool { return yield(x, nil) }); h != nil {
			var zero T
			yield(zero, Error(h))
		}
	}, expectSource(source)
}

// ToChannel converts a stream, an iterator or a list to a channel, which a goroutine fills. The channel is
// closed when the source or the call ends. A halt is handled as in ToSeq.
func ToChannel[T any](c Call, source core.Value, convert Converter[T]) (<-chan T, *core.Halt) {
	if h := expectSource(source); h != nil {
		return nil, h
	}
	channel := make(chan T)
	c.senders.Go(func() {
		defer close(channel)
		c.Keep(read(c.active, c, source, convert, func(ctx context.Context, x T) bool {
			select {
			case channel <- x:
				return true
			case <-ctx.Done():
				return false
			}
		}))
	})
	return channel, nil
}
