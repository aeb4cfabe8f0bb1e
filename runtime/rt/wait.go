package rt

// BeginWait lets the run's other tasks go on during a host call. Until EndWait, which must
// follow on every way out, the caller runs no script code and does not poll.
func (t Thread) BeginWait() {
	if r := t.run; r.lock.shared || r.unflushed {
		r.pause()
	}
}

// EndWait ends what BeginWait began. If it gives a halt, the thread was cancelled meanwhile, and
// the call's outcome is to be discarded.
func (t Thread) EndWait() *Halt {
	if t.run.lock.shared && t.run.pure == nil {
		t.run.acquire()
	}
	if t.scope.ctx.Err() == nil {
		return nil
	}
	return t.Cancelled()
}

// pause gives up the lock, but for a pure fan, whose cores all rely on it.
func (r *run) pause() {
	if r.pure != nil {
		return
	}
	if r.unflushed {
		r.unflushed = false
		r.options.Flush()
	}
	r.release()
}

// block waits until one of two channels is closed. Either may be nil.
func (r *run) block(one, other <-chan struct{}) {
	r.pause()
	select {
	case <-one:
	case <-other:
	}
	r.acquire()
}

// event wakes tasks that wait for a change to something which the run's lock guards.
type event struct{ happened chan struct{} }

func (e *event) next() <-chan struct{} {
	if e.happened == nil {
		e.happened = make(chan struct{})
	}
	return e.happened
}

func (e *event) signal() {
	if e.happened != nil {
		close(e.happened)
		e.happened = nil
	}
}
