package core

import (
	"context"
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
