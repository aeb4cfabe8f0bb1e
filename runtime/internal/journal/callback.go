package journal

import (
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A host's use of a proxy becomes a callback entry, which starts a task in the script's run. When that task
// ends, the hash of its result is recorded as a return entry. A resumed run executes the recorded callbacks
// again, with no host, and keeps their results. If the host call was unfinished and is made again, each of its
// uses that matches a recorded one gets the kept result, so the script's closure does not run twice.

// callback is one use of a reference by a host. It runs as a task of the script's run, and goes on even if the
// host is gone.
type callback struct {
	key     string
	aborted bool // under the journal's mu

	done  chan struct{}
	value core.Value
	halt  *core.Halt
}

// fingerprint is equal for two callbacks that use the same reference in the same way, with the same arguments.
func fingerprint(e *entry) string { return strconv.Itoa(e.Ref) + e.Fn + digest(0, e.Value) }

// use asks the script's run to use a reference, and waits for the result. It is called in the host's run.
func (c *call) use(t core.Thread, ref int, how string, args ...core.Value) (core.Value, *core.Halt) {
	j := c.journal
	value, halt, streams := c.record(t.Caller(), nil, core.Tuple(args...), nil)
	if halt != nil {
		return core.Value{}, core.Fatal(Code, "what %s passes to a closure cannot be recorded", c.Name)
	}
	e := &entry{Kind: kindCallback, Fn: how, Ref: ref, Value: value}
	c.sign(e)
	b := c.repeat(e)
	if b == nil {
		b = &callback{done: make(chan struct{})}
		j.post(event{entry: e, streams: streams, callback: b, accept: func() bool {
			e.Key = c.nextCallback()
			return true
		}})
	}
	t.BeginWait()
	answered := j.waitFor(b, t.Context().Done())
	if h := t.EndWait(); h != nil {
		return core.Value{}, h
	} else if !answered {
		return core.Value{}, j.refusal()
	}
	return b.value, b.halt
}

func (c *call) nextCallback() string { return c.key + "/b" + strconv.Itoa(c.callbacks) }

// repeat removes and returns the oldest recorded callback that has e's fingerprint and was not aborted, or nil.
func (c *call) repeat(e *entry) *callback {
	j := c.journal
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(c.repeats) == 0 {
		return nil
	}
	key := fingerprint(e)
	for len(c.repeats[key]) > 0 {
		b := c.repeats[key][0]
		c.repeats[key] = c.repeats[key][1:]
		if !b.aborted {
			return b
		}
	}
	return nil
}

func (j *journal) waitFor(b *callback, cancelled <-chan struct{}) (answered bool) {
	for {
		select {
		case <-b.done:
			return true
		case <-j.hosts.Done():
			return false
		case <-cancelled:
			cancelled = nil
			abort := &entry{Kind: kindAbort}
			j.post(event{entry: abort, accept: func() bool {
				abort.Key = b.key
				return j.waiting[b.key] != nil
			}})
		}
	}
}

// referenceOf returns the index of the reference that a callback entry uses, or -1 if the script has not given it.
// References are numbered in the order of the calls, which may differ after an inferred interruption. The entry's key
// still names its call, and that is enough if the call has only one.
func (j *journal) referenceOf(e *entry) int {
	if e.Ref >= 0 && e.Ref < len(j.references) && j.references[e.Ref].call.nextCallback() == e.Key {
		return e.Ref
	}
	given := j.given[e.Key[:max(strings.LastIndex(e.Key, "/"), 0)]]
	if j.inference.used && len(given) == 1 && j.references[given[0]].call.nextCallback() == e.Key {
		return given[0]
	}
	return -1
}

// callBack starts the task for a callback entry.
func (j *journal) callBack(got event) {
	e := got.entry
	ref := j.referenceOf(e)
	if ref < 0 {
		j.diverge("the journal has %s, for which the script has given no closure%s", e, j.awaitedNote())
		return
	}
	e.Ref = ref
	l, b := j.references[ref], got.callback
	c := l.call
	c.callbacks, c.running = c.callbacks+1, c.running+1
	if b == nil {
		b = &callback{done: make(chan struct{})}
		if j.writer != nil {
			j.mu.Lock()
			if c.repeats == nil {
				c.repeats = map[string][]*callback{}
			}
			c.repeats[fingerprint(e)] = append(c.repeats[fingerprint(e)], b)
			j.mu.Unlock()
		}
	}
	b.key = e.Key
	var abort func()
	j.expect(&awaited{key: e.Key, take: func(event) {
		j.mu.Lock()
		b.aborted = true
		j.mu.Unlock()
		abort()
	}})
	abort = j.sequence.Callback(c.thread, e.Key, func(t core.Thread) (core.Value, *core.Halt) {
		args, h := c.outcome(got, false)
		if h != nil {
			return args, h
		} else if !args.Is(core.KindTuple) {
			return args, j.diverge("the journal is damaged: %s has no arguments", e)
		}
		return l.use(t, e.Fn, args.Items())
	}, func(v core.Value, h *core.Halt) { c.answer(b, v, h) })
}

// answer hands the outcome of a callback to the host. The journal holds what the host did with that outcome, so
// a replay checks by its hash that the script produces the same.
func (c *call) answer(b *callback, v core.Value, h *core.Halt) {
	j := c.journal
	delete(j.waiting, b.key)
	c.running--
	if h != nil {
		v = h.Value()
	}
	v, sum, refused := c.export(v)
	if refused != nil {
		h = refused
	}
	if c.returned != nil {
		c.returned[b.key] = sum
	}
	if e := j.exchange(&entry{Kind: kindReturn, Key: b.key, hash: sum}); e != nil && !sum.fits(e.hash) {
		j.diverge("at %s, a closure gives %s something else than the journal has", b.key, c.Name)
	}
	b.value, b.halt = v, h
	close(b.done)
}
