package core

import (
	"context"
	"iter"
	"sync/atomic"
)

// A stream is a body that yields chunks, and ends with a value called its resolution. Making the stream runs
// nothing. The body runs when a consumer starts, and each yield is then a plain call of the consumer's loop
// body, as with Go's range over a function. So a pipeline of streams needs no goroutine, channel or buffer.
//
// The body runs under the thread of its consumer, so the consumer's timeouts and handlers apply to it. If the
// consumer stops early, the yield returns an uncatchable halt, which unwinds the body and runs its defers.
//
// The body can run only once. A stream value points at a step, which is the start or a place that `.next()`
// led to, and only the latest step can be consumed. A consumer that has to ask for chunks one by one runs the
// body as a coroutine (stream_pull.go).

// stream is the state that all the steps of one stream share.
type stream struct {
	head    streamStep
	typ     Value
	body    func(Thread, *Sink) (Value, *Halt)
	onClose func() // may be nil
	// bounded is set if the default limit on steps need not apply, because the stream is a host's, or already
	// counts the items of its own source.
	bounded bool

	// current is the one step that may be consumed, or nil while a consumer has the stream. It is atomic
	// because the variables of a loaded script are shared by its runs.
	current atomic.Pointer[streamStep]
	puller  *puller

	// closed is set once resolution and halt are final.
	closed     atomic.Bool
	resolution Value
	halt       *Halt

	sink  Sink
	state threadState
	group group
}

// streamStep is what a stream value points at: the start, or a place that .next() led to.
type streamStep struct {
	stream *stream
	chunk  Value // Unset at the start and at the end
	done   bool
}

func (s *streamStep) value() Value { return pointingAt(KindStream, s, 0) }

func (v Value) step() *streamStep { return (*streamStep)(v.p) }

// NewStream makes a stream of a stream type. The body runs once the stream is consumed.
func NewStream(_ Thread, typ Value, body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return newStream(&stream{typ: typ, body: body})
}

func newStream(s *stream) Value {
	s.head = streamStep{stream: s, chunk: Unset()}
	s.current.Store(&s.head)
	return s.head.value()
}

// claim gives the rest of the stream to one consumer.
func (s *streamStep) claim() *Halt {
	if !s.stream.current.CompareAndSwap(s, nil) {
		return Fatal(CodeType, "the stream was consumed already; to use its chunks twice, collect them with seq({ $ })")
	}
	return nil
}

// push runs the body, passes its chunks to yield, and closes the stream. It returns the body's halt, unless
// the consumer had already stopped, in which case the halt is only reported.
func (s *stream) push(t Thread, yield func(Value) bool) *Halt {
	r := t.run
	state, g := &s.state, &s.group
	if valuesShared {
		// The stream may be a loaded script's, and must not keep the call that consumed it.
		state, g = new(threadState), new(group)
	}
	t = t.Enter().withGroup(state, g)
	s.sink.yield = yield
	h := t.Poll()
	if h == nil {
		h = r.nest()
	}
	if h != nil {
		s.close(Value{}, h)
		return h
	}
	resolution, h := s.body(t, &s.sink)
	if h == nil && len(g.tasks) > 0 {
		// Async work may have chunks to add.
		r.join(t.scope.ctx, g)
		h = t.Cancelled()
	}
	g.handOver()
	abandoned := s.sink.shut(r)
	r.unnest()
	switch {
	case h == nil:
	case abandoned:
		r.report(h)
		s.abandon()
		return nil
	case isInterruption(h):
		s.abandon()
		return h
	default:
		h = StopBreak(h)
	}
	s.close(resolution, h)
	return h
}

// abandon closes a stream whose body did not reach its end.
func (s *stream) abandon() {
	s.close(Value{}, Fail(CodeDisposed, "the stream was closed before its end, so it has no resolution"))
}

func (s *stream) close(resolution Value, h *Halt) {
	s.resolution, s.halt, s.body = resolution, h, nil
	s.closed.Store(true)
	if s.onClose != nil {
		s.onClose()
	}
}

// Chunks consumes a stream as a Go loop. If the stream halts, the loop ends with *halt set.
func Chunks(t Thread, v Value, halt **Halt) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if h := v.step().consume(t, yield); h != nil {
			*halt = h
		}
	}
}

// consume passes the chunks from this step on to yield, until that returns false.
func (s *streamStep) consume(t Thread, yield func(Value) bool) *Halt {
	if h := s.claim(); h != nil {
		return h
	}
	if s == &s.stream.head {
		return s.stream.push(t, yield)
	}
	p := s.stream.puller
	defer p.close()
	for chunk, ok := s.chunk, !s.done; ok && yield(chunk); {
		var h *Halt
		if chunk, ok, h = p.pull(t); h != nil {
			return h
		}
	}
	return nil
}

// resolveStream is `$s()`. It consumes what is left of the stream, drops those chunks, and returns the
// resolution.
func resolveStream(t Thread, v Value) (Value, *Halt) {
	s := v.step().stream
	if step := s.current.Load(); step != nil && !s.closed.Load() {
		if h := step.consume(t, func(Value) bool { return true }); h != nil {
			return Value{}, h
		}
	}
	if !s.closed.Load() {
		return Value{}, Fail(CodeType, "the stream has no resolution yet: it is still being consumed")
	}
	return s.resolution, s.halt
}

// Sink takes the chunks of a stream's body.
type Sink struct {
	yield func(Value) bool
	state sinkState
	freed event
}

type sinkState uint8

const (
	sinkOpen sinkState = iota
	sinkBusy           // the consumer has a chunk, and may be waiting
	sinkShut
)

// Yield hands a chunk to the consumer, and returns when the consumer is done with it. If the consumer has
// stopped, it returns an uncatchable halt.
func (s *Sink) Yield(t Thread, chunk Value) *Halt {
	if s.state != sinkOpen || t.idle != nil {
		if h := s.await(t); h != nil {
			return h
		}
	}
	s.state = sinkBusy
	more := s.yield(chunk)
	s.state = sinkOpen
	s.freed.signal()
	if !more {
		s.state = sinkShut
		return consumerStopped.halt()
	}
	return nil
}

// await restarts the idle timeouts, and waits until the consumer is free. A body that has several tasks, as
// with a fan, may yield from all of them, but the consumer takes one chunk at a time.
func (s *Sink) await(t Thread) *Halt {
	t.restartIdle()
	for s.state == sinkBusy {
		t.run.block(t.scope.ctx, &s.freed)
		if h := t.Cancelled(); h != nil {
			return h
		}
	}
	if s.state == sinkShut {
		return consumerStopped.halt()
	}
	return nil
}

// shut refuses further chunks, and tells whether the consumer had stopped.
func (s *Sink) shut(r *run) (abandoned bool) {
	for s.state == sinkBusy {
		r.block(context.Background(), &s.freed)
	}
	abandoned = s.state == sinkShut
	s.state, s.yield = sinkShut, nil
	return abandoned
}
