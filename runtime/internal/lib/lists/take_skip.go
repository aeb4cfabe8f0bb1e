package lists

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

var (
	badTakeCount = core.Reusable(core.Fail(core.CodeInvalidInput, "take needs a whole number of 0 or more"))
	badSkipCount = core.Reusable(core.Fail(core.CodeInvalidInput, "skip needs a whole number of 0 or more"))
)

// Take is `take`. It reads no more than n items, so it bounds an endless source.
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

// Skip is `skip`. The items that it skips do not count against the limit on steps.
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

// StartWhen is `start_when`. It returns the items from the first for which the predicate holds.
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

// StopWhen is `stop_when`. It returns the items up to and including the first for which the predicate holds.
// It reads no further, so it bounds an endless source.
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
