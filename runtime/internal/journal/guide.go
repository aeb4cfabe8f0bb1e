package journal

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// A guide is an earlier round, as it answers a retry. Its entries are delivered in their order, and recorded anew, so
// an unchanged script takes the same way through every race. An entry that the script is not ready for is set aside,
// since a changed script may come to it later. No host is called before every guide has been read to its end.
//
// A call that is made anew may change what later ones would give, as a write does for a read. So what follows it in
// its task, and in the tasks around that, is made anew too. The other items of a fan do not follow it, and are kept.
type guide struct {
	round *round
	plan  *Retry
	// head is the next entry if it has been read, and unread gives the rest. That is nil at the end.
	head   *entry
	unread func() (*entry, error, bool)
	// aside has the entries that wait, in order, by their owner.
	aside map[string][]*entry
	// spoiled has the owners whose further entries are of no use.
	spoiled map[string]bool
	// departed has, for each task in which a call was made anew, the call or the fan at which that was.
	departed map[string]string
}

// recollection is the state of a retry.
type recollection struct {
	guides []*guide // the newest first
	// calls has the calls that have not ended, and begun the calls, callbacks and tasks of which an entry was kept.
	calls map[string]*call
	begun map[string]bool
	kept  int
}

func (j *journal) openGuides() (stop func()) {
	var stops []func()
	rounds := j.past.rounds
	for i := len(rounds) - 2; i >= 0; i-- {
		g := &guide{round: rounds[i], plan: rounds[i+1].Retry, aside: map[string][]*entry{}, spoiled: map[string]bool{}, departed: map[string]string{}}
		g.unread, stop = iter.Pull2(j.past.entries(g.round))
		j.retry.guides, stops = append(j.retry.guides, g), append(stops, stop)
	}
	j.retry.calls, j.retry.begun = map[string]*call{}, map[string]bool{}
	return func() {
		for _, stop := range stops {
			stop()
		}
	}
}

// recalling tells whether a guide has entries that are not read yet.
func (j *journal) recalling() bool {
	return slices.ContainsFunc(j.retry.guides, func(g *guide) bool { return g.unread != nil })
}

// peek returns a guide's next entry, or nil.
func (j *journal) peek(g *guide) *entry {
	for g.head == nil && g.unread != nil {
		switch e, err, ok := g.unread(); {
		case err != nil:
			j.stop(err)
		case !ok:
			g.unread = nil
		case e.Key != "" && e.Kind != kindMember && !j.past.wasKept(e.line):
			g.head = e
		}
	}
	return g.head
}

// setAside moves a guide's next entry to those that wait, and returns its owner.
func (j *journal) setAside(g *guide) (owner string) {
	owner = g.head.owner()
	if j.isUsable(g, owner) {
		g.aside[owner] = append(g.aside[owner], g.head)
	}
	g.head = nil
	return owner
}

// recall delivers the oldest entry of a guide that the script is ready for, and tells whether there was one. The place is
// empty if the run is idle. A busy task is interrupted only where the earlier round was.
func (j *journal) recall(at place) bool {
	for _, g := range j.retry.guides {
		if at == "" || g.unread == nil {
			for _, owner := range j.readyOwners(g) {
				if j.offer(g, owner, at) {
					return true
				}
			}
		}
		for e := j.peek(g); e != nil && !j.broken(); e = j.peek(g) {
			if at != "" && (e.At == "" && e.isEvent() || e.Kind == kindTimer && j.waiting[e.Key] == nil) {
				return false
			}
			if j.offer(g, j.setAside(g), at) {
				return true
			}
		}
	}
	j.retry.guides = slices.DeleteFunc(j.retry.guides, func(g *guide) bool { return g.unread == nil && len(g.aside) == 0 })
	return false
}

// readyOwners returns the owners that have entries aside and that the script has come to, the oldest first.
func (j *journal) readyOwners(g *guide) (owners []string) {
	if len(g.aside) == 0 {
		return nil
	}
	for key := range j.waiting {
		if owner := ownerOf(key); g.aside[owner] != nil {
			owners = append(owners, owner)
		}
	}
	slices.SortFunc(owners, func(a, b string) int { return g.aside[a][0].line - g.aside[b][0].line })
	return owners
}

// recallClock returns the entry that an earlier round has for a reading of the clock, or nil.
func (j *journal) recallClock(key string) *entry {
	for _, g := range j.retry.guides {
		for g.aside[key] == nil && j.peek(g) != nil && (g.head.At != "" || isExchanged(g.head) || !g.head.isEvent()) {
			j.setAside(g)
		}
		found := g.aside[key]
		delete(g.aside, key)
		if found != nil && j.isUsable(g, key) {
			return found[0]
		}
	}
	return nil
}

// isUsable tells whether nothing that was made anew comes before an owner's entries.
func (j *journal) isUsable(g *guide, owner string) bool {
	if g.spoiled[owner] {
		return false
	}
	for task, step := range steps(owner) {
		if at := g.departed[task]; at != "" && at != step && !j.retry.begun[task+step] {
			return false
		}
	}
	return true
}

// steps gives each task on the way to a key, with what in that task leads on. For f0.17/c2, those are "" with f0, and
// f0.17/ with c2.
func steps(key string) iter.Seq2[string, string] {
	return func(yield func(task, step string) bool) {
		start := 0
		for part := range strings.SplitSeq(key, "/") {
			step, _, _ := strings.Cut(part, ".")
			if !yield(key[:start], step) {
				return
			}
			start += len(part) + 1
		}
	}
}

// depart gives up an owner's entries, and all that follows them. What follows a call that the user has asked to be made
// again is kept.
func (j *journal) depart(g *guide, owner string) {
	delete(g.aside, owner)
	if g.unread != nil && j.isUsable(g, owner) {
		g.spoiled[owner] = true
	}
	if c := j.retry.calls[owner]; c != nil && j.repeatsCall(g, c) {
		return
	}
	var chain [][2]string
	for task, step := range steps(owner) {
		chain = append(chain, [2]string{task, step})
		if strings.HasPrefix(step, "a") { // Nothing outside an async task waits for it.
			chain = nil
		}
	}
	for _, link := range chain {
		g.departed[link[0]] = cmp.Or(g.departed[link[0]], link[1])
	}
}

func (j *journal) repeatsCall(g *guide, c *call) bool {
	return g.plan.repeats(c.Name, c.key) || j.past.Retry.repeats(c.Name, c.key)
}

// noteForGuides is told of each entry of the latest round. A guide cannot go on past one that is newer than it is.
func (j *journal) noteForGuides(e *entry) {
	if len(j.retry.guides) == 0 || e.Key == "" || e.Kind == kindTimer || isExchanged(e) {
		return
	}
	owner := e.owner()
	for _, g := range j.retry.guides {
		if e.From == 0 || e.From > g.round.last {
			j.depart(g, owner)
		}
	}
	if e.From != 0 {
		for task, step := range steps(owner) {
			if !strings.HasPrefix(step, "f") {
				j.retry.begun[task+step] = true
			}
		}
	}
	if e.endsCall() {
		delete(j.retry.calls, owner)
		delete(j.retry.begun, owner)
	}
}
