package lists

import (
	"math"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

var (
	badTakeCount = core.Reusable(core.Fail(core.CodeInvalidInput, "take needs a whole number of 0 or more"))
	badSkipCount = core.Reusable(core.Fail(core.CodeInvalidInput, "skip needs a whole number of 0 or more"))
)

// Take is `take`.
func Take(t core.Thread, source core.Value, n float64) (core.Value, *core.Halt) {
	count, ok := core.WholeCount(n, 0)
	if !ok {
		return core.Value{}, badTakeCount
	}
	if source.Is(core.KindList) {
		return core.PartOfList(source, 0, min(count, core.SizeOf(source))), nil
	}
	return takeEach(t, source, count)
}

func takeEach(t core.Thread, source core.Value, count int) (core.Value, *core.Halt) {
	if count == 0 {
		var c core.Cursor
		defer c.Close()
		return core.List(nil), c.Open(t, source)
	}
	var items core.GrowingList
	h := core.ForEachWhile(t, source, func(item core.Value) (bool, *core.Halt) {
		h := items.Add(t, item)
		return len(items) < count, h
	})
	return core.List(items), h
}

// Skip is `skip`.
func Skip(t core.Thread, source core.Value, n float64) (core.Value, *core.Halt) {
	count, ok := core.WholeCount(n, 0)
	if !ok {
		return core.Value{}, badSkipCount
	}
	if source.Is(core.KindList) {
		return core.PartOfList(source, min(count, core.SizeOf(source)), core.SizeOf(source)), nil
	}
	return skipEach(t, source, count)
}

func skipEach(t core.Thread, source core.Value, count int) (core.Value, *core.Halt) {
	var items core.GrowingList
	h := core.ForEachAfter(t, source, count, func(item core.Value) (bool, *core.Halt) {
		count--
		if count >= 0 {
			return true, nil
		}
		return true, items.Add(t, item)
	})
	return core.List(items), h
}

// Batch is `batch`. Options that are not a dict count as none.
func Batch(t core.Thread, source core.Value, n float64, options core.Value) (core.Value, *core.Halt) {
	size, ok := core.WholeCount(n, 1)
	if !ok {
		return core.Value{}, core.Fail(core.CodeInvalidInput, "batch needs a whole number of 1 or more, not %v", n)
	}
	if !options.Is(core.KindDict) {
		options = core.EmptyDict
	}
	idle := time.Duration(math.MaxInt64)
	switch flush := options.Lookup("idle_flush"); flush.Kind() {
	case core.KindUnset:
	case core.KindDuration:
		idle = max(core.WaitTime(flush), 1)
	default:
		return core.Value{}, core.Fail(core.CodeTypeMismatch, "batch's idle_flush must be a duration, not a %s", flush.Kind())
	}
	var batches []core.Value
	var items core.GrowingList
	var start int
	var last time.Duration
	flush := func() { batches, start = append(batches, core.List(items[start:])), len(items) }
	h := forEachTimed(t, source, func(item core.Value, at time.Duration) *core.Halt {
		if len(items) > start && at-last >= idle {
			flush()
		}
		last = at
		h := items.Add(t, item)
		if len(items)-start == size {
			flush()
		}
		return h
	})
	if drop := options.Lookup("drop_partial"); len(items) > start && (!drop.Is(core.KindBool) || !drop.Bool()) {
		flush()
	}
	return core.UniformList(batches...), h
}

// Window is `window`. The step may be Unset.
func Window(t core.Thread, source core.Value, n float64, step core.Value) (core.Value, *core.Halt) {
	size, ok := core.WholeCount(n, 1)
	if !ok {
		return core.Value{}, core.Fail(core.CodeInvalidInput, "window needs a whole number of 1 or more, not %v", n)
	}
	stride := size
	if !step.Is(core.KindUnset) {
		if step.Is(core.KindNumber) {
			stride, ok = core.WholeCount(step.Number(), 1)
		}
		if !ok || !step.Is(core.KindNumber) {
			return core.Value{}, core.Fail(core.CodeInvalidInput, "window's step must be a whole number of 1 or more")
		}
	}
	items, h := core.Collect(t, source)
	if h != nil {
		return core.Value{}, h
	}
	if h := core.ChargeBytes(t, len(items)/stride*core.ValueSize); h != nil {
		return core.Value{}, h
	}
	windows := make([]core.Value, 0, len(items)/stride+1)
	for start := 0; start < len(items); start += stride {
		windows = append(windows, core.List(items[start:min(start+size, len(items))]))
	}
	return core.UniformList(windows...), nil
}

// StartWhen is `start_when`.
func StartWhen(t core.Thread, source, predicate core.Value) (core.Value, *core.Halt) {
	var items core.GrowingList
	h := core.ForEachWhile(t, source, func(item core.Value) (bool, *core.Halt) {
		if len(items) == 0 {
			if holds, h := holdsFor(t, "start_when", predicate, item); !holds {
				return true, h
			}
		}
		return true, items.Add(t, item)
	})
	return core.List(items), h
}

// StopWhen is `stop_when`. It reads no further than the match, so it bounds an endless source.
func StopWhen(t core.Thread, source, predicate core.Value) (core.Value, *core.Halt) {
	var items core.GrowingList
	h := core.ForEachWhile(t, source, func(item core.Value) (bool, *core.Halt) {
		holds, h := holdsFor(t, "stop_when", predicate, item)
		if h != nil {
			return false, h
		}
		return !holds, items.Add(t, item)
	})
	return core.List(items), h
}

func holdsFor(t core.Thread, operator string, predicate, item core.Value) (bool, *core.Halt) {
	verdict, h := core.CallOnItem(t, predicate, item)
	if h == nil && !verdict.Is(core.KindBool) {
		h = core.WrongKind(core.CodeTypeMismatch, "the predicate of "+operator+" must give a bool", verdict)
	}
	return h == nil && verdict.Bool(), h
}
