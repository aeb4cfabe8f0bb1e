package core

import (
	"container/list"
	"context"
	"maps"
	"slices"
	"time"
)

// Package context runs the functions of AfterFunc on new goroutines, in no fixed order. So a Sequence keeps
// its own list of what is to happen when each scope is cancelled, and runs that at once and in order.

// watch arranges for then to be called when ctx, which is that of one of the run's scopes, is cancelled. If
// it has been already, then is called at once.
func (s *Sequence) watch(ctx context.Context, then func()) (unwatch func() bool) {
	done := ctx.Done()
	if ctx.Err() != nil {
		then()
		done = nil
	}
	if done == nil {
		return func() bool { return false }
	}
	watchers := s.watchers[done]
	if watchers == nil {
		watchers = list.New()
		s.watchers[done] = watchers
	}
	entry := watchers.PushBack(then)
	return func() bool {
		watchers.Remove(entry)
		return true
	}
}

// opened notes a new scope, so that its watchers are called when its parent is cancelled.
func (s *Sequence) opened(parent context.Context, inner *scope) {
	unwatch := s.watch(parent, func() { s.cancelled(inner) })
	s.watch(inner.ctx, func() { unwatch() })
}

// cancelled calls the watchers of a scope that was just cancelled.
func (s *Sequence) cancelled(ended *scope) {
	done := ended.ctx.Done()
	watchers := s.watchers[done]
	delete(s.watchers, done)
	for watchers != nil && watchers.Len() > 0 {
		watchers.Remove(watchers.Front()).(func())()
	}
}

// stopAll cancels the tasks of a group in the order in which they began, which the group's map does not keep.
func (s *Sequence) stopAll(g *group) {
	for _, task := range slices.SortedFunc(maps.Keys(g.tasks), func(a, b *asyncTask) int { return a.state.path.index - b.state.path.index }) {
		s.run.stop(&task.scope, ownerEnded)
	}
}

// limit cancels a scope after a time.
func (s *Sequence) limit(limited *scope, d time.Duration, why *interruption) {
	timer := s.director.AfterFunc(s.graceThread, d, func() { s.run.stop(limited, why) })
	s.watch(limited.ctx, func() { timer.Stop() })
}

func (s *Sequence) limitGrace(of, grace *scope) (unwatch func() bool) {
	// The scope is made for deferred calls that are about to run, and they may log before they poll.
	s.running.scope = grace
	return s.watch(of.ctx, func() { s.limit(grace, gracePeriod, graceSpent) })
}

// joinBriefly waits for the tasks of a group for one grace period on the Director's clock, and then cancels
// them.
func (s *Sequence) joinBriefly(g *group) {
	r, brief := s.run, new(scope)
	r.open(r.scope.ctx, brief, &r.scope)
	s.limit(brief, gracePeriod, ownerEnded)
	r.join(brief.ctx, g)
	r.end(brief)
}
