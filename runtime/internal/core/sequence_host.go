package core

import (
	"context"
)

// A host may call back or read a stream from any goroutine at any time, which a Sequence cannot allow. So
// each of its hosts is called in a separate run, with an ordinary run lock, and the Director carries values
// between the two. This file has the separate run, and sequence_parts.go has what it takes to carry the
// values.

// Apart returns the options for a separate run in which a host of t's run is to be called. They have the same
// limits, hosts and HostLocals, but no Hook, log or reports.
func (t Thread) Apart() *Options {
	options := *t.run.options
	options.Hook, options.Log, options.Flush, options.Report, options.warn = nil, nil, nil, nil, nil
	options.callerLocals, _ = HostLocals(t)
	return &options
}

// CallApart runs the wrapper of a host in a new run, under the context call. The wrapper may leave streams
// and callbacks behind, so the run stays usable until the context lasting ends.
func CallApart(lasting, call context.Context, options *Options, wrapper func(Thread) (Value, *Halt)) (Value, *Halt) {
	r := new(run)
	t := r.begin(lasting, options).withStateCopy(new(threadState))
	// The gate stays down, so each poll asks the context. The run is thus not registered with the context,
	// which would keep it in memory.
	r.retained, r.watching, r.alerts, r.lock.enabled = true, true, 1, true
	t.scope = &scope{ctx: call, outer: &r.scope}
	defer r.release()
	defer func() { t.scope.ended = true }()
	if h := t.Cancelled(); h != nil {
		return Value{}, h
	}
	return protected(t, wrapper)
}

// NewHostStream makes a stream of no declared type whose chunks come from a host. The default limit on steps
// does not apply to it.
func NewHostStream(body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return newStream(&stream{typ: Unset(), body: body, bounded: true})
}

// RestartIdle tells the enclosing idle timeouts that a stream is alive.
func (t Thread) RestartIdle() { t.resetIdleTimers() }

// OpenDetached opens the cursor on a stream whose chunks may each be asked for by another thread. The
// stream's body gets a scope of its own, as it does for `.next()`.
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
