package typed

import "github.com/rillc/rillc/runtime/internal/core"

// leastCapacity is that of the shortest list that grows, without its free cell.
const leastCapacity = 7

func mostItems(t core.Thread) int { return int(uint(core.MaxSizeOf(t)) / uint(core.ValueSize)) }

func copied[T any](t core.Thread, items []T, capacity int) []T {
	return append(core.MakeSlice[T](t, 0, capacity), items...)
}

// capacityFor returns the capacity for a list that grows from have items to need, with the one cell that an owned
// slice keeps free. It charges for that capacity.
func capacityFor(t core.Thread, have, need int) int {
	capacity := min(max(core.GrownCapacity(have, need), leastCapacity), mostItems(t))
	core.ChargeBytes(t, capacity*core.ValueSize)
	return max(capacity, need) + 1
}

// extend returns a list with more cells at its end, for the caller to fill. It takes amortised constant time for
// each. If the list is shared and mayOwn is not set, the result is shared too.
func extend[T any](t core.Thread, items []T, more int, mayOwn bool) ([]T, *core.Halt) {
	have, need := len(items), len(items)+more
	if need > mostItems(t) {
		return nil, core.TooLarge(t)
	}
	if need < cap(items) || more == 0 {
		return items[:need], nil
	}
	if h := pollBeforeCopy(t, have); h != nil {
		return nil, h
	}
	switch isShared := have == cap(items); {
	case isShared && have >= core.LongList && more <= have:
		if longer := core.ClaimAfter(t, items, more); longer != nil {
			return longer, nil
		}
		// A list that is shared again after each append would lose an owner's capacity each time. So where that has
		// happened once, the copy stays shared, and its spare cells go in the ledger.
		storage := make([]T, capacityFor(t, have, need))
		copy(storage, items)
		if !mayOwn || core.WasOwned(t, items) {
			return core.LeaveSpare(t, storage[:len(storage)-1], 0, need), nil
		}
		core.NoteOwned(t, storage)
		return storage[:need], nil
	case !mayOwn:
		core.ChargeBytes(t, need*core.ValueSize)
		longer := core.MakeSlice[T](t, need, need)
		copy(longer, items)
		return longer, nil
	}
	return copied(t, items, capacityFor(t, have, need))[:need], nil
}

// Append is `list[...items, item]`. An owned list is used up. The result may be owned if mayOwn is set, which it
// has to be for an owned list.
func Append[T any](t core.Thread, items []T, item T, mayOwn bool) ([]T, *core.Halt) {
	// Most lists that are gathered are short, so that their first append is much of their cost.
	if cap(items) == 0 && mayOwn && core.UnmeteredItems(t) >= leastCapacity {
		first := core.MakeSlice[T](t, 1, leastCapacity+1)
		first[0] = item
		return first, nil
	}
	longer, h := extend(t, items, 1, mayOwn)
	if h == nil {
		longer[len(items)] = item
	}
	return longer, h
}

// Concat is `list[...items, ...more]`, where more is shared. It treats items as Append does.
func Concat[T any](t core.Thread, items, more []T, mayOwn bool) ([]T, *core.Halt) {
	if need := len(items) + len(more); need < cap(items) && need <= mostItems(t) {
		if len(more) == 0 {
			return items, nil
		}
		return append(items, more...), nil
	}
	if len(items) == cap(items) && core.IsPrepend(len(items), len(more)) && len(items)+len(more) <= mostItems(t) {
		return core.Prepend(t, items, more), nil
	}
	longer, h := extend(t, items, len(more), mayOwn)
	if h == nil {
		copy(longer[len(items):], more)
	}
	return longer, h
}

// Prepend is `list[item, ...items]`, for a shared list. The result is shared.
func Prepend[T any](t core.Thread, item T, items []T) ([]T, *core.Halt) {
	switch {
	case len(items) >= mostItems(t):
		return nil, core.TooLarge(t)
	case len(items) >= core.LongList:
		return core.Prepend(t, []T{item}, items), nil
	}
	core.ChargeBytes(t, (len(items)+1)*core.ValueSize)
	longer := core.MakeSlice[T](t, len(items)+1, len(items)+1)
	longer[0] = item
	copy(longer[1:], items)
	return longer, nil
}

