package journal

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A run that has failed goes on in a new round of its journal. The script runs from its start as a new run would, so it
// may have been changed, and the earlier rounds answer its calls as far as they match (guide.go). Nothing is ever
// deleted. This file finds the entries that must not be given again: the failure that ended the run, and those that
// came of it.

// Retry says what a new round leaves out of the one before it.
type Retry struct {
	// Lines is the length of the journal before the new round.
	Lines int `json:"lines"`
	// Drop has the numbers of the lines that are left out, in order. So is every failure after the line After.
	Drop  []int `json:"drop,omitempty"`
	After int   `json:"after,omitempty"`
	// Again has the mounts, functions and keys whose calls are made again.
	Again []string `json:"again,omitempty"`
	// Refused counts how often each call has failed and been left out. A service remembers its refusal under the call's
	// idempotency key, so the count goes into that key.
	Refused map[string]int `json:"refused,omitempty"`
	// LastFn and LastKey are the script's last call, if it then halted of its own accord.
	LastFn  string `json:"last_fn,omitempty"`
	LastKey string `json:"last_key,omitempty"`
	// Calls is the number of recorded calls that the new round can keep.
	Calls int `json:"calls"`
}

func (r *Retry) drops(e *entry) bool {
	_, listed := slices.BinarySearch(r.Drop, e.line)
	return listed || r.After > 0 && e.line > r.After && e.isFailure()
}

// repeats tells whether a call is one that is to be made again.
func (r *Retry) repeats(fn, key string) bool {
	return slices.ContainsFunc(r.Again, func(name string) bool { return name == key || name == fn || strings.HasPrefix(fn, name+"::") })
}

func (e *entry) isFailure() bool {
	return e.Halt != nil || e.Kind == kindTimer || e.Kind == kindAbort || e.Kind == kindCancel
}

// failure is what planning keeps of an entry that is one.
type failure struct {
	line      int
	owner, fn string
	// turn is the line of the model's reply that the call failed on, or 0.
	turn int
	// fatal is set if the run ended with this very failure, and refused if it is a host's own and no cancellation.
	fatal, refused bool
}

// task has the failures of a task that it has not got past, and the tasks that it has begun.
type task struct {
	failures []failure
	children map[string]*task
}

// find returns the task that has made a call. If it has succeeded, all that led to it has been got past.
func (t *task) find(owner string, succeeded bool) *task {
	parts := strings.Split(owner, "/")
	for _, part := range parts[:len(parts)-1] {
		if succeeded {
			t.failures = nil
		}
		if t.children[part] == nil && succeeded {
			return nil
		} else if t.children == nil {
			t.children = map[string]*task{}
		}
		t.children[part] = cmp.Or(t.children[part], new(task))
		t = t.children[part]
	}
	if succeeded {
		*t = task{}
	}
	return t
}

func (t *task) all() []failure {
	failures := slices.Clone(t.failures)
	for _, child := range t.children {
		failures = append(failures, child.all()...)
	}
	return failures
}

// planner reads the latest round for PlanRetry.
type planner struct {
	retry  *Retry
	ending *core.Halt
	root   task
	// cause is the latest fatal failure, and last the latest call if that failed.
	cause, last failure
	// turns has the line of each call's latest turn, unless a tool was called for it.
	turns map[string]int
	// unused has the names of Again that no call has matched.
	unused map[string]bool
}

// PlanRetry works out a retry of the run, given the halt that it has ended with or nil, and Retry.Again.
func (p *Past) PlanRetry(ending *core.Halt, again []string) (*Retry, error) {
	r := &Retry{Lines: p.last, Again: again, Refused: map[string]int{}}
	if p.Retry != nil {
		maps.Copy(r.Refused, p.Retry.Refused)
	}
	pl := &planner{retry: r, ending: ending, turns: map[string]int{}, unused: map[string]bool{}}
	for _, name := range again {
		only := &Retry{Again: []string{name}}
		pl.unused[name] = !slices.ContainsFunc(p.Called(), func(fn string) bool { return only.repeats(fn, "") })
	}
	for e, err := range p.entries(p.round) {
		if err != nil {
			return nil, err
		}
		pl.add(e)
	}
	for _, name := range again {
		if pl.unused[name] {
			return nil, fmt.Errorf("its journal has no call of %s, and none with that key; it has calls of: %s", name, strings.Join(p.Called(), ", "))
		}
	}
	pl.dropFailures()
	return r, p.countKept(r)
}

