package journal

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/attempt"
	"github.com/rillc/rillc/runtime/internal/core"
)

// call is one call of a host function.
type call struct {
	core.HostCall // with proxies among its Args
	journal       *journal
	key           string
	thread        core.Thread
	sum           hash
	refs          int // as in an entry
	// callbacks counts those that have begun, and running those that have not ended.
	callbacks, running int
	// repeats has the callbacks that were run from the past, for the host's next attempt. It is under the journal's mu.
	repeats map[string][]*callback
	// In a retry, returned has the hash of each callback's result. Shifts has the guides whose call is this one, and how much
	// lower they number its references.
	returned map[string]hash
	shifts   map[*guide]int
	// held is set once the host is kept from going on, as the run drains.
	held atomic.Bool
	// readers are the threads that wait for a chunk of its streams.
	readers map[*stream]core.Thread

	turns atomic.Int64
	// again holds the result of repeating the call. A resumed run repeats it at most once, to reopen the streams
	// that were not read to their end.
	again struct {
		sync.Once
		streams []hostStream
		halt    *core.Halt
	}
}

// Call implements core.Hook. It checks the call against the journal's entry for its key, if there is one, and
// waits for the result to be delivered. The host is called only if the run is live and still lacks that result.
func (j *journal) Call(t core.Thread, asked core.HostCall) (core.Value, *core.Halt) {
	if j.broken() {
		return core.Value{}, j.refusal()
	}
	if asked.Form == core.FormOfMember {
		return j.member(t, asked)
	}
	if j.hostOptions == nil {
		j.hostOptions = t.Apart()
	}
	c := &call{HostCall: asked, journal: j, key: j.sequence.Key(t, 'c', true), thread: t}
	references := len(j.references)
	args, sum, h := c.export(core.Tuple(asked.Args...))
	if h != nil {
		return core.Value{}, h
	}
	c.Args, c.sum = args.Items(), sum
	if len(j.references) > references {
		c.refs = references + 1
	}
	if len(j.retry.guides) > 0 {
		j.retry.calls[c.key], c.returned, c.shifts = c, map[string]hash{}, map[*guide]int{}
	}
	recorded := j.upcomingCalls[c.key]
	if recorded == nil && j.past.finished && j.unread == nil {
		return core.Value{}, j.diverge("the script calls %s at %s, where the journal has no call", c.Name, c.key)
	}
	if h := c.check(recorded); h != nil {
		return core.Value{}, h
	}
	got := j.await(t, &awaited{key: c.key, what: "a call of " + c.Name, call: c, start: func() {
		fresh, written, ctx := &entry{Kind: kindCall, Key: c.key, Fn: c.Name}, j.writer.written(), t.Context()
		c.sign(fresh)
		go func() {
			var streams []hostStream
			fresh.Value, fresh.Halt, streams = c.make(ctx, written)
			j.post(event{entry: fresh, streams: streams})
		}()
	}})
	// The entry may have been beyond the window.
	if h := c.check(got.entry); h != nil {
		return core.Value{}, h
	}
	c.noteEnd(got.entry)
	if h := t.Cancelled(); h != nil {
		return core.Value{}, h
	}
	return c.outcome(got, true)
}

// check returns the halt of a script that makes another call than an entry has. The entry may be nil.
func (c *call) check(recorded *entry) *core.Halt {
	switch j := c.journal; {
	case recorded == nil:
	case recorded.Fn != c.Name:
		return j.diverge("the script calls %s at %s, where the journal has a call of %s", c.Name, c.key, recorded.Fn)
	case !c.sum.fits(recorded.hash):
		return j.diverge("the script calls %s at %s with other arguments than the journal has, or the function's type has changed", c.Name, c.key)
	}
	return nil
}

// sign notes in an entry which call it is of, for a retry to check.
func (c *call) sign(e *entry) {
	e.hash, e.Refs, e.Deferred = c.sum, c.refs, core.IsDeferred(c.thread)
}

