package bind

import (
	"context"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Source is any of Go's forms of a stream. A nil one has no chunks.
type Source[T any] func(ctx context.Context, yield func(T) bool) error

// OfSeq is the Source of an iter.Seq.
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

// OfFallibleSeq is the Source of an iter.Seq2 with errors, of which the first ends it.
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

// OfChannel is the Source of a channel.
func OfChannel[T any](channel <-chan T) Source[T] {
	return func(ctx context.Context, yield func(T) bool) error {
		if channel != nil {
			receive(ctx, channel)(yield)
		}
		return nil
	}
}

// Producer converts the chunks.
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

// Boxed is, with Unbox, how chunks are converted whose type cannot be written.
func (source Source[T]) Boxed() Source[any] {
	return func(ctx context.Context, yield func(any) bool) error {
		return source(ctx, func(x T) bool { return yield(&x) })
	}
}

// Unbox gives back a chunk of Boxed.
func (Source[T]) Unbox(chunk any) T { return *chunk.(*T) }
