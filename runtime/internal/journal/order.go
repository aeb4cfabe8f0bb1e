package journal

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

const (
	// timeSlice is how long the script may compute while events and other tasks wait.
	timeSlice = 10 * time.Millisecond
	// pollsPerLook spares most polls a look at the clock, and keeps a short piece of work in one piece on a busy machine.
	pollsPerLook = 256
)

// event is something that has happened outside the run, and is not known to it yet.
type event struct {
	// entry is nil for an event that no script can tell of.
	entry *entry
	// streams are those within the entry's value.
	streams  []hostStream
	callback *callback
	// accept is asked on the run's side whether the event still matters. It may be nil.
	accept func() bool
}

// awaited is a place in the run that is to be given an entry.
type awaited struct {
	key string
	// what is for messages.
	what string
	wait core.Wait
	// start begins the work that will give the entry, once the run is live. Drop ends it. Either may be nil.
	start, drop func()
	take        func(event)
}

func (j *journal) expect(a *awaited) {
	j.waiting[a.key] = a
	if a.start != nil && j.writer != nil {
		j.unstarted = append(j.unstarted, a)
	}
}

// await waits for the entry of a key, which is nil if the run is given up.
func (j *journal) await(t core.Thread, key, what string, start func()) (got event) {
	a := &awaited{key: key, what: what, start: start}
	a.take = func(e event) {
		got = e
		a.wait.End()
	}
	j.expect(a)
	j.sequence.Await(t, &a.wait, false)
	delete(j.waiting, key)
	return got
}

// post is called by any goroutine.
func (j *journal) post(e event) {
	j.mu.Lock()
	j.events = append(j.events, e)
	j.mu.Unlock()
	select {
	case j.arrived <- struct{}{}:
	default:
	}
}

// Idle is part of core.Director.
func (j *journal) Idle() {
	j.polls = 0
	switch {
	case j.broken():
		j.abandon()
	case len(j.upcoming) > 0:
		j.deliverPast()
	case j.writer == nil:
		j.runOut()
	default:
		j.startWork()
		for !j.deliverNew() && !j.broken() {
			select {
			case <-j.arrived:
			case <-j.hosts.Done():
			}
		}
	}
	j.busySince = time.Now()
}

// Poll is part of core.Director.
func (j *journal) Poll() (giveWay bool) {
	j.polls++
	for len(j.upcoming) > 0 && j.upcoming[0].Poll != 0 && j.upcoming[0].Poll <= j.polls && j.failure == nil {
		j.deliverPast()
		giveWay = true
	}
	if giveWay || j.polls%pollsPerLook != 0 {
		return giveWay
	}
	if j.broken() {
		j.abandon()
	}
	if j.broken() || !j.live() || time.Since(j.busySince) < timeSlice {
		return false
	}
	j.startWork()
	for j.deliverNew() {
		giveWay = true
	}
	if !giveWay && j.sequence.Contended() {
		j.writer.add(&entry{Kind: kindSwitch, Poll: j.polls})
		giveWay = true
	}
	j.busySince = time.Now()
	return giveWay
}

func (j *journal) startWork() {
	for _, a := range j.unstarted {
		if j.waiting[a.key] == a {
			a.start()
		}
	}
	clear(j.unstarted)
	j.unstarted = j.unstarted[:0]
}

// deliverNew makes the oldest event known, and tells whether there was one.
func (j *journal) deliverNew() bool {
	for {
		j.mu.Lock()
		if len(j.events) == 0 || j.broken() {
			j.mu.Unlock()
			return false
		}
		e := j.events[0]
		j.events[0], j.events = event{}, j.events[1:]
		j.mu.Unlock()
		if e.accept == nil || e.accept() {
			e.entry.Poll = j.polls
			j.writer.add(e.entry)
			j.deliver(e)
			return true
		}
	}
}

func (j *journal) deliverPast() {
	e := j.upcoming[0]
	j.upcoming = j.upcoming[1:]
	j.deliver(event{entry: e})
	// A long past would otherwise pile up work that it has the answers to.
	if len(j.unstarted) > 2*len(j.waiting)+pollsPerLook {
		j.unstarted = slices.DeleteFunc(j.unstarted, func(a *awaited) bool { return j.waiting[a.key] != a })
	}
}

func (j *journal) deliver(e event) {
	switch a := j.waiting[e.entry.Key]; {
	case e.entry.Kind == kindSwitch:
	case e.entry.Kind == kindCancel:
		var message string
		_ = json.Unmarshal(e.entry.Value, &message) // The code says enough.
		j.sequence.Cancel(core.ForeignCode(e.entry.Fn), message)
	case e.entry.Kind == kindCallback:
		j.callBack(e)
	case a == nil:
		j.stray("the journal has %s, which the script has not come to%s", e.entry, j.instead())
	default:
		delete(j.waiting, a.key)
		a.take(e)
	}
}

// exchange is for an entry that the run does not wait for. It gives the one of the past, or else
// records the one that it is given. It gives nil if the run is broken.
func (j *journal) exchange(fresh *entry) *entry {
	// Under other code, the poll that an event names may not have come yet.
	for len(j.upcoming) > 0 && j.upcoming[0].Poll != 0 && !j.broken() {
		j.deliverPast()
	}
	switch {
	case j.broken():
	case j.live():
		j.writer.add(fresh)
		return fresh
	case len(j.upcoming) == 0:
		j.stray("%s, and the script goes on to %s", j.ending(), fresh)
	case j.upcoming[0].Kind != fresh.Kind || j.upcoming[0].Key != fresh.Key:
		j.stray("the script has come to %s, where the journal has %s", fresh, j.upcoming[0])
	default:
		recorded := j.upcoming[0]
		j.upcoming = j.upcoming[1:]
		return recorded
	}
	return nil
}

func (j *journal) runOut() { j.stray("%s%s", j.ending(), j.instead()) }

func (j *journal) ending() string {
	if j.past.finished {
		return "the recorded run has ended"
	}
	return "the journal stops short of its run's end, as it was cut or its process was killed"
}

// instead names something that the script waits for.
func (j *journal) instead() string {
	for _, key := range slices.Sorted(maps.Keys(j.waiting)) {
		if what := j.waiting[key].what; what != "" {
			return "; the script waits for " + what + " at " + key
		}
	}
	return ""
}
