package journal

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// This file decides when the run learns of each event. Goroutines outside the run post events to a queue, and
// the run takes them at Idle, where no task can go on and one event is delivered, or when it interrupts a task that
// has computed for a whole time slice (interrupt.go). A replay delivers the recorded entries at the same places, so
// its tasks interleave in the same way. Work outside the run, such as a host call, is started only once the recorded
// entries are used up.

const (
	// mostUnstarted is how much needless pending work is let pile up while a run catches up.
	mostUnstarted = 256
	// mostDetours is how often a task gives way for others to come to their entries, before the run has diverged.
	mostDetours = 10_000
)

// event is something that has happened outside the run, and is not known to it yet.
type event struct {
	// entry is nil for an event that the script cannot observe, whose accept must then return false.
	entry *entry
	// streams are those within the entry's value.
	streams  []hostStream
	callback *callback
	// accept is called within the run just before delivery, and returns false to drop the event. It may be nil.
	accept func() bool
}

// awaited is a place in the run that waits for the entry with its key.
type awaited struct {
	key string
	// what describes the wait in the message of a divergence, as in "a call of fs::read".
	what string
	wait core.Wait
	// start begins the work that will give the entry, once the run is live. Drop ends it. Either may be nil.
	start, drop func()
	take        func(event)
	started     bool
	timer       *timer // set for a timeout or a backoff
	// These are set for a wait for a host. WantsMore says that a chunk is asked for, and not the closing of its stream.
	call      *call
	thread    core.Thread
	wantsMore bool
}

func (j *journal) expect(a *awaited) {
	j.waiting[a.key] = a
	if a.start != nil && j.writer != nil {
		j.unstarted = append(j.unstarted, a)
	}
}

// await blocks the task until the entry with its key is delivered. The event has no entry if the run was
// abandoned first.
func (j *journal) await(t core.Thread, a *awaited) (got event) {
	a.thread = t
	a.take = func(e event) {
		got = e
		a.wait.End()
	}
	j.expect(a)
	j.sequence.Await(t, &a.wait, false)
	delete(j.waiting, a.key)
	// It may stay among the unstarted for a while, and must not keep the arguments and the answer in memory.
	a.start, a.take, a.call = nil, nil, nil
	return got
}

// post queues an event for delivery. Any goroutine may call it.
func (j *journal) post(e event) {
	j.mu.Lock()
	j.events = append(j.events, e)
	j.mu.Unlock()
	j.wake()
}

// wake makes an idle run look at its events again.
func (j *journal) wake() {
	select {
	case j.arrived <- struct{}{}:
	default:
	}
}

// Idle implements core.Director. It delivers the next recorded entry. If there is none, a live run starts the
// pending work and waits for a new event, and a replay fails.
func (j *journal) Idle() {
	switch {
	case j.broken():
		j.abandon()
	case len(j.upcoming) > 0:
		j.deliverPast()
	case j.writer == nil:
		j.runOut()
	case j.recall(""):
	default:
		j.startWork()
		for !j.deliverNew("") && !j.broken() {
			j.stopIfDrained()
			select {
			case <-j.arrived:
			case <-j.hosts.Done():
			}
		}
	}
	j.pace.beginSlice()
}

// startWork begins what the run waits for. Only timers are begun while a guide may yet have the answers.
func (j *journal) startWork() {
	onlyTimers := j.recalling() || j.draining()
	j.unstarted = slices.DeleteFunc(j.unstarted, func(a *awaited) bool {
		if j.waiting[a.key] != a {
			return true
		} else if a.call != nil && onlyTimers {
			return false
		}
		for _, g := range j.retry.guides {
			if a.call != nil {
				j.depart(g, a.call.key)
			}
		}
		a.started = true
		a.start()
		return true
	})
}

// deliverNew records and delivers the oldest queued event that is still accepted, and reports whether there was
// one. The place is empty if the run is idle.
func (j *journal) deliverNew(at place) bool {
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
			j.record(e.entry, at)
			j.deliver(e)
			return true
		}
	}
}

