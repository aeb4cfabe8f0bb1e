package core

import (
	"math"
	"slices"
)

// The operators `fan` and `filter` may run their body for several items at once. The compiler makes most of
// them plain loops, and calls this file for the rest, with a FanMode that says what the body can do. There
// are three ways to run them:
//
//   - in order, on the caller's goroutine, which is here;
//   - in parallel on several cores, for a body without effects (fan_pure.go);
//   - as tasks that take turns under the run lock, for a body that may wait (fan_waiting.go).
//
// In all three, the results are in the order of the items.

// FanMode is what the compiler knows of the body of a fan or a filter.
type FanMode uint8

// The modes.
const (
	// FanInOrder is for a body that has effects but never waits.
	FanInOrder FanMode = iota
	// FanPure is for a body with no effects. It runs on all cores once it proves slow.
	FanPure
	// FanWaiting is for a body that may wait, as for a host. Other items run while one waits.
	FanWaiting
)

// fanBody is the body of a fan, or the predicate of a filter.
type fanBody struct {
	call   func(Thread, Value) (Value, *Halt)
	filter bool
}

// Fan is `fan`. The options may be Unset.
func Fan(t Thread, source, options Value, mode FanMode, body func(Thread, Value) (Value, *Halt)) (Value, *Halt) {
	return fanBody{body, false}.over(t, source, options, mode)
}

// Filter is `filter`. The options may be Unset.
func Filter(t Thread, source, options Value, mode FanMode, body func(Thread, Value) (Value, *Halt)) (Value, *Halt) {
	return fanBody{body, true}.over(t, source, options, mode)
}

// over runs the body for each item of source, in the way that suits the mode and the source.
func (b fanBody) over(t Thread, source, options Value, mode FanMode) (Value, *Halt) {
	width, h := concurrency(options)
	if h != nil {
		return Value{}, h
	}
	overlaps := mode == FanWaiting && width > 1
	// Unless the items overlap, a script must not be able to tell this from a plain loop. So only a
	// source that runs no code is read ahead, and one that is too long halts at its proper step.
	plain := source.In(1<<KindList|1<<KindString) || source.Is(KindIterator) && source.iterator().step != 0
	switch {
	case overlaps && source.Is(KindStream):
		return b.overlapped(t, source, width)
	case !overlaps && !plain:
		return b.streamed(t, source)
	}
	items, h := Collect(t, source)
	if h != nil && !overlaps {
		return b.streamed(t, source)
	} else if h != nil {
		return Value{}, h
	}
	if overlaps && len(items) > 1 {
		return b.overlapped(t, List(items), width)
	}
	results := items
	if b.filter || source.Is(KindList) {
		if h := ChargeBytes(t, len(items)*ValueSize); h != nil {
			return Value{}, h
		}
		results = make([]Value, len(items))
	}
	if r := t.run; mode == FanPure && min(width, len(items)) > 1 && r.pure == nil && r.tasks == 0 {
		h = b.pure(t, items, results, width)
	} else {
		_, h = b.inOrder(t, items, results)
	}
	if h != nil {
		return Value{}, h
	}
	if b.filter {
		return chosen(source, items, results), nil
	}
	return List(results), nil
}

// concurrency reads the most items that may run at once from the options of a fan.
func concurrency(options Value) (int, *Halt) {
	if options.Is(KindUnset) {
		return math.MaxInt, nil
	}
	if !options.Is(KindDict) {
		return 0, Fatal(CodeArgumentType, "the options must be a dict such as dict[concurrency: 4], not a %s", options.Kind())
	}
	switch width := options.Lookup("concurrency"); {
	case width.Is(KindUnset):
		return math.MaxInt, nil
	case !width.Is(KindNumber) || width.Number() <= 0:
		return 0, Fatal(CodeArgumentType, "concurrency must be a positive number")
	default:
		return int(max(1, min(width.Number(), math.MaxInt32))), nil
	}
}

// inOrder runs the body for one item after another, and stores each result. If one halts, it returns that
// item's index and the halt.
func (b fanBody) inOrder(t Thread, items, results []Value) (int, *Halt) {
	for i, item := range items {
		result, h := b.call(t, item)
		if h != nil || b.filter && !result.Is(KindBool) {
			return i, b.failure(result, h)
		}
		results[i] = result
		if h := t.Poll(); h != nil {
			return i, h
		}
	}
	return 0, nil
}

// failure returns the halt of an item whose body has halted, or whose filter gave no bool.
func (fanBody) failure(verdict Value, h *Halt) *Halt {
	if h != nil {
		return StopBreak(h)
	}
	return Misused(CodeArgumentType, "the result of filter's body must be a bool", verdict)
}

// apply runs the body for one item. It returns what the item adds to the results, and whether it adds
// anything.
func (b fanBody) apply(t Thread, item Value) (result Value, keep bool, h *Halt) {
	result, h = b.call(t, item)
	switch {
	case h != nil || b.filter && !result.Is(KindBool):
		return Value{}, false, b.failure(result, h)
	case b.filter:
		return item, result.Bool(), nil
	}
	return result, true, nil
}

// streamed runs the body for each item as the source gives it, and reads nothing ahead.
func (b fanBody) streamed(t Thread, source Value) (Value, *Halt) {
	var results GrowingList
	h := ForEachWhile(t, source, func(item Value) (bool, *Halt) {
		result, keep, h := b.apply(t, item)
		if keep {
			h = results.Add(t, result)
		}
		return true, h
	})
	return List(results), h
}

// chosen is the list of the items whose verdict is true. It reuses the verdicts' memory.
func chosen(source Value, items, verdicts []Value) Value {
	kept := verdicts[:0]
	for i, verdict := range verdicts {
		if verdict.Bool() {
			kept = append(kept, items[i])
		}
	}
	if len(kept) < len(items)/4 {
		kept = slices.Clone(kept)
	}
	if source.Is(KindList) {
		return ListFrom(source, kept)
	}
	return List(kept)
}
