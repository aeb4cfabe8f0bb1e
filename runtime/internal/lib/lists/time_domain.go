package lists

import (
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// The time-domain operators give lists, as all collection operators do. So they need no timers:
// what each would have emitted follows from when the chunks arrived.

// forEachTimed gives visit each item with its time since the start. Only a stream's take any.
func forEachTimed(t core.Thread, source core.Value, visit func(item core.Value, at time.Duration) *core.Halt) *core.Halt {
	var start time.Time
	if source.Is(core.KindStream) {
		start = core.StopwatchOf(t)
	}
	return core.ForEachWhile(t, source, func(item core.Value) (bool, *core.Halt) {
		if start.IsZero() {
			return true, visit(item, 0)
		}
		return true, visit(item, core.StopwatchOf(t).Sub(start))
	})
}

// pace divides items into bursts, and keeps the first or the last of each. Whether an item begins
// a burst is told from the times of the present burst's first and last items, and its own.
func pace(t core.Thread, operator string, source core.Value, keepLast bool, begins func(first, last, at time.Duration) bool) (core.Value, *core.Halt) {
	if source.Is(core.KindList) {
		return core.Value{}, core.Fail(core.CodeInvalidInput, "%s takes a stream or an iterator: the items of a list do not arrive over time", operator)
	}
	var kept core.GrowingList
	var first, last time.Duration
	h := forEachTimed(t, source, func(item core.Value, at time.Duration) (h *core.Halt) {
		if len(kept) == 0 || begins(first, last, at) {
			first, h = at, kept.Add(t, item)
		} else if keepLast {
			kept[len(kept)-1] = item
		}
		last = at
		return h
	})
	return core.List(kept), h
}

// Debounce is `debounce`: the chunks that a silence, or the end, follows.
func Debounce(t core.Thread, source, duration core.Value) (core.Value, *core.Halt) {
	silence := core.WaitTime(duration)
	return pace(t, "debounce", source, true, func(_, last, at time.Duration) bool { return at-last >= silence })
}

// Throttle is `throttle`: a chunk, and then none for the duration.
func Throttle(t core.Thread, source, duration core.Value) (core.Value, *core.Halt) {
	interval := core.WaitTime(duration)
	return pace(t, "throttle", source, false, func(first, _, at time.Duration) bool { return at-first >= interval })
}

// Sample is `sample`: the latest chunk of each interval that has one.
func Sample(t core.Thread, source, duration core.Value) (core.Value, *core.Halt) {
	interval := core.WaitTime(duration)
	return pace(t, "sample", source, true, func(_, last, at time.Duration) bool {
		return interval == 0 || at/interval > last/interval
	})
}
