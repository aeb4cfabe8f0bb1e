package lists

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// LazyMap is `lazy::map`. It returns a stream that calls body on each item only when its consumer is ready
// for the result.
func LazyMap(source, body core.Value) core.Value {
	return core.Stage(source, func(t core.Thread, out *core.Sink) *core.Halt {
		return core.ForEach(t, source, func(item core.Value) *core.Halt {
			result, h := core.CallOnItem(t, body, item)
			if h != nil {
				return h
			}
			return out.Yield(t, result)
		})
	})
}

// LazyFilter is `lazy::filter`. It returns a stream of the items for which test gives true.
func LazyFilter(source, test core.Value) core.Value {
	return core.Stage(source, func(t core.Thread, out *core.Sink) *core.Halt {
		return core.ForEach(t, source, func(item core.Value) *core.Halt {
			switch verdict, h := core.CallOnItem(t, test, item); {
			case h != nil:
				return h
			case !verdict.Is(core.KindBool):
				return core.WrongKind(core.CodeInvalidInput, "the result of lazy::filter's test must be bool", verdict)
			case verdict.Bool():
				return out.Yield(t, item)
			}
			return nil
		})
	})
}

// LazyFlatten is `lazy::flatten`. It returns a stream of the items of each item of source.
func LazyFlatten(source core.Value) core.Value {
	return core.Stage(source, func(t core.Thread, out *core.Sink) *core.Halt {
		yield := func(item core.Value) *core.Halt { return out.Yield(t, item) }
		return core.ForEach(t, source, func(part core.Value) *core.Halt { return forEachInPart(t, "lazy::flatten", part, yield) })
	})
}

// LazyBatch is `lazy::batch`. It returns a stream of lists of n items, of which the last may be shorter.
func LazyBatch(source core.Value, n float64) (core.Value, *core.Halt) {
	size, ok := core.WholeCount(n, 1)
	if !ok {
		return core.Value{}, core.Fail(core.CodeInvalidInput, "lazy::batch needs a whole number of 1 or more, not %s", core.Number(n))
	}
	return core.Stage(source, func(t core.Thread, out *core.Sink) *core.Halt {
		var batch core.GrowingList
		h := core.ForEach(t, source, func(item core.Value) *core.Halt {
			if batch == nil {
				batch = make(core.GrowingList, 0, min(size, core.PollStride))
			}
			if h := batch.Add(t, item); h != nil || len(batch) < size {
				return h
			}
			full := core.List(batch)
			batch = nil
			return out.Yield(t, full)
		})
		if h != nil || batch == nil {
			return h
		}
		return out.Yield(t, core.List(batch))
	}), nil
}