// Reserve returns an owned copy of a list with capacity for more items. It returns the list itself if that already
// has as many items as are to come, or would become too large.
func Reserve[T any](t core.Thread, items []T, more int) []T {
	if len(items) >= more || len(items)+more > mostItems(t) {
		return items
	}
	core.ChargeBytes(t, (len(items)+more)*core.ValueSize)
	return copied(t, items, len(items)+more+1)
}

// Reserved returns the capacity with which a collection operator starts its results, when it expects at most that
// many. A run that counts what it allocates starts with none, so that Grow sees all of it.
func Reserved(t core.Thread, expected core.Int) int {
	return int(min(expected, core.UnmeteredItems(t)))
}

// ReservedForRange is Reserved for a range from 0 to count, which may be far longer than any list. IsSure tells that
// each of its numbers will have a result.
func ReservedForRange(t core.Thread, count core.Int, isSure bool) int {
	if uint64(count) <= core.MaxHint {
		return Reserved(t, count)
	}
	return reservedForLongRange(t, count, isSure)
}

func reservedForLongRange(t core.Thread, count core.Int, isSure bool) int {
	if !isSure {
		count = min(count, core.MaxHint)
	}
	capacity := Reserved(t, min(max(count, 0), core.Int(t.MaxIterations())))
	if core.ChargeBytes(t, capacity*core.ValueSize/2) != nil {
		return 0
	}
	return capacity
}

// Grow returns the results of a collection operator with capacity for another, when they have none left. Unlike
// an owned list, they may fill all of it.
func Grow[T any](t core.Thread, results []T) ([]T, *core.Halt) {
	capacity, h := grownResults(t, len(results))
	if h != nil {
		return nil, h
	}
	return copied(t, results, capacity), nil
}

func grownResults(t core.Thread, have int) (capacity int, _ *core.Halt) {
	if have >= mostItems(t) {
		return 0, core.TooLarge(t)
	}
	capacity = max(core.GrownCapacity(have, have+1), 8)
	if core.IsMetered(t, 1) {
		capacity = have + have/8 + 1
	}
	capacity = min(capacity, mostItems(t))
	return capacity, core.ChargeBytes(t, (capacity-have)*core.ValueSize)
}

// Trim copies results that use less than about a quarter of their capacity, as after a filter that kept few, so
// that the rest can be freed.
func Trim[T any](results []T) []T {
	const negligible = 64
	if len(results) < cap(results)/4-negligible {
		return append(make([]T, 0, len(results)), results...)
	}
	return results
}

// FitsBuffer tells whether a list of that length can be made one longer in a buffer.
func FitsBuffer(t core.Thread, length int) bool { return length < min(core.BriefList, mostItems(t)) }

// AppendIn is Append for a shared list that fits the buffer, and whose result is dead before the buffer is used again.
// The buffer may thus be on the stack.
func AppendIn[T any](buffer *[core.BriefList]T, items []T, item T) []T {
	for i, earlier := range items { //nolint:staticcheck // For so few items, a loop is quicker than a call of copy.
		buffer[i] = earlier
	}
	buffer[len(items)] = item
	return buffer[: len(items)+1 : len(items)+1]
}

// AppendBriefly takes the place of AppendIn for a list that does not fit the buffer.
func AppendBriefly[T any](t core.Thread, items []T, item T) ([]T, *core.Halt) {
	// Of the branches of a search only the first can claim spare cells, and to enter a copy in the ledger takes as long as
	// to copy this many items.
	const worthClaiming = 256
	if len(items) >= min(worthClaiming, mostItems(t)) {
		return Append(t, core.NotInBuffer(items, core.BriefList), item, false)
	}
	core.ChargeBytes(t, (len(items)+1)*core.ValueSize)
	return append(copied(t, items, len(items)+1), item), nil
}

// pollBeforeCopy polls if a copy is long. The compiler takes an append or a put for quick, and may leave the polls
// out of a loop of them, but either may have to copy a shared collection.
func pollBeforeCopy(t core.Thread, length int) *core.Halt {
	const longCopy = 256
	if length < longCopy {
		return nil
	}
	return t.Poll()
}