// noteEnd lets go of what another attempt at the call would need, if an entry ends it. The entry may be nil.
func (c *call) noteEnd(e *entry) {
	if e == nil || !e.endsCall() {
		return
	}
	j := c.journal
	j.mu.Lock()
	defer j.mu.Unlock()
	c.repeats = nil
	delete(j.past.turns, c.key)
}

// make calls the host in a run of its own, and encodes the result. It first waits until all entries that led to
// the call are written. It must not run on the script's goroutine.
func (c *call) make(ctx context.Context, written <-chan struct{}) (value, halt []byte, streams []hostStream) {
	j := c.journal
	select {
	case <-written:
	case <-ctx.Done():
	case <-j.hosts.Done():
	}
	c.holdIfDraining()
	if j.hosts.Err() != nil {
		ctx = j.hosts
	}
	var caller *core.Caller
	v, h := core.CallApart(attempt.With(j.hosts, c), attempt.With(ctx, c), j.hostOptions, func(t core.Thread) (core.Value, *core.Halt) {
		caller = t.Caller()
		return c.Make(t, c.Args)
	})
	c.settleHalt(ctx, h)
	return c.record(caller, nil, v, h)
}

// settleHalt is Settle for a host's halt, which may be nil. Package os/exec words a child's death by a signal so.
func (c *call) settleHalt(ctx context.Context, h *core.Halt) {
	if h != nil {
		c.Settle(ctx, strings.Contains(h.Message(), "signal: "))
	}
}

// record encodes what a host gave: a value or a halt. The flow is set for a chunk.
func (c *call) record(caller *core.Caller, chunks flow, v core.Value, h *core.Halt) (value, halt []byte, streams []hostStream) {
	j := c.journal
	e := encoder{secrets: j.config.Secrets, flow: chunks, foreign: func(v core.Value) any {
		j.mu.Lock()
		ref, isProxy := j.proxies[v]
		j.mu.Unlock()
		switch {
		case isProxy:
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
		return c.record(caller, nil, core.Value{}, core.Fatal(Code, "what %s gave cannot be recorded: %s", c.Name, err))
	}
	return value, halt, streams
}

// outcome decodes an entry's value or halt for the script. IsResult says that the entry is the call's own
// result, whose streams can be reopened by repeating the call.
func (c *call) outcome(got event, isResult bool) (core.Value, *core.Halt) {
	j, e := c.journal, got.entry
	if e == nil {
		return core.Value{}, j.refusal()
	}
	d := decoder{secrets: j.config.Secrets, foreign: func(tag string, n int) (core.Value, bool) {
		if tag == "stream" {
			return c.newStream(got, n, isResult), true
		}
		// References are numbered in the order of the calls, which may differ after an inferred interruption.
		if n >= len(j.references) || j.inference.used && j.references[n].call != c {
			return core.Value{}, false
		}
		return j.references[n].original, true
	}}
	data := e.Value
	if e.Halt != nil {
		data = e.Halt
	}
	switch v, err := d.decode(data); {
	case err != nil:
		return core.Value{}, j.diverge("the journal is damaged: %s cannot be read: %s", e, err)
	case e.Halt == nil:
		return v, nil
	case !v.Is(core.KindInvalid):
		return core.Value{}, j.diverge("the journal is damaged: the halt of %s is none", e)
	default:
		return core.Value{}, v.Status()
	}
}

// Key implements attempt.Call. It hashes the journal's id with the call's place in the run. After a retry that place may
// have another call, or one that the service has refused, so both count too. They did not in release 0.2.
func (c *call) Key() string {
	header := &c.journal.past.Header
	key := header.ID + "/" + c.key
	if header.Format > 1 {
		key += "/" + c.Name + "/" + c.sum.Args
	}
	if header.Retry != nil && header.Retry.Refused[c.key] > 0 {
		key += fmt.Sprint("/", header.Retry.Refused[c.key])
	}
	return digest(0, []byte(key))
}

// digest is the hash that journals use: the first 128 bits of a SHA-256, in hexadecimal.
func digest(form uint32, data []byte) string {
	sum := sha256.New()
	sum.Write(binary.BigEndian.AppendUint32(nil, form))
	sum.Write(data)
	return hex.EncodeToString(sum.Sum(nil)[:16])
}
