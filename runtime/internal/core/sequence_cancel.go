package core

import (
	"container/list"
	"context"
	"maps"
	"slices"
	"time"
)

// watch is context.AfterFunc for the contexts of the run's scopes, without the goroutine.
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

func (s *Sequence) opened(parent context.Context, inner *scope) {
	unwatch := s.watch(parent, func() { s.cancelled(inner) })
	s.watch(inner.ctx, func() { unwatch() })
}

func (s *Sequence) cancelled(ended *scope) {
	done := ended.ctx.Done()
	watchers := s.watchers[done]
	delete(s.watchers, done)
	for watchers != nil && watchers.Len() > 0 {
		watchers.Remove(watchers.Front()).(func())()
	}
}

// stopAll cancels a group's work in the order in which that began, which a map does not keep.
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
	return s.watch(of.ctx, func() { s.limit(grace, gracePeriod, graceSpent) })
}

func (s *Sequence) joinBriefly(g *group) {
	r, brief := s.run, new(scope)
	r.open(r.scope.ctx, brief, &r.scope)
	s.limit(brief, gracePeriod, ownerEnded)
	r.join(brief.ctx, g)
	r.end(brief)
}
