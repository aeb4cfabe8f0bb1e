package core

import (
	"iter"
)

// puller runs a stream's body as a coroutine, for a consumer that asks for one chunk at a time.
type puller struct {
	stream *stream
	run    *run
	next   func() (Value, bool)
	stop   func()
	forget func()
	halt   *Halt
	// detached is the scope of a body that is stepped with `.next()`, whose caller may differ from one chunk
	// to the next. It is nil for others.
	detached *region
	running  bool
	closed   bool
}

// startPulling prepares the stream's coroutine. The body runs under t, or if detached under the run's top
// thread in a scope of its own. The run closes the coroutine at its end, if nothing has before.
func (s *stream) startPulling(t Thread, detached bool) {
	p := &puller{stream: s, run: t.run}
	if detached {
		p.detached = new(region)
		caller := t
		t = p.detached.enter(t.run.scope.ctx, Thread{&t.run.root, t.depth})
		if t.path != nil {
			t.path = t.run.sequence.branch(caller, 's')
		}
	}
	p.next, p.stop = iter.Pull(func(yield func(Value) bool) {
		_, p.halt = protected(t, func(t Thread) (Value, *Halt) {
			return Value{}, s.push(t, func(chunk Value) bool {
				stack := p.run.parked.park()
				more := yield(chunk)
				p.run.parked.resume(stack)
				return more
			})
		})
	})
	p.forget = t.run.atEnd(p.close)
	s.puller = p
}

// pull resumes the body until its next chunk, and returns false at its end. A detached body is cancelled if t
// is cancelled meanwhile.
func (p *puller) pull(t Thread) (chunk Value, ok bool, h *Halt) {
	if p.detached != nil {
		if p.run != t.run {
			return Value{}, false, Fail(CodeDisposed, "the stream was closed when the run that began it ended")
		}
		defer p.run.follow(t.scope.ctx, &p.detached.scope)()
	}
	p.running = true
	stack := p.run.parked.park()
	chunk, ok = p.next()
	p.run.parked.resume(stack)
	p.running = false
	if !ok {
		p.close()
		if p.halt != nil && isInterruption(p.halt) && t.Cancelled() == nil {
			// An earlier caller of .next() was cancelled, and the body with it.
			return Value{}, false, p.stream.halt
		}
		return Value{}, false, p.halt
	}
	if p.detached != nil {
		t.restartIdle()
	}
	return chunk, true, nil
}

// close unwinds the body, if it has not ended, and closes the stream.
func (p *puller) close() {
	// A running body cannot be stopped. The end of a run meets one only in a callback that its host did not wait for.
	if p.closed || p.running {
		return
	}
	p.closed = true
	p.forget()
	p.stop()
	// The stream may outlive the run, and these hold its consumer's thread.
	p.next, p.stop = func() (Value, bool) { return Value{}, false }, nil
	if !p.stream.closed.Load() {
		p.stream.abandon()
	}
	if p.detached != nil {
		p.detached.leave()
	}
}

// advance is `.next()` of a stream. It returns the next step, which is from then on the only one that can be
// consumed.
func (s *streamStep) advance(t Thread) (Value, *Halt) {
	if s.done {
		return s.value(), nil
	}
	if h := s.claim(); h != nil {
		return Value{}, h
	}
	if s == &s.stream.head {
		s.stream.startPulling(t, true)
	}
	chunk, ok, h := s.stream.puller.pull(t)
	if h != nil {
		return Value{}, h
	}
	if !ok {
		chunk = Unset()
	}
	next := &streamStep{s.stream, chunk, !ok}
	s.stream.current.Store(next)
	return next.value(), nil
}
