package lists

import (
	"math"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Batch is `batch`. It returns the items in lists of n. The option idle_flush also ends a batch at a pause of
// that length, and drop_partial drops a last batch that is short. Options that are not a dict are ignored.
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

// Window is `window`. It returns lists of up to n items that start step items apart, and share their storage.
// The step may be Unset, for n.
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
