package core

// Where a task polls depends on how its script was compiled, so a journal cannot say by polls where a task was
// interrupted. It counts marks instead. A mark is something that the script itself does: a host call, a log line,
// a reading of the clock, a wait, a use of what tasks share, and the start or the end of a timeout, of a task, or of an item of a fan that
// may wait. The computing between two marks is a stretch.
//
// A build that polls seldom may get through the whole stretch in which another was interrupted. It is then
// interrupted just before the next mark, and has overrun. If that cancels it, the mark must have no effect, since
// the other build never came to it.

// Mark is the kind of a mark.
type Mark uint8

// The kinds of mark. Those from MarkWait on are made by the tasks of fans; see Tier.
const (
	MarkCall   Mark = iota // a host call or a backoff is about to wait
	MarkStart              // a timeout begins
	MarkClock              // the clock is read
	MarkOutput             // a line is logged, or a halt is reported
	MarkShared             // a call is deferred, or a variable that tasks share is used
	MarkBranch             // an async task or a stepped stream begins
	MarkEnd                // a timeout, a callback or the run's body ends, or a host's chunk is done with
	MarkWait               // a task waits for another, or ends
	MarkItem               // an item begins
	MarkYield              // an item yields a chunk
	MarkItemEnd
	MarkFailure // an item ends with a halt of its own, which will cancel the others
)

// CanHalt tells whether a task that is cancelled at such a mark halts there.
func (m Mark) CanHalt() bool { return m == MarkCall || m == MarkStart || m == MarkItem || m.ends() }

// ends tells whether a cancelled task passes such a mark too, as it unwinds.
func (m Mark) ends() bool { return m == MarkEnd || m == MarkItemEnd || m == MarkFailure }

// Tier says which builds have a mark, and so how it is counted.
type Tier uint8

// The tiers.
const (
	TierScript  Tier = iota // every build has it
	TierTasks               // every build in which the same tasks overlap has it
	TierDormant             // it is of the outermost dormant fan, which another build may lack (sequence_fan.go)
	tierNone                // it is of a dormant fan within that, and is ignored
)

// Follower is a Director that is also told of marks.
type Follower interface {
	Director
	// Reach is called before a mark. It tells whether the task is interrupted there, in which case the task gives
	// way, and may then reach the same mark again.
	Reach(m Mark, tier Tier) (giveWay bool)
	// Pass counts a mark.
	Pass(tier Tier)
	// Resume is called when a task begins its turn.
	Resume()
	// Waking is asked when a task gives way.
	Waking() Waking
}

// TaskPosition is the part of a run that a task was in at its latest poll or mark.
type TaskPosition struct {
	scope *scope
	path  *taskPath
	fan   *waitingFan
}

// TaskPositionOf returns the position of the running task.
func TaskPositionOf(s *Sequence) TaskPosition {
	for s.running.scope.ended && s.running.scope.outer != nil {
		s.running.scope = s.running.scope.outer
	}
	return s.running.TaskPosition
}

// Task returns a comparable value that stands for the task, or for the item of a fan.
func (p TaskPosition) Task() any { return p.path }

// Joined tells whether the position was in a fan that has since ended.
func (p TaskPosition) Joined() bool { return p.fan != nil && p.fan.workers == 0 }

// Cancelled tells whether code at the position is to halt.
func (p TaskPosition) Cancelled() bool { return p.scope.ctx.Err() != nil }

// Unwinding tells whether the position is cancelled, or is in a deferred call of code that is.
func (p TaskPosition) Unwinding() bool {
	for s := p.scope; s != nil; s = s.outer {
		if !s.ended && s.ctx.Err() != nil {
			return true
		}
	}
	return false
}

// runningTask is what a Sequence knows of the task whose turn it is.
type runningTask struct {
	TaskPosition
	// overran is set from when the task is cancelled at a mark until it is given the halt.
	overran bool
}

// reach takes the running task through a mark, and tells whether it was cancelled before it got there.
func (s *Sequence) reach(m Mark) (cut bool) {
	if s.follower == nil {
		return false
	}
	if s.tierOf(m) == tierNone {
		return false
	}
	isCut := func() bool { return s.running.overran && TaskPositionOf(s).Cancelled() }
	for (m.ends() || !isCut()) && s.follower.Reach(m, s.tierOf(m)) {
		GiveWay(s)
		s.running.overran = TaskPositionOf(s).Unwinding()
	}
	cut = isCut()
	if !cut || m.ends() {
		s.follower.Pass(s.tierOf(m))
	}
	if cut && (m.CanHalt() || m == MarkShared) {
		s.running.overran = false
	}
	return cut
}

func (s *Sequence) enter(t Thread) { s.running.TaskPosition = TaskPosition{t.scope, t.path, t.fan} }

func (s *Sequence) mark(t Thread, m Mark) (cut bool) {
	s.enter(t)
	return s.reach(m)
}

// cutAt passes a mark, and tells whether the thread was cancelled before it. Outside a Sequence it does nothing.
func (t Thread) cutAt(m Mark) bool { return t.run.sequence != nil && t.run.sequence.mark(t, m) }

// PassEnd passes the mark at the end of some work, given its halt or nil. It returns the halt that the work is to
// end with, which is that of the cancellation if there was one before the mark.
func PassEnd(t Thread, h *Halt) *Halt { return t.passEnd(MarkEnd, h) }

func (t Thread) passEnd(m Mark, h *Halt) *Halt {
	if t.cutAt(m) && (h == nil || !isInterruption(h)) {
		return interruptionOf(t.scope.ctx).replace(h)
	}
	return h
}

// PassShared passes a MarkShared. A live run is never interrupted just before one, so that nothing comes between a call and the
// `defer` that undoes it. It halts only a replay that has overrun.
func PassShared(t Thread) *Halt {
	if t.cutAt(MarkShared) {
		return t.Cancelled()
	}
	return nil
}

// PassOutput passes the mark of a report, and tells whether that is to be written. Options.Report is
// given no thread, so this goes by the task's latest position.
func PassOutput(s *Sequence) bool { return !s.reach(MarkOutput) }

// FollowerOf returns the Follower of a thread's run, or nil.
func FollowerOf(t Thread) Follower {
	if s, ok := t.run.sequence.(*Sequence); ok {
		return s.follower
	}
	return nil
}
