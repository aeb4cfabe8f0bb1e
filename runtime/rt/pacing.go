package rt

import "time"

// The time-domain operators give lists, as all collection operators do. So they need no timers:
// what each would have emitted follows from when the chunks arrived.

// forEachTimed gives visit each item with its time since the start. Only a stream's take any.
func forEachTimed(t Thread, source Value, visit func(item Value, at time.Duration) *Halt) *Halt {
	var start time.Time
	if source.Is(KindStream) {
		start = t.stopwatch()
	}
	return forEach(t, source, func(item Value) (bool, *Halt) {
		if start.IsZero() {
			return true, visit(item, 0)
		}
		return true, visit(item, t.stopwatch().Sub(start))
	})
}

// pace divides items into bursts, and keeps the first or the last of each. Whether an item begins
// a burst is told from the times of the present burst's first and last items, and its own.
func pace(t Thread, operator string, source Value, keepLast bool, begins func(first, last, at time.Duration) bool) (Value, *Halt) {
	if source.Is(KindList) {
		return Value{}, Fail(CodeInvalidInput, "%s takes a stream or an iterator: the items of a list do not arrive over time", operator)
	}
	var kept gathered
	var first, last time.Duration
	h := forEachTimed(t, source, func(item Value, at time.Duration) (h *Halt) {
		if len(kept) == 0 || begins(first, last, at) {
			first, h = at, kept.add(t, item)
		} else if keepLast {
			kept[len(kept)-1] = item
		}
		last = at
		return h
	})
	return List(kept), h
}

// Debounce is `debounce`: the chunks that a silence, or the end, follows.
func Debounce(t Thread, source, duration Value) (Value, *Halt) {
	silence := lengthOf(duration)
	return pace(t, "debounce", source, true, func(_, last, at time.Duration) bool { return at-last >= silence })
}

// Throttle is `throttle`: a chunk, and then none for the duration.
func Throttle(t Thread, source, duration Value) (Value, *Halt) {
	interval := lengthOf(duration)
	return pace(t, "throttle", source, false, func(first, _, at time.Duration) bool { return at-first >= interval })
}

// Sample is `sample`: the latest chunk of each interval that has one.
func Sample(t Thread, source, duration Value) (Value, *Halt) {
	interval := lengthOf(duration)
	return pace(t, "sample", source, true, func(_, last, at time.Duration) bool {
		return interval == 0 || at/interval > last/interval
	})
}
