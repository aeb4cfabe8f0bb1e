package journal

import (
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

const (
	// timeSlice is how long the script may compute while events and other tasks wait.
	timeSlice = 10 * time.Millisecond
	// A slice also lasts for leastWork polls and marks, or else for longestSlice. That keeps a short computation from
	// being interrupted just because the machine is busy.
	leastWork    = 256
	longestSlice = 10 * timeSlice
	// pollsPerCheck is the number of polls between readings of the clock, which keeps polls cheap.
	pollsPerCheck = 16
	// A live run interrupts the middle of a stretch that has lasted longStretch, and a replay that of one which has
	// lasted replayedStretch. That is less, so that the same build does not overrun.
	longStretch     = timeSlice / 2
	replayedStretch = 2 * time.Millisecond
)

// progress says how far a run has come since the latest event, by counts of marks. There is one for each core.Tier,
// which starts again at a mark of a tier above it. So a build that lacks a fan is out of step only up to the next
// thing that the script shows or asks for.
type progress struct {
	// After counts the host calls, waits for them, log lines, readings of the clock, timeouts and async tasks.
	After int64 `json:"after,omitempty"`
	// Turns counts the marks of overlapping items, and the waits of tasks for each other.
	Turns int64 `json:"turns,omitempty"`
	// Fan is the size of the dormant fan that the interruption woke, if any, and Items counts the marks of such fans.
	Fan   int   `json:"fan,omitempty"`
	Items int64 `json:"items,omitempty"`
}

// pace measures how far the run has come. Of all this, only the counts go into the journal.
type pace struct {
	counts    progress
	items     map[int]int64 // the marks of dormant fans, by their size
	countedAt time.Time     // of the latest mark that is not a dormant fan's, or turn
	latest    core.Tier
	unpolled  bool // no poll has followed the latest mark

	sliceSince time.Time
	work       int // the polls and marks of the slice

	stretchSince time.Time
	polls        int       // of the stretch
	looked       time.Time // when a replay last found the stretch long, or else its start
}

func (p *pace) resetCounts() {
	p.counts = progress{}
	clear(p.items)
}

func (p *pace) beginSlice() {
	p.beginStretch()
	p.sliceSince, p.work = p.stretchSince, 0
}

func (p *pace) beginStretch() {
	now := time.Now()
	p.countedAt, p.stretchSince, p.looked, p.polls = now, now, now, 0
}

func (p *pace) sliceIsOver() bool {
	busy := time.Since(p.sliceSince)
	return busy >= timeSlice && p.work >= leastWork || busy >= longestSlice
}

// provesLong is true once for each replayedStretch that the stretch lasts.
func (p *pace) provesLong() bool {
	if time.Since(p.looked) < replayedStretch {
		return false
	}
	p.looked = time.Now()
	return true
}

// Pass implements core.Follower.
func (j *journal) Pass(tier core.Tier) {
	p := &j.pace
	p.work, p.latest, p.unpolled = p.work+1, tier, true
	switch tier {
	case core.TierDormant:
		j.passDormant()
		return
	case core.TierScript:
		p.counts = progress{After: p.counts.After + 1}
	default:
		p.counts.Turns++
	}
	clear(p.items)
	p.beginStretch()
}

// passDormant counts a mark of a dormant fan. A replay goes on with the same stretch unless it is looking for a place
// in that fan, since the recorded run may have had a plain loop there.
func (j *journal) passDormant() {
	p, size := &j.pace, core.DormantFan(j.sequence)
	if p.items == nil {
		p.items = map[int]int64{}
	}
	p.items[size]++
	p.stretchSince = time.Now()
	if len(j.upcoming) > 0 && (j.upcoming[0].Inferred || j.upcoming[0].Fan == size && p.items[size] <= j.upcoming[0].Items) {
		p.looked = p.stretchSince
	}
}

// Resume implements core.Follower.
func (j *journal) Resume() { j.pace.beginStretch() }

func (j *journal) progress() progress {
	now := j.pace.counts
	now.Fan = core.DormantFan(j.sequence)
	now.Items = j.pace.items[now.Fan]
	return now
}

// isDue tells whether the run has come to the stretch that the next recorded event interrupted, or past it.
func (j *journal) isDue() bool {
	switch e, now := j.upcoming[0], j.progress(); {
	case e.At == "":
		return false
	case now.After != e.After:
		return now.After > e.After
	case now.Turns != e.Turns:
		return now.Turns > e.Turns
	default:
		return e.Fan == 0 || now.Fan == e.Fan && now.Items >= e.Items
	}
}
