package journal

import (
	"cmp"
	"encoding/json"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Now implements core.Hook. It returns the recorded time, or else reads the clock and records that.
func (j *journal) Now(t core.Thread) (now time.Time) {
	fresh := &entry{Kind: kindNow, Key: j.sequence.Key(t, 'n', false), Value: marshal(core.RealWorld{}.Now(t).UTC())}
	if j.live() {
		if kept := j.recallClock(fresh.Key); kept != nil {
			fresh.Value, fresh.From = kept.Value, cmp.Or(kept.From, kept.line)
		}
	}
	if e := j.exchange(fresh); e != nil && json.Unmarshal(e.Value, &now) != nil {
		j.diverge("the journal is damaged: %s has no time", e)
	}
	return now
}

// Sleep implements core.Hook. It waits for a timer entry, so a replay takes no real time.
func (j *journal) Sleep(t core.Thread, d time.Duration) *core.Halt {
	if j.broken() {
		return j.refusal()
	}
	timer := &timer{journal: j, length: d}
	timer.set(j.sequence.Key(t, 'w', true), "a backoff", timer.wait.End)
	defer timer.Stop()
	j.sequence.Await(t, &timer.wait, true)
	return t.Cancelled()
}

// AfterFunc implements core.Hook. It calls fire when the timer's entry is delivered.
func (j *journal) AfterFunc(t core.Thread, d time.Duration, fire func()) core.Timer {
	timer := &timer{journal: j, length: d}
	timer.set(j.sequence.Key(t, 't', false), "", fire)
	return timer
}

// timer is a timeout or a backoff under a journal. Its real timer runs only while the run is live, so one that
// was set before the run was stopped starts again with its whole length. It is also extended by the time for
// which the store has stalled, since no host call can begin then.
type timer struct {
	awaited
	journal *journal
	length  time.Duration
	real    *time.Timer
}

func (t *timer) set(key, what string, fire func()) {
	t.key, t.what, t.drop = key, what, func() { t.Stop() }
	t.timer = t
	t.take = func(event) { fire() }
	if t.journal.live() && !t.journal.recalling() {
		t.begin()
	} else {
		t.start = t.begin
	}
	t.journal.expect(&t.awaited)
}

func (t *timer) begin() { t.runFor(t.length) }

func (t *timer) runFor(d time.Duration) {
	if t.real != nil {
		t.real.Stop()
	}
	var current *time.Timer
	stalled := t.journal.writer.stalledTime()
	isDue := func() bool {
		if t.real != current || !t.isSet() {
			return false
		}
		if lost := t.journal.writer.stalledTime() - stalled; lost > 0 {
			t.runFor(min(lost, t.length))
			return false
		}
		return true
	}
	fired := &entry{Kind: kindTimer, Key: t.key, Value: t.recordedLength()}
	current = time.AfterFunc(d, func() { t.journal.post(event{entry: fired, accept: isDue}) })
	t.real = current
}

// recordedLength is the value of the timer's entry. A retry does not keep a timeout whose length has changed.
func (t *timer) recordedLength() []byte { return marshal(t.length.Milliseconds()) }

func (t *timer) isSet() bool { return t.journal.waiting[t.key] == &t.awaited }

func (t *timer) Stop() bool {
	if t.isSet() {
		t.journal.fireIfRecorded(t)
	}
	wasSet := t.isSet()
	delete(t.journal.waiting, t.key)
	if t.real != nil {
		t.real.Stop()
	}
	return wasSet
}

func (t *timer) Reset(d time.Duration) bool {
	t.length = d
	if t.isSet() && t.real != nil {
		t.begin()
	}
	return t.isSet()
}