// record writes an event, with the place at which it interrupts the script, if it does.
func (j *journal) record(e *entry, at place) {
	if j.outdated {
		// Release 0.2 would misread what follows, and refuses this entry.
		j.outdated = false
		j.writer.add(&entry{Kind: kindFormat, Value: marshal(Format)})
	}
	e.At, e.Inferred = at, j.inference.active
	if at != "" && !e.Inferred {
		e.progress = j.progress()
	}
	if isWitnessed(e) {
		e.Shown = j.witness.take()
	}
	j.writer.add(e)
	j.note(e)
}

// takePast removes the next recorded event, and checks what the run has shown up to it.
func (j *journal) takePast() *entry {
	e := j.advance()
	if isWitnessed(e) && !j.witness.agrees(e.Shown, j.writer == nil) {
		j.diverge("before %s, the script logs or gives something else than the recorded run did", e)
	}
	j.note(e)
	return e
}

// note begins the count of marks for the event after e.
func (j *journal) note(e *entry) {
	j.pace.resetCounts()
	if e.At != "" {
		j.wakesFan = e.Fan != 0 && e.Fan == core.DormantFan(j.sequence)
	}
	j.witness.watching = j.witness.watching || e.At != "" && !e.Inferred
	j.inference.note(e)
	j.noteForGuides(e)
}

func (j *journal) deliverPast() {
	j.deliver(event{entry: j.takePast()})
	j.dropAnswered()
}

// dropAnswered drops the pending work whose answers have been delivered, or a long journal would pile it up.
func (j *journal) dropAnswered() {
	if len(j.unstarted) > 2*len(j.waiting)+mostUnstarted {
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
		j.diverge("the journal has %s, which the script has not come to%s", e.entry, j.awaitedNote())
	default:
		delete(j.waiting, a.key)
		a.take(e)
	}
}

// exchange handles an entry that the run produces itself and does not wait for, such as a reading of the clock.
// A live run records fresh and returns it. Otherwise the next recorded entry must have the same kind and key,
// and is returned. The result is nil if the run is broken.
func (j *journal) exchange(fresh *entry) *entry {
	j.makeWayFor(fresh)
	switch {
	case j.broken():
	case j.live():
		j.record(fresh, "")
		return fresh
	case len(j.upcoming) == 0:
		j.diverge("%s, and the script goes on to %s", j.ending(), fresh)
	case j.upcoming[0].Kind != fresh.Kind || j.upcoming[0].Key != fresh.Key:
		j.diverge("the script has come to %s, where the journal has %s", fresh, j.upcoming[0])
	default:
		return j.takePast()
	}
	return nil
}

// makeWayFor lets other tasks come to the entries that stand before one of the running task's. That is needed only
// if an interruption could not be placed exactly, so that this task is ahead of them.
func (j *journal) makeWayFor(own *entry) {
	for detours := 0; len(j.upcoming) > 0 && !j.broken(); {
		switch next := j.upcoming[0]; {
		case next.Kind == own.Kind && next.Key == own.Key:
			return
		case next.At != "" && j.canDeliver(next):
			j.deliverPast()
		case j.wasInterrupted() && j.sequence.Contended() && detours < mostDetours:
			detours++
			core.GiveWay(j.sequence)
		default:
			return
		}
	}
}

func (j *journal) runOut() { j.diverge("%s%s", j.ending(), j.awaitedNote()) }

func (j *journal) ending() string {
	if j.past.finished {
		return "the recorded run has ended"
	}
	return "the journal stops short of its run's end, as it was cut or its process was killed"
}

// awaitedNote returns the end of a message that names something which the script is waiting for, or "".
func (j *journal) awaitedNote() string {
	for _, key := range slices.Sorted(maps.Keys(j.waiting)) {
		if what := j.waiting[key].what; what != "" {
			return "; the script waits for " + what + " at " + key
		}
	}
	return ""
}