func (pl *planner) add(e *entry) {
	owner := e.owner()
	switch {
	case e.isFailure():
		f := failure{line: e.line, owner: owner, fn: e.Fn}
		f.fatal, f.refused = pl.classify(e)
		if f.refused {
			f.turn = pl.turns[owner]
		}
		t := pl.root.find(owner, false)
		t.failures = append(t.failures, f)
		if f.fatal {
			pl.cause = f
		}
		if f.refused && !e.Deferred {
			pl.last = f
		}
	case e.Kind == kindTurn:
		pl.turns[owner] = e.line
	case e.Kind == kindCallback:
		delete(pl.turns, owner)
	case e.Kind == kindCall && !e.Deferred:
		pl.root.find(owner, true)
		pl.last, pl.retry.LastFn, pl.retry.LastKey = failure{}, e.Fn, e.Key
	}
	if e.endsCall() {
		delete(pl.turns, owner)
		delete(pl.unused, owner)
	}
}

func (pl *planner) classify(e *entry) (fatal, refused bool) {
	h := e.halt()
	refused = h != nil && !h.Parts().Interrupted
	for _, ending := range causes(pl.ending) {
		switch {
		case refused:
			fatal = fatal || h.Code() == ending.Code() && h.Message() == ending.Message() || h.Message() != "" && strings.Contains(ending.Message(), h.Message())
		case e.Kind == kindCancel:
			fatal = true
		case e.Kind == kindTimer && !e.isBackoff():
			fatal = fatal || ending.Code() == core.CodeTotalTimeout || ending.Code() == core.CodeIdleTimeout
		}
	}
	return fatal, refused
}

// halt returns the entry's halt, with its secrets left masked, or nil.
func (e *entry) halt() *core.Halt {
	if e.Halt == nil {
		return nil
	}
	d := decoder{foreign: func(string, int) (core.Value, bool) { return core.Nil(), true }}
	if v, err := d.decode(json.RawMessage(e.Halt)); err == nil && v.Is(core.KindInvalid) {
		return v.Status()
	}
	return nil
}

// causes returns a halt and those that it wraps.
func causes(h *core.Halt) []*core.Halt {
	if h == nil {
		return nil
	}
	all := []*core.Halt{h}
	for _, frame := range h.Trace() {
		all = append(all, causes(frame.Wrapped)...)
	}
	return all
}

// dropFailures leaves out the fatal failures that no task got past, and what belongs to them: earlier attempts at the same
// call, failures within its callbacks, and those that other tasks ended on meanwhile. If the script has made a halt of its
// own out of a failure, the last call stands for that.
func (pl *planner) dropFailures() {
	r, open := pl.retry, pl.root.all()
	isOpen := func(f failure) bool {
		return slices.ContainsFunc(open, func(o failure) bool { return o.line == f.line })
	}
	cause := pl.cause
	if cause.line == 0 || !isOpen(cause) && pl.last.line > cause.line {
		cause = pl.last
	}
	if cause.line == 0 {
		return
	}
	r.After, r.LastFn, r.LastKey = cause.line, "", ""
	first := cause.line
	for _, f := range open {
		isAttempt := f.fn == cause.fn && taskOf(f.owner) == taskOf(cause.owner) && cause.refused
		if f.fatal || isAttempt || strings.HasPrefix(f.owner, cause.owner+"/") {
			first = min(first, f.line)
		}
	}
	if !isOpen(cause) {
		open = append(open, cause)
	}
	for _, f := range open {
		if f.line < first {
			continue
		}
		r.Drop = append(r.Drop, f.line)
		if f.turn != 0 {
			r.Drop = append(r.Drop, f.turn)
		}
		if f.refused {
			r.Refused[f.owner]++
		}
	}
	slices.Sort(r.Drop)
}

func taskOf(key string) string { return key[:strings.LastIndex(key, "/")+1] }

// countKept fills in Retry.Calls.
func (p *Past) countKept(r *Retry) error {
	for i, earlier := range p.rounds {
		plan := r
		if i+1 < len(p.rounds) {
			plan = p.rounds[i+1].Retry
		}
		for e, err := range p.entries(earlier) {
			if err != nil {
				return err
			}
			if e.Kind == kindCall && !p.wasKept(e.line) && !plan.drops(e) && !plan.repeats(e.Fn, e.Key) && !r.repeats(e.Fn, e.Key) {
				r.Calls++
			}
		}
	}
	return nil
}
