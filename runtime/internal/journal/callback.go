package journal

import (
	"strconv"

	"github.com/rillc/rillc/runtime/internal/core"
)

// callback is one use of a loan. It is a task of the run, which goes on if its host is gone.
type callback struct {
	key     string
	aborted bool // under the journal's mu

	done  chan struct{}
	value core.Value
	halt  *core.Halt
}

// likeness is the same for two uses that a host cannot tell apart.
func likeness(e *entry) string { return strconv.Itoa(e.Ref) + e.Fn + digest(0, e.Value) }

// use has the script's run use a loan, and waits for that. It is called in the host's run. A host
// that is called again is given what the script gave its earlier attempt, so nothing is done twice.
func (c *call) use(t core.Thread, ref int, how string, args ...core.Value) (core.Value, *core.Halt) {
	j := c.journal
	value, halt, streams := c.record(t.Caller(), core.Tuple(args...), nil)
	if halt != nil {
		return core.Value{}, core.Fatal(Code, "what %s passes to a closure cannot be recorded", c.Name)
	}
	e := &entry{Kind: kindCallback, Fn: how, Ref: ref, Value: value}
	b := j.repeat(e)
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

// repeat takes the oldest callback of the past that is like e, if there is one.
func (j *journal) repeat(e *entry) *callback {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.repeats) == 0 {
		return nil
	}
	key := likeness(e)
	for len(j.repeats[key]) > 0 {
		b := j.repeats[key][0]
		j.repeats[key] = j.repeats[key][1:]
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

// callBack starts the task for an entry.
func (j *journal) callBack(got event) {
	e := got.entry
	if e.Ref < 0 || e.Ref >= len(j.lent) || j.lent[e.Ref].call.nextCallback() != e.Key {
		j.stray("the journal has %s, for which the script has given no closure%s", e, j.instead())
		return
	}
	l, b := j.lent[e.Ref], got.callback
	c := l.call
	c.callbacks++
	if b == nil {
		b = &callback{done: make(chan struct{})}
		if j.writer != nil {
			j.mu.Lock()
			j.repeats[likeness(e)] = append(j.repeats[likeness(e)], b)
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
			return args, j.stray("the journal is damaged: %s has no arguments", e)
		}
		return l.use(t, e.Fn, args.Items())
	}, func(v core.Value, h *core.Halt) { c.answer(b, v, h) })
}

// answer hands the outcome of a callback to the host. What the host made of it is in the journal,
// so the script must give the same in a replay.
func (c *call) answer(b *callback, v core.Value, h *core.Halt) {
	j := c.journal
	delete(j.waiting, b.key)
	if h != nil {
		v = h.Value()
	}
	v, sum, refused := c.lend(v)
	if refused != nil {
		h = refused
	}
	if e := j.exchange(&entry{Kind: kindReturn, Key: b.key, hash: sum}); e != nil && !sum.fits(e.hash) {
		j.stray("at %s, a closure gives %s something else than the journal has", b.key, c.Name)
	}
	b.value, b.halt = v, h
	close(b.done)
}
