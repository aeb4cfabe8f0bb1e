package core

import "slices"

// Builds may disagree on whether a fan can wait. One then runs it as a plain loop, and the other as a waitingFan
// whose items never do wait. Such a fan is dormant: it has only its first worker, and does just what the loop would.
// It wakes when an item waits after all, or when an interruption gives its spare worker a turn.
//
// The marks of a dormant fan are not counted with the rest, so the two builds agree for as long as it stays dormant.
// And an interruption wakes it only if the Follower says so, which a replay does only if the recorded run did.

// Waking says which of the dormant fans around a task wake when it is interrupted.
type Waking uint8

// The ways of waking.
const (
	WakeNone Waking = iota
	WakeOutermost
	WakeAll
)

// dormantFans returns the dormant fans around the running task, from the innermost.
func (s *Sequence) dormantFans() (fans []*waitingFan) {
	for f := s.running.fan; f != nil; f = f.outer {
		if f.path != nil && !f.path.awake {
			fans = append(fans, f)
		}
	}
	return fans
}

// DormantFan returns the size of the outermost dormant fan around the running task, or 0 if there is none. That is the
// number of its items, or 1 for a stream.
func DormantFan(s *Sequence) (size int) {
	for f := s.running.fan; f != nil; f = f.outer {
		if f.path != nil && !f.path.awake {
			size = f.path.size
		}
	}
	return size
}

// GiveWay puts the running task behind those that are ready, if there are any. The spare workers of the fans that are
// to stay dormant are kept out of the queue meanwhile.
func GiveWay(s *Sequence) {
	waking := WakeAll
	if s.follower != nil {
		waking = s.follower.Waking()
	}
	var kept []*waitingFan
	dormant := s.dormantFans()
	for i, f := range slices.Backward(dormant) {
		if waking == WakeAll || waking == WakeOutermost && i == len(dormant)-1 {
			f.path.awake = true
		} else if f.spare != nil {
			f.withdrawSpare()
			kept = append(kept, f)
		}
	}
	if len(s.ready) > 0 {
		mine := &turn{ready: make(chan struct{})}
		s.ready = append(s.ready, mine)
		s.giveWay(mine)
	}
	for _, f := range kept {
		_ = f.queueSpare() // It fails only at a limit, which the next poll reports too.
	}
}

// markItems gives the items of a fan their marks.
func (s *Sequence) markItems(f *waitingFan) {
	call, underWay := f.body.call, 0
	f.body.call = func(t Thread, item Value) (Value, *Halt) {
		underWay++
		defer func() { underWay-- }()
		f.path.awake = f.path.awake || underWay > 1
		if s.mark(t, MarkItem) {
			return Value{}, t.Cancelled()
		}
		result, h := call(t, item)
		if h != nil && !isInterruption(h) {
			return result, t.passEnd(MarkFailure, h)
		}
		return result, t.passEnd(MarkItemEnd, h)
	}
}

// markYield passes the mark of a chunk that an item of a fan yields, since the order of those is a race. The
// streams that the item itself consumes have groups of their own, and their chunks are not marks.
func (t Thread) markYield() {
	if t.path != nil && t.fan != nil && t.fan.path != nil && t.group == &t.fan.group {
		t.cutAt(MarkYield)
	}
}

// tierOf returns how a mark of the running task is counted.
func (s *Sequence) tierOf(m Mark) Tier {
	switch f := s.running.fan; {
	case m < MarkWait:
		return TierScript
	case m == MarkWait || f.path.awake:
		return TierTasks
	case len(s.dormantFans()) == 1 || s.follower.Waking() == WakeAll:
		return TierDormant
	}
	return tierNone
}
