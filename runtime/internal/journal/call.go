package journal

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"sync"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/attempt"
	"github.com/rillc/rillc/runtime/internal/core"
)

// call is one call of a host function.
type call struct {
	core.HostCall // with stand-ins among its Args
	journal       *journal
	key           string
	thread        core.Thread
	callbacks     int
	// readers are the threads that wait for a chunk of its streams.
	readers map[*stream]core.Thread

	turns atomic.Int64
	// again is the attempt that is made for the sake of streams which were not read to their end.
	again struct {
		sync.Once
		streams []hostStream
		halt    *core.Halt
	}
}

// Call is part of core.Hook.
func (j *journal) Call(t core.Thread, asked core.HostCall) (core.Value, *core.Halt) {
	if j.broken() {
		return core.Value{}, j.refusal()
	}
	if asked.Form == core.FormOfMember {
		return j.member(t, asked)
	}
	if j.apart == nil {
		j.apart = t.Apart()
	}
	c := &call{HostCall: asked, journal: j, key: j.sequence.Key(t, 'c', true), thread: t}
	args, sum, h := c.lend(core.Tuple(asked.Args...))
	if h != nil {
		return core.Value{}, h
	}
	c.Args = args.Items()
	fresh := &entry{Kind: kindCall, Key: c.key, Fn: c.Name, hash: sum}
	switch recorded := j.past.calls[c.key]; {
	case recorded == nil && j.past.finished:
		return core.Value{}, j.stray("the script calls %s at %s, where the journal has no call", c.Name, c.key)
	case recorded == nil:
	case recorded.Fn != c.Name:
		return core.Value{}, j.stray("the script calls %s at %s, where the journal has a call of %s", c.Name, c.key, recorded.Fn)
	case !sum.fits(recorded.hash):
		return core.Value{}, j.stray("the script calls %s at %s with other arguments than the journal has, or the function's type has changed", c.Name, c.key)
	}
	got := j.await(t, c.key, "a call of "+c.Name, func() {
		written, ctx := j.writer.written(), t.Context()
		go func() {
			var streams []hostStream
			fresh.Value, fresh.Halt, streams = c.make(ctx, written)
			j.post(event{entry: fresh, streams: streams})
		}()
	})
	if h := t.Cancelled(); h != nil {
		return core.Value{}, h
	}
	return c.outcome(got, true)
}

// make calls the host, on a goroutine of its own, once what led to the call is written.
func (c *call) make(ctx context.Context, written <-chan struct{}) (value, halt []byte, streams []hostStream) {
	j := c.journal
	select {
	case <-written:
	case <-ctx.Done():
	case <-j.hosts.Done():
	}
	if j.hosts.Err() != nil {
		ctx = j.hosts
	}
	var caller *core.Caller
	v, h := core.CallApart(attempt.With(j.hosts, c), attempt.With(ctx, c), j.apart, func(t core.Thread) (core.Value, *core.Halt) {
		caller = t.Caller()
		return c.Make(t, c.Args)
	})
	return c.record(caller, v, h)
}

// record encodes what a host gave: a value or a halt.
func (c *call) record(caller *core.Caller, v core.Value, h *core.Halt) (value, halt []byte, streams []hostStream) {
	j := c.journal
	e := encoder{secrets: j.config.Secrets, foreign: func(v core.Value) any {
		j.mu.Lock()
		ref, isLent := j.standIns[v]
		j.mu.Unlock()
		switch {
		case isLent:
			return object{"ref": ref}
		case v.Is(core.KindStream):
			streams = append(streams, hostStream{v, caller})
			return object{"stream": len(streams) - 1}
		}
		return nil
	}}
	var err error
	if h == nil {
		value, err = e.encode(v)
	} else {
		halt, err = e.encode(h.Value())
	}
	if err != nil {
		return c.record(caller, core.Value{}, core.Fatal(Code, "what %s gave cannot be recorded: %s", c.Name, err))
	}
	return value, halt, streams
}

// outcome decodes an entry for the script. Only the streams of the call's own result can be had
// again by making the call again.
func (c *call) outcome(got event, isResult bool) (core.Value, *core.Halt) {
	j, e := c.journal, got.entry
	if e == nil {
		return core.Value{}, j.refusal()
	}
	d := decoder{secrets: j.config.Secrets, foreign: func(tag string, n int) (core.Value, bool) {
		if tag == "stream" {
			return c.newStream(got, n, isResult), true
		}
		if n >= len(j.lent) {
			return core.Value{}, false
		}
		return j.lent[n].original, true
	}}
	data := e.Value
	if e.Halt != nil {
		data = e.Halt
	}
	switch v, err := d.decode(data); {
	case err != nil:
		return core.Value{}, j.stray("the journal is damaged: %s cannot be read: %s", e, err)
	case e.Halt == nil:
		return v, nil
	case !v.Is(core.KindInvalid):
		return core.Value{}, j.stray("the journal is damaged: the halt of %s is none", e)
	default:
		return core.Value{}, v.Status()
	}
}

// Key is part of attempt.Call.
func (c *call) Key() string { return digest(0, []byte(c.journal.id+"/"+c.key)) }

// digest is the hash of a journal: 128 bits, in hexadecimal.
func digest(form uint32, data []byte) string {
	sum := sha256.New()
	sum.Write(binary.BigEndian.AppendUint32(nil, form))
	sum.Write(data)
	return hex.EncodeToString(sum.Sum(nil)[:16])
}
