package typed

import "github.com/rillc/rillc/runtime/internal/core"

// Unless its comment says otherwise, a function here takes a list that the caller will not use again. It changes
// that in place if it is owned, and its result may be owned.

// Own returns an owned copy of a shared list.
func Own[T any](t core.Thread, items []T) []T {
	core.ChargeBytes(t, len(items)*core.ValueSize)
	return copied(t, items, len(items)+1)
}

// Share returns a list as a shared one. The list must not own its items.
func Share[T any](items []T) []T { return items[:len(items):len(items)] }

// ShareEach returns a list as a shared one, and shares its items, in place.
func ShareEach[T any](items []T, share func(T) T) []T {
	if len(items) < cap(items) {
		for i := range items {
			items[i] = share(items[i])
		}
	}
	return Share(items)
}

// Same tells whether two lists are both the same owned one.
func Same[T any](a, b []T) bool {
	return len(a) == len(b) && len(a) < cap(a) && len(b) < cap(b) && &a[:1][0] == &b[:1][0]
}

// Detach returns a list that no update of the given one can change. That one is another's if it is owned, and
// stays in use. Share is the function that shares it.
func Detach[T any](items []T, share func([]T) []T) []T {
	if len(items) == cap(items) {
		return items
	}
	return append(make([]T, 0, len(items)+1), share(items)...)
}

// First returns the first count items of a list, which are owned if it is.
func First[T any](items []T, count int) []T {
	if len(items) == cap(items) {
		return items[:count:count]
	}
	return items[:count]
}

// Bound turns a bound of a slice into an offset from 0 to length. A negative one counts from the end.
func Bound(bound core.Int, length int) int {
	size := core.Int(length)
	return int(min(max(bound+bound>>63&size, 0), size))
}

// BoundOf is Bound for any number, which it rounds up. It returns absent for Unset.
func BoundOf(bound core.Value, absent, length int) int {
	return core.ForwardBound(bound, absent, length)
}

// Splice is `list[...slice<:to>, inserted..., ...slice<from:>]`, and returns an owned list. The caller has made
// sure that the result is not too large. Share is the function that shares the list.
func Splice[T any](t core.Thread, items []T, to, from core.Int, share func([]T) []T, inserted ...T) []T {
	front, back := Bound(to, len(items)), Bound(from, len(items))
	// Items that end up in the list twice have two references.
	if back < front {
		items = share(items)
	}
	rest, need := items[back:], front+len(inserted)+len(items)-back
	if len(items) == cap(items) || need >= cap(items) {
		capacity := need + 1
		if need > len(items) {
			capacity = capacityFor(t, len(items), need)
		} else {
			core.ChargeBytes(t, need*core.ValueSize)
		}
		items = copied(t, items[:front], capacity)
	} else if need == len(items) {
		rest = nil
	}
	items = items[:need]
	copy(items[front+len(inserted):], rest)
	for i, item := range inserted {
		items[front+i] = item
	}
	return items
}

// IsNearLimit tells whether a splice of a list of that length could pass the limit on size. It can at most double the
// list and add an item.
func IsNearLimit(t core.Thread, length int) bool { return length >= mostItems(t)/2 }

// Remove is `remove` for a list. It halts if the index is no position in it.
func Remove[T any](t core.Thread, items []T, index float64) ([]T, *core.Halt) {
	at := Position(Whole(index), len(items))
	switch {
	case uint64(at) >= uint64(len(items)):
		return nil, core.NoPosition(core.ListOfLength(len(items)), core.Number(index))
	case at == 0:
		return items[1:], nil
	case at == core.Int(len(items)-1):
		return First(items, int(at)), nil
	}
	return Splice(t, items, at, at+1, nil), nil
}
