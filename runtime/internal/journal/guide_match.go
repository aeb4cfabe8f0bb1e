package journal

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// verdict says what becomes of the next entry that a guide has for an owner.
type verdict int

const (
	notYet   verdict = iota // the script has not come to it
	fits                    // it is kept
	needless                // it is passed over
	differs                 // the script has departed from the guide here
)

// offer goes through the entries that a guide has aside for an owner, and tells whether it has delivered one.
func (j *journal) offer(g *guide, owner string, at place) bool {
	for len(g.aside[owner]) > 0 {
		if !j.isUsable(g, owner) {
			delete(g.aside, owner)
			return false
		}
		old := g.aside[owner][0]
		e := &entry{
			Kind: old.Kind, Key: old.Key, Fn: old.Fn, Ref: old.Ref, Value: old.Value, Halt: old.Halt, Closed: old.Closed,
			From: cmp.Or(old.From, old.line),
		}
		found := j.judge(g, old, e, at)
		if found == differs {
			j.depart(g, owner)
		}
		if found == differs || found == notYet {
			return false
		}
		g.aside[owner] = g.aside[owner][1:]
		if len(g.aside[owner]) == 0 {
			delete(g.aside, owner)
		}
		if found == fits && j.keep(e, at) {
			return true
		}
	}
	return false
}

// keep records an entry of a guide anew, and tells whether it was an event, which is then delivered.
func (j *journal) keep(e *entry, at place) bool {
	if e.Kind == kindTurn {
		j.writer.add(e)
		j.noteForGuides(e)
		j.mu.Lock()
		defer j.mu.Unlock()
		j.past.addTurn(e)
		return false
	}
	if e.Kind == kindCall {
		j.retry.kept++
	}
	j.record(e, at)
	j.deliver(event{entry: e})
	j.dropAnswered()
	return true
}

// judge compares an old entry with what the script has asked for, and completes e, its copy.
func (j *journal) judge(g *guide, old, e *entry, at place) verdict {
	a, c := j.waiting[old.Key], j.retry.calls[old.owner()]
	switch {
	case old.Kind == kindTimer:
		return judgeTimer(g, old, a, at)
	case c == nil:
		return notYet
	}
	if found := j.verify(g, c); found != fits {
		return found
	}
	shift := c.shifts[g]
	switch sum, returned := c.returned[old.Key]; {
	case g.plan.drops(old):
		return differs
	case old.Kind == kindReturn && returned && sum.fits(old.hash), old.Kind == kindAbort && returned:
		return needless
	case old.Kind == kindReturn && returned:
		return differs
	case old.Kind == kindReturn:
		return notYet
	case shift != 0 && (bytes.Contains(old.Value, refMark) || bytes.Contains(old.Halt, refMark)):
		return differs
	case old.Kind == kindTurn:
		c.sign(e)
		return fits
	case old.Kind == kindCallback:
		c.sign(e)
		e.Ref += shift
		if j.referenceOf(e) != e.Ref {
			return differs
		}
		return fits
	case a == nil:
		return notYet
	case old.Kind == kindCall:
		c.sign(e)
	}
	// A cancellation, or the closing of a stream, answers only a script that has asked for the same again.
	if h := old.halt(); h != nil && h.Parts().Interrupted && a.thread.Context().Err() == nil || old.wasClosed() && a.wantsMore {
		return differs
	}
	return fits
}

func judgeTimer(g *guide, old *entry, a *awaited, at place) verdict {
	switch {
	case g.plan.drops(old):
		return needless
	case a == nil || at != "" && old.At == "":
		return notYet
	case !old.isBackoff() && old.Value != nil && !bytes.Equal(old.Value, a.timer.recordedLength()):
		return needless
	}
	return fits
}

var refMark = []byte(`{"ref":`)

// wasClosed tells whether a stream ended because the script wanted no more. Release 0.2 did not say so, and recorded
// the zero value as the resolution.
func (e *entry) wasClosed() bool {
	if e.Kind != kindEnd || !e.old {
		return e.Closed
	}
	zero, _ := Encode(core.Value{}, nil)
	return bytes.Equal(e.Value, zero)
}

// verify checks once that the call is the one that a guide has entries for, by the first of them that says.
func (j *journal) verify(g *guide, c *call) verdict {
	if _, verified := c.shifts[g]; verified {
		return fits
	}
	queue := g.aside[c.key]
	signed := slices.IndexFunc(queue, func(e *entry) bool { return e.Args != "" && e.Kind != kindReturn })
	switch {
	case j.repeatsCall(g, c):
		return differs
	case signed < 0 && j.retry.begun[c.key]: // It was checked before the run was stopped.
		c.shifts[g] = 0
		return fits
	case signed < 0:
		return notYet
	}
	e := queue[signed]
	if e.Kind != kindCallback && e.Fn != c.Name || !c.sum.fits(e.hash) {
		g.departed[c.key+"/"] = "none" // Nor are the calls of its callbacks kept.
		return differs
	}
	c.shifts[g] = 0
	if e.Refs != 0 {
		c.shifts[g] = c.refs - e.Refs
	}
	return fits
}
