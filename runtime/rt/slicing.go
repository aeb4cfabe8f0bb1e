package rt

import (
	"math"
	"time"
)

var (
	badTakeCount = Reusable(Fail(CodeInvalidInput, "take needs a whole number of 0 or more"))
	badSkipCount = Reusable(Fail(CodeInvalidInput, "skip needs a whole number of 0 or more"))
)

// wholeCount gives a whole number that is at least least. One beyond any length is cut down.
func wholeCount(x, least float64) (count int, ok bool) {
	return int(min(x, math.MaxInt/4)), x >= least && x == math.Trunc(x)
}

func sublist(list Value, from, to int) Value {
	return listFrom(list, list.Items()[from:to])
}

// Take is `take`.
func Take(t Thread, source Value, n float64) (Value, *Halt) {
	count, ok := wholeCount(n, 0)
	if !ok {
		return Value{}, badTakeCount
	}
	if source.Is(KindList) {
		return sublist(source, 0, min(count, source.size())), nil
	}
	return takeEach(t, source, count)
}

func takeEach(t Thread, source Value, count int) (Value, *Halt) {
	if count == 0 {
		var c Cursor
		defer c.Close()
		return List(nil), c.Open(t, source)
	}
	var items gathered
	h := forEach(t, source, func(item Value) (bool, *Halt) {
		h := items.add(t, item)
		return len(items) < count, h
	})
	return List(items), h
}

// Skip is `skip`.
func Skip(t Thread, source Value, n float64) (Value, *Halt) {
	count, ok := wholeCount(n, 0)
	if !ok {
		return Value{}, badSkipCount
	}
	if source.Is(KindList) {
		return sublist(source, min(count, source.size()), source.size()), nil
	}
	return skipEach(t, source, count)
}

func skipEach(t Thread, source Value, count int) (Value, *Halt) {
	var items gathered
	h := forEachAfter(t, source, count, func(item Value) (bool, *Halt) {
		if count--; count >= 0 {
			return true, nil
		}
		return true, items.add(t, item)
	})
	return List(items), h
}

// Batch is `batch`. Options that are not a dict count as none.
func Batch(t Thread, source Value, n float64, options Value) (Value, *Halt) {
	size, ok := wholeCount(n, 1)
	if !ok {
		return Value{}, Fail(CodeInvalidInput, "batch needs a whole number of 1 or more, not %v", n)
	}
	if !options.Is(KindDict) {
		options = emptyDict
	}
	idle := time.Duration(math.MaxInt64)
	switch flush := options.Lookup("idle_flush"); flush.Kind() {
	case KindUnset:
	case KindDuration:
		idle = max(lengthOf(flush), 1)
	default:
		return Value{}, Fail(CodeTypeMismatch, "batch's idle_flush must be a duration, not a %s", flush.Kind())
	}
	var batches []Value
	var items gathered
	var start int
	var last time.Duration
	flush := func() { batches, start = append(batches, List(items[start:])), len(items) }
	h := forEachTimed(t, source, func(item Value, at time.Duration) *Halt {
		if len(items) > start && at-last >= idle {
			flush()
		}
		last = at
		h := items.add(t, item)
		if len(items)-start == size {
			flush()
		}
		return h
	})
	if drop := options.Lookup("drop_partial"); len(items) > start && (!drop.Is(KindBool) || !drop.Bool()) {
		flush()
	}
	return UniformList(batches...), h
}

// Window is `window`. The step may be Unset.
func Window(t Thread, source Value, n float64, step Value) (Value, *Halt) {
	size, ok := wholeCount(n, 1)
	if !ok {
		return Value{}, Fail(CodeInvalidInput, "window needs a whole number of 1 or more, not %v", n)
	}
	stride := size
	if !step.Is(KindUnset) {
		if step.Is(KindNumber) {
			stride, ok = wholeCount(step.Number(), 1)
		}
		if !ok || !step.Is(KindNumber) {
			return Value{}, Fail(CodeInvalidInput, "window's step must be a whole number of 1 or more")
		}
	}
	items, h := collect(t, source)
	if h != nil {
		return Value{}, h
	}
	if h := t.allocate(len(items) / stride * valueSize); h != nil {
		return Value{}, h
	}
	windows := make([]Value, 0, len(items)/stride+1)
	for start := 0; start < len(items); start += stride {
		windows = append(windows, List(items[start:min(start+size, len(items))]))
	}
	return UniformList(windows...), nil
}

// StartWhen is `start_when`.
func StartWhen(t Thread, source, predicate Value) (Value, *Halt) {
	var items gathered
	h := forEach(t, source, func(item Value) (bool, *Halt) {
		if len(items) == 0 {
			if holds, h := holdsFor(t, "start_when", predicate, item); !holds {
				return true, h
			}
		}
		return true, items.add(t, item)
	})
	return List(items), h
}

// StopWhen is `stop_when`. It reads no further than the match, so it bounds an endless source.
func StopWhen(t Thread, source, predicate Value) (Value, *Halt) {
	var items gathered
	h := forEach(t, source, func(item Value) (bool, *Halt) {
		holds, h := holdsFor(t, "stop_when", predicate, item)
		if h != nil {
			return false, h
		}
		return !holds, items.add(t, item)
	})
	return List(items), h
}

func holdsFor(t Thread, operator string, predicate, item Value) (bool, *Halt) {
	verdict, h := callOn(t, predicate, item)
	if h == nil && !verdict.Is(KindBool) {
		h = WrongKind(CodeTypeMismatch, "the predicate of "+operator+" must give a bool", verdict)
	}
	return h == nil && verdict.Bool(), h
}
