package lists

import (
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// The time-domain operators debounce, throttle and sample return lists, as all collection operators do. So
// they need no timers: which chunks each would have passed on follows from the times at which they arrived.

// forEachTimed calls visit with each item and the time since the start. Only the chunks of a stream take time
// to arrive, so for any other source that is always 0.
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

// pace divides the items of a source into bursts, and returns the first item of each, or with keepLast the
// last. The function begins tells whether an item starts a new burst, from the times of the present burst's
// first and last items and its own.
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

// Debounce is `debounce`. It keeps the last chunk, and each chunk after which none came for the duration.
func Debounce(t core.Thread, source, duration core.Value) (core.Value, *core.Halt) {
	silence := core.WaitTime(duration)
	return pace(t, "debounce", source, true, func(_, last, at time.Duration) bool { return at-last >= silence })
}

// Throttle is `throttle`. It keeps a chunk, and then drops those that come within the duration after it.
func Throttle(t core.Thread, source, duration core.Value) (core.Value, *core.Halt) {
	interval := core.WaitTime(duration)
	return pace(t, "throttle", source, false, func(first, _, at time.Duration) bool { return at-first >= interval })
}

// Sample is `sample`. It divides time into intervals of the duration, and keeps the last chunk of each that
// has any.
func Sample(t core.Thread, source, duration core.Value) (core.Value, *core.Halt) {
	interval := core.WaitTime(duration)
	return pace(t, "sample", source, true, func(_, last, at time.Duration) bool {
		return interval == 0 || at/interval > last/interval
	})
}
