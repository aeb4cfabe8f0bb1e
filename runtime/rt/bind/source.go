package bind

import (
	"context"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Source is the common form of Go's streams: an iter.Seq, an iter.Seq2 with errors, or a channel. A nil sequence
// or channel has no chunks.
type Source[T any] func(ctx context.Context, yield func(T) bool) error

// OfSeq adapts an iter.Seq to a Source.
func OfSeq[T any](seq func(func(T) bool)) Source[T] {
	return func(_ context.Context, yield func(T) bool) error {
		if seq != nil {
			for x := range seq {
				if !yield(x) {
					break
				}
			}
		}
		return nil
	}
}

// OfFallibleSeq adapts an iter.Seq2 of values and errors to a Source. The first error ends it.
func OfFallibleSeq[T any](seq func(func(T, error) bool)) Source[T] {
	return func(_ context.Context, yield func(T) bool) error {
		if seq != nil {
			for x, err := range seq {
				if err != nil || !yield(x) {
					return err
				}
			}
		}
		return nil
	}
}

// OfChannel adapts a channel to a Source, which ends when the channel is closed or the context ends.
func OfChannel[T any](channel <-chan T) Source[T] {
	return func(ctx context.Context, yield func(T) bool) error {
		if channel != nil {
			receive(ctx, channel)(yield)
		}
		return nil
	}
}

// Producer converts each chunk of the source to a rill value. A chunk that fails to convert ends the stream with
// a halt, and the resolution is always true.
func (source Source[T]) Producer(c Call, place string, convert func(T) core.Value) Producer {
	return func(ctx context.Context, yield func(core.Value) bool) (core.Value, *core.Halt) {
		var h *core.Halt
		err := source(ctx, func(x T) bool {
			var chunk core.Value
			chunk, h = Checked(convert(x), place)
			return h == nil && yield(chunk)
		})
		if err != nil {
			h = c.Failure(err)
		}
		return core.Bool(true), h
	}
}

// Boxed wraps each chunk in an any. Generated code uses it with Unbox when it cannot name the type of the
// chunks.
func (source Source[T]) Boxed() Source[any] {
	return func(ctx context.Context, yield func(any) bool) error {
		return source(ctx, func(x T) bool { return yield(&x) })
	}
}

// Unbox recovers a chunk that Boxed has wrapped.
func (Source[T]) Unbox(chunk any) T { return *chunk.(*T) }
