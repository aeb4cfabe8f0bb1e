package journal

import (
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Format 1 placed an interruption by a count of polls, which only the build that wrote it could follow. Of that count
// this file uses two facts: that the event interrupted a task which had computed for long, and whether it came
// together with the event before. The event is delivered in the first long stretch at which the script is ready for it,
// and at the latest where the order of the entries demands it.
//
// That gives a possible run which makes the recorded calls, and a resumed run needs no more. A replay must also log and
// end as the recorded run did, and format 1 has no hash of either. So it is refused where it meets a choice that would
// show: which lines, deferred calls or captures came before a cancellation, which of several busy items failed first, or in what
// order busy tasks yielded or used a variable. If only the order of their lines is in doubt, it goes on with a warning.

const (
	// longestChatter is how long a script may run in short stretches before an event is delivered all the same.
	longestChatter = 5 * timeSlice
	// cancelLookahead is how long a replay looks ahead for the cancellation of the whole run, which has no length to go by.
	cancelLookahead = time.Second
)

const (
	unknownLines  = "how many lines a busy task had logged when it was cancelled"
	unknownWinner = "which of the busy items of a fan failed first"
	unknownShared = "which deferred calls and captures a busy task had made when it was cancelled"
	unknownOrder  = "in what order busy tasks yielded, or used a variable that they share"
)

// inference is what is known of the entries that name no place.
type inference struct {
	// used is set once such an entry has interrupted the script, and active from then until the run is idle.
	used, active bool
	// preempted has the tasks that have had to give way since the run was idle.
	preempted map[any]bool
	// logged is set if the script has logged while the next event, a cancellation, could have been delivered.
	logged bool
	// shared is the same for a MarkShared.
	shared bool
	// lines and effects watch the order of what tasks show.
	lines, effects showing
	warned         bool

	// A replay looks ahead before it delivers a cancellation: it lets the task go on, and holds its lines back. If the
	// task computes at length after one of them too, the cancellation may have come on either side of that line.
	lookingSince time.Time
	held         []heldLine
}

type heldLine struct {
	position core.TaskPosition
	write    func()
}

func (in *inference) note(e *entry) {
	in.logged, in.shared = false, false
	if e.At != "" && e.Inferred {
		in.used, in.active = true, true
	} else if e.At == "" && !isExchanged(e) {
		in.active, in.preempted, in.lines, in.effects = false, nil, showing{}, showing{}
	}
}

// nextInterruption returns the next event if it interrupted the script, or else nil. While no other task is ready it
// looks past switches, and counts them: they may be left from tasks that have ended sooner in this build.
func (j *journal) nextInterruption() (switches int, _ *entry) {
	switch {
	case len(j.upcoming) == 0 || j.upcoming[0].At == "" || !j.upcoming[0].Inferred:
		return 0, nil
	case j.sequence.Contended():
		return 0, j.upcoming[0]
	}
	return j.afterSwitches()
}

func (j *journal) cancels(e *entry) bool { return e.Kind == kindCancel || j.timeoutOf(e) != nil }

func (j *journal) inferAtPoll(long bool) (giveWay bool) {
	if !long && (j.pace.work < leastWork || time.Since(j.pace.sliceSince) < longestChatter) {
		return false
	}
	switches, e := j.nextInterruption()
	switch {
	case e == nil || !j.canDeliver(e):
		// If the entry is not one of an idle run, another task has yet to come to it.
		j.pace.sliceSince, j.pace.work = time.Now(), 0
		return j.sequence.Contended() && (e != nil || j.inference.active && isExchanged(j.upcoming[0]))
	case j.cancels(e) && j.looksAhead(e, long):
		return false
	}
	return j.deliverInferred(switches, long)
}

func (j *journal) inferAtMark(m core.Mark) (giveWay bool) {
	in, long := &j.inference, time.Since(j.pace.stretchSince) >= replayedStretch
	// A task that goes straight to a host call was only kept waiting by a busy machine. To interrupt it would make it
	// look like a rival of the task that does compute.
	long = long && (m != core.MarkCall || j.pace.polls >= pollsPerCheck)
	switches, e := j.nextInterruption()
	ready, contended := e != nil && j.canDeliver(e), j.sequence.Contended()
	j.checkOrder(m, long)
	if m == core.MarkShared {
		// Unlike a line, this cannot be held back to see whether it came too late.
		if ready && j.cancels(e) && (long || !in.lookingSince.IsZero()) {
			j.refuseReplay(unknownShared)
		}
		in.shared = in.shared || ready && j.cancels(e)
		return ready && long && j.deliverInferred(switches, long)
	}
	switch {
	case ready && m == core.MarkOutput && j.cancels(e) && j.looksAhead(e, long):
		return false
	// A reading of the clock has an entry, and a lone task that waits leaves the run idle. The event came before either.
	case ready && (long || !in.lookingSince.IsZero() || m == core.MarkClock || m == core.MarkCall && !contended):
		return j.deliverInferred(switches, long)
	case ready && m == core.MarkOutput && j.cancels(e):
		in.logged = true
	case m == core.MarkFailure && contended:
		rivalled := len(in.preempted) > 1 && in.preempted[core.TaskPositionOf(j.sequence).Task()]
		if rivalled || ready && e.Kind == kindSwitch && len(in.preempted) == 0 {
			j.refuseReplay(unknownWinner)
		}
	}
	return false
}

// looksAhead tells whether a replay is to go on for now without the cancellation e. It begins to at a long stretch.
func (j *journal) looksAhead(e *entry, long bool) bool {
	in := &j.inference
	if j.writer != nil || !long && in.lookingSince.IsZero() || long && len(in.held) > 0 {
		return false
	}
	if in.lookingSince.IsZero() {
		in.lookingSince = time.Now()
	}
	limit := longestChatter
	if timeout := j.timeoutOf(e); timeout != nil {
		limit += 2 * timeout.length
	} else {
		limit += cancelLookahead
	}
	return time.Since(in.lookingSince) < limit
}

// holdBack keeps a line while the replay looks ahead, and tells whether it did.
func (j *journal) holdBack(write func()) bool {
	in := &j.inference
	if in.lookingSince.IsZero() {
		return false
	}
	in.held = append(in.held, heldLine{core.TaskPositionOf(j.sequence), write})
	return true
}

// deliverInferred delivers the next interruption after some switches. Long says that the stretch is long, and so a
// likely place for it.
func (j *journal) deliverInferred(switches int, long bool) (giveWay bool) {
	in, position := &j.inference, core.TaskPositionOf(j.sequence)
	held, doubtful := in.held, in.logged && !long && in.lookingSince.IsZero()
	amidShared := in.shared && !long && in.lookingSince.IsZero()
	in.held, in.lookingSince = nil, time.Time{}
	giveWay = j.repeatAfter(switches)
	if amidShared && position.Unwinding() {
		j.refuseReplay(unknownShared)
	}
	if doubtful && position.Unwinding() {
		j.refuseReplay(unknownLines)
	}
	for _, line := range held {
		if !line.position.Unwinding() && !line.position.Cancelled() {
			line.write()
		} else if long || len(held) > 1 || !line.position.Cancelled() {
			// Only a single last line, such as one that reports the end of the work, surely came too late.
			j.refuseReplay(unknownLines)
		}
	}
	if in.preempted == nil {
		in.preempted = map[any]bool{}
	}
	if j.sequence.Contended() {
		in.preempted[position.Task()] = true
	}
	return giveWay
}

// fireIfRecorded is called before a timer is stopped. If the journal has that timer among the interruptions that are
// still to come, this build has finished the work too soon, and the timer fires now.
func (j *journal) fireIfRecorded(t *timer) {
	end := slices.IndexFunc(j.upcoming, func(e *entry) bool { return e.At == "" || !e.Inferred || e.Key == t.key })
	if end < 0 || j.upcoming[end].At == "" || !j.upcoming[end].Inferred {
		return
	}
	for delivered := true; delivered && t.isSet() && !j.broken(); {
		delivered = j.deliverInferred(0, false)
	}
}

func (j *journal) refuseReplay(unknown string) {
	if j.writer == nil && !j.broken() {
		j.failure = core.Fatal(Code, "the journal is of release 0.2, and does not say %s; record the run again", unknown)
	}
}
