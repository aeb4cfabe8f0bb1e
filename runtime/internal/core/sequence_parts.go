package core

import (
	"context"
	"errors"
	"runtime"
	"slices"
)

// The journal records values, and gives hosts stand-ins for the closures, streams and iterators of a
// Sequence. This file lets it take such values apart, and make them again.

// ClosureParts gives the number of arguments that a closure needs, and its annotations or Unset.
func ClosureParts(v Value) (required int, annotations Value) {
	return v.Closure().code.Required, v.Closure().annotations
}

// ClosureLike gives a closure of the original's type that runs call, with the arguments of an Entry.
func ClosureLike(original, annotations Value, call func(t Thread, a, b, c Value) (Value, *Halt)) Value {
	like, code := *original.Closure(), *original.Closure().code
	code.UsesSelf = false
	code.Entry = func(t Thread, _ *Closure, a, b, c Value) (Value, *Halt) { return call(t, a, b, c) }
	like.code, like.env, like.self, like.annotations = &code, nil, Value{}, annotations
	return like.Value()
}

// Enter calls the closure with arguments that are already in the form that an Entry takes.
func (c *Closure) Enter(t Thread, x, y, z Value) (Value, *Halt) { return c.code.Entry(t, c, x, y, z) }

// StreamLike gives a stream of the original's type, with another body.
func StreamLike(original Value, body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return newStream(&stream{typ: original.step().stream.typ, bounded: original.step().stream.bounded, body: body})
}

// IteratorLike gives an iterator that is at an item, and asks next for the iterator after it.
func IteratorLike(item Value, next func(Thread) (Value, *Halt)) Value {
	return (&iterator{item: item, advance: func(t Thread, it *iterator) *Halt {
		after, h := next(t)
		if h == nil {
			*it = *after.iterator()
		}
		return h
	}}).value()
}

// IteratorParts returns the item that an iterator is at, or Unset at its end. For a range it also returns the
// End and the Step, and otherwise the zero Span.
func IteratorParts(v Value) (item Value, span Span) {
	it := v.iterator()
	if it.step != 0 {
		span = Span{End: it.end, Step: it.step}
	}
	return it.item, span
}

// NextIterator is `.next()` of an iterator that has not ended.
func NextIterator(t Thread, v Value) (Value, *Halt) {
	next := *v.iterator()
	return next.value(), next.advance(t, &next)
}

// DurationParts takes a duration apart.
func DurationParts(v Value) (months, ms float64) { return AsDuration(v).Months, AsDuration(v).Fixed }

// DurationOf boxes a duration of calendar months and fixed milliseconds.
func DurationOf(months, ms float64) Value { return Duration{months, ms}.Value() }

// HaltParts is all that a script or a report can tell of a halt.
type HaltParts struct {
	Code, Message, Provider string
	Payload                 Value
	Fatal, Interrupted      bool
	// Leaves is the level of the handle that the halt is leaving.
	Leaves     int32
	Suppressed []*Halt
	Trace      []Frame
	Stack      []runtime.Frame
}

// Parts takes a halt apart.
func (h *Halt) Parts() HaltParts {
	return HaltParts{
		h.Code(), h.Message(), h.Provider(), h.Payload(), !h.Catchable(), isInterruption(h),
		h.leaves, h.Suppressed(), h.Trace(), PanicStack(h.Cause()),
	}
}

// Halt puts a halt together again from its parts. The trace must have at least one frame.
func (p HaltParts) Halt() (h *Halt) {
	s := &status{code: p.Code, provider: p.Provider, format: p.Message, payload: p.Payload, suppressed: p.Suppressed, fatal: p.Fatal}
	if p.Interrupted {
		s.cause = &interruption{p.Code, p.Message, context.Canceled}
	} else if p.Stack != nil {
		s.cause = &hostPanic{error: errors.New(p.Message), frames: p.Stack}
	}
	known := []*FrameKind{frameHost, frameType, frameAccess, frameRethrow, frameTry, frameWrap, ByGuard, ByRetry}
	for _, step := range p.Trace {
		kind := &FrameKind{step.Kind, step.Fn}
		if at := slices.IndexFunc(known, func(k *FrameKind) bool { return *k == *kind }); at >= 0 {
			kind = known[at]
		}
		h = &Halt{status: s, previous: h, site: step.Site, frame: kind, wrapped: step.Wrapped}
	}
	h.leaves = p.Leaves
	return h
}

// IsDeferred tells whether a thread runs a deferred call.
func IsDeferred(t Thread) bool { return t.deferred }
