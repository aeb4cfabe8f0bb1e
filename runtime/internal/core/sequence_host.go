package core

import (
	"context"
	"errors"
	"runtime"
	"slices"
)

// A Sequence cannot share its lock with Go code that comes and goes as it likes. So its hosts are
// called in runs of their own, and this file has what it takes to carry values between the two.

// Apart gives the options of a run in which a host of the thread's run is called.
func (t Thread) Apart() *Options {
	options := *t.run.options
	options.Hook, options.Log, options.Flush, options.Report, options.warn = nil, nil, nil, nil, nil
	options.callerLocals, _ = HostLocals(t)
	return &options
}

// CallApart runs a host's wrapper in a new run, under the context call. The run lasts, for the
// streams and callbacks that the wrapper leaves behind, until the context lasting ends.
func CallApart(lasting, call context.Context, options *Options, wrapper func(Thread) (Value, *Halt)) (Value, *Halt) {
	r := new(run)
	t := r.begin(lasting, options).withStateCopy(new(threadState))
	// With the gate down for good, nothing has to watch the context, and so nothing keeps the run.
	r.retained, r.watching, r.alerts, r.lock.enabled = true, true, 1, true
	t.scope = &scope{ctx: call, outer: &r.scope}
	defer r.release()
	defer func() { t.scope.ended = true }()
	if h := t.Cancelled(); h != nil {
		return Value{}, h
	}
	return protected(t, wrapper)
}

// NewHostStream is NewStream for chunks that come from a host, which count as no steps.
func NewHostStream(body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return newStream(&stream{typ: Unset(), body: body, bounded: true})
}

// RestartIdle tells the enclosing idle timeouts that a stream is alive.
func (t Thread) RestartIdle() { t.restartIdle() }

// OpenDetached is Open for a stream whose chunks may each be asked for by another thread.
func (c *Cursor) OpenDetached(t Thread, v Value) *Halt {
	step := v.step()
	if step != &step.stream.head {
		return c.Open(t, v)
	}
	if h := step.claim(); h != nil {
		return h
	}
	step.stream.startPulling(t, true)
	*c = Cursor{lazy: &lazyCursor{puller: step.stream.puller}}
	return nil
}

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

// Enter runs the closure's Entry.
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

// IteratorParts gives the item that an iterator is at, or Unset. The span is zero unless it is a range.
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

// DurationOf is the opposite of DurationParts.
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

// Halt is the opposite of Parts. The trace must have a frame.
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
