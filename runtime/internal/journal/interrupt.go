package journal

import (
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A task that has computed for a whole time slice is interrupted, so that events and other tasks get their turn.
// The entry says where by counts of marks (pace.go), and by a place in the stretch that follows them.
//
// A live run prefers the start and the end of a stretch, which a replay can find again. It interrupts the middle
// only of a long stretch, and a replay then does so once that stretch has proved long for it too, or else at its
// end. So the task stops after any brief setting up, such as a `defer`, and within the first long computation.

// place is where in a stretch an event interrupted the script.
type place string

const (
	atStart  place = "start"  // at the first poll
	atMiddle place = "middle" // at some later poll
	atEnd    place = "end"    // just before the next mark
	atSame   place = "same"   // together with the event before
)

// Poll implements core.Director.
func (j *journal) Poll() (giveWay bool) {
	p := &j.pace
	// The place just after the last mark of a dormant fan has no name once that fan has ended.
	first := p.unpolled && (p.latest != core.TierDormant || core.DormantFan(j.sequence) != 0)
	p.polls, p.work, p.unpolled = p.polls+1, p.work+1, false
	switch {
	case !first && p.polls%pollsPerCheck != 0:
		return false
	case j.broken():
		j.abandon()
		return false
	case j.live() && first:
		return j.interrupt(atStart)
	case j.live():
		return time.Since(p.stretchSince) >= longStretch && j.interrupt(atMiddle)
	case len(j.upcoming) == 0:
		return false
	case j.upcoming[0].Inferred:
		return j.inferAtPoll(!first && p.provesLong())
	case first && j.upcoming[0].At == atStart && j.isDue():
		return j.repeatInterruption()
	case p.polls%pollsPerCheck != 0 || !p.provesLong():
		return false
	case !j.isDue():
		return j.deliverOverdue()
	}
	return j.upcoming[0].At != atEnd && (j.repeatInterruption() || j.sequence.Contended())
}

// Reach implements core.Follower.
func (j *journal) Reach(m core.Mark, tier core.Tier) (giveWay bool) {
	switch {
	case j.broken():
		return false
	case j.live():
		return m.CanHalt() && j.interrupt(atEnd)
	case j.inference.active, len(j.upcoming) > 0 && j.upcoming[0].Inferred:
		return j.inferAtMark(m)
	case len(j.upcoming) == 0:
		return false
	}
	next := j.upcoming[0]
	switch tier {
	case core.TierScript:
		return next.At != "" && j.pace.counts.After >= next.After && j.repeatInterruption()
	case core.TierDormant:
		return next.Fan != 0 && j.isDue() && j.repeatInterruption()
	}
	return j.isDue() && j.repeatInterruption()
}

// Waking implements core.Follower. Release 0.2 woke every fan.
func (j *journal) Waking() core.Waking {
	switch {
	case j.inference.active, len(j.upcoming) > 0 && j.upcoming[0].Inferred:
		return core.WakeAll
	case j.wakesFan:
		return core.WakeOutermost
	}
	return core.WakeNone
}

// interrupt delivers the new events if the time slice is over, or else records a switch if another task is waiting.
// It tells whether it did either.
func (j *journal) interrupt(at place) (giveWay bool) {
	if !j.pace.sliceIsOver() {
		return false
	}
	for j.recall(at) {
		at, giveWay = atSame, true
	}
	j.startWork()
	for j.deliverNew(at) {
		at, giveWay = atSame, true
	}
	j.stopIfDrained()
	if !giveWay && j.sequence.Contended() {
		j.record(&entry{Kind: kindSwitch}, at)
		giveWay = true
	}
	j.pace.beginSlice()
	return giveWay
}

// repeatInterruption delivers the next recorded event and those that came with it, if the script is ready for it.
func (j *journal) repeatInterruption() (delivered bool) {
	for len(j.upcoming) > 0 && (!delivered || j.upcoming[0].At == atSame) && j.canDeliver(j.upcoming[0]) {
		j.deliverPast()
		delivered = true
	}
	if delivered {
		j.pace.beginSlice()
	}
	return delivered
}

// canDeliver tells whether the script has come to what a recorded event answers.
func (j *journal) canDeliver(e *entry) bool {
	switch e.Kind {
	case kindSwitch, kindCancel:
		return true
	case kindCallback:
		return j.referenceOf(e) >= 0
	}
	return j.waiting[e.Key] != nil
}

// deliverOverdue delivers a recorded event whose place the run has failed to reach for far too long. Either this build
// runs as a plain loop the fan in which the event came, or the script has strayed. In both cases it may be in a loop
// that only the event ends.
func (j *journal) deliverOverdue() (giveWay bool) {
	const patience, slowest = 10 * time.Second, 100
	next, waited := j.upcoming[0], time.Since(j.pace.countedAt)
	if next.At == "" || waited < longestSlice {
		return false
	}
	near := j.pace.counts.After >= next.After
	if near && j.sequence.Contended() && waited > slowest*timeSlice {
		return j.repeatInterruption()
	}
	switches, e := j.afterSwitches()
	if e == nil || !j.canDeliver(e) {
		return false
	}
	near = near && !slices.ContainsFunc(j.upcoming[1:switches+1], func(e *entry) bool { return e.After > 0 })
	overdue := near && waited > patience
	if timeout := j.timeoutOf(e); timeout != nil && near {
		overdue = (waited-longestSlice)/2 > timeout.length
	} else if timeout != nil {
		overdue = (waited-patience)/slowest > timeout.length
	}
	return overdue && j.repeatAfter(switches)
}

// afterSwitches returns the next recorded event that is no switch, and the number of switches before it. The event is
// nil unless it too interrupted the script.
func (j *journal) afterSwitches() (switches int, _ *entry) {
	for i, e := range j.upcoming {
		if e.At == "" {
			break
		} else if e.Kind != kindSwitch {
			return i, e
		}
	}
	return 0, nil
}

// repeatAfter is repeatInterruption for the event after some switches, which are dropped.
func (j *journal) repeatAfter(switches int) (delivered bool) {
	for range switches {
		j.takePast()
	}
	return j.repeatInterruption()
}

// timeoutOf returns the running timeout that an entry fires, or nil.
func (j *journal) timeoutOf(e *entry) *timer {
	if a := j.waiting[e.Key]; e.Kind == kindTimer && a != nil && a.what == "" {
		return a.timer
	}
	return nil
}

// wasInterrupted tells whether any event so far has interrupted the script.
func (j *journal) wasInterrupted() bool { return j.witness.watching || j.inference.used }
