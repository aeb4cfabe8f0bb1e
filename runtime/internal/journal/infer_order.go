package journal

import "github.com/rillc/rillc/runtime/internal/core"

// Format 1 does not say how far a busy task had come when another had its turn. So if it shows something after computing, and
// another task shows something meanwhile, either may have been first.

// showing has the latest tasks that have shown something since the run was idle.
type showing struct {
	// busy did so after computing, while another task was ready. Overtaking did so while another had been made to give way.
	busy, overtaking *core.TaskPosition
}

// checkOrder is told of each mark while places are inferred. Computed says that a long stretch has led to it.
func (j *journal) checkOrder(m core.Mark, computed bool) {
	in := &j.inference
	if j.writer != nil || !in.active && (len(j.upcoming) == 0 || j.upcoming[0].At == "") {
		return
	}
	switch m {
	case core.MarkShared, core.MarkYield:
		if j.isOrderInDoubt(&in.effects, computed) {
			j.refuseReplay(unknownOrder)
		}
	case core.MarkOutput:
		if j.isOrderInDoubt(&in.lines, computed) && !in.warned && j.config.Warn != nil {
			in.warned = true
			j.config.Warn("the journal is of release 0.2, and does not say in what order busy tasks logged, so their lines may come in another")
		}
	default:
	}
}

func (j *journal) isOrderInDoubt(s *showing, computed bool) bool {
	in, position := &j.inference, core.TaskPositionOf(j.sequence)
	isRival := func(other *core.TaskPosition) bool {
		return other != nil && other.Task() != position.Task() && !other.Joined()
	}
	busy := computed || in.preempted[position.Task()]
	doubtful := isRival(s.busy) || busy && isRival(s.overtaking)
	if busy && j.sequence.Contended() {
		s.busy = &position
	}
	if len(in.preempted) > 0 && j.sequence.Contended() {
		s.overtaking = &position
	}
	return doubtful
}
