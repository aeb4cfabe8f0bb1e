package typed

import (
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

// Whole converts a number to an index. One that is not whole becomes an index that no list has.
func Whole(index float64) core.Int {
	if float64(core.Int(index)) != index {
		return math.MaxInt64
	}
	return core.Int(index)
}

// Position adds the length of a list to a negative index, without a branch. The result may still be outside the list.
func Position(index core.Int, length int) core.Int { return index + index>>63&core.Int(length) }

// ItemOrZero returns the item at a position, or the zero value if the list has none there.
func ItemOrZero[T any](items []T, position core.Int) (item T) {
	if uint64(position) < uint64(len(items)) {
		item = items[position]
	}
	return item
}

// Reverse is `.reverse`, for a shared list.
func Reverse[T any](t core.Thread, items []T) ([]T, *core.Halt) {
	if h := core.ChargeBytes(t, len(items)*core.ValueSize); h != nil {
		return nil, h
	}
	reversed := core.MakeSlice[T](t, len(items), len(items))
	for i, item := range items {
		reversed[len(items)-1-i] = item
	}
	return reversed, nil
}

// SortByKeys sorts a shared list by a list of as many keys. Items of equal keys keep their order.
func SortByKeys[T any](t core.Thread, items []T, keys core.Value) ([]T, *core.Halt) {
	order, h := lists.SortOrder(t, keys)
	if h != nil {
		return nil, h
	}
	sorted := core.MakeSlice[T](t, len(items), len(items))
	for i := range sorted {
		sorted[i] = items[order.Index(i)]
	}
	return sorted, nil
}

// SortInts is `sort` for whole numbers. Their order is that of the Ints.
func SortInts(t core.Thread, items []core.Int) ([]core.Int, *core.Halt) { return sortNumbers(t, items) }

// SortFloats is `sort` for other numbers.
func SortFloats(t core.Thread, items []float64) ([]float64, *core.Halt) { return sortNumbers(t, items) }

// sortNumbers needs no stable sort, since equal numbers cannot be told apart. The sort of package slices cannot be
// interrupted, so it gets only runs of a bounded length, which are then merged.
func sortNumbers[N core.Int | float64](t core.Thread, items []N) ([]N, *core.Halt) {
	const longestRun = 1 << 18
	if h := core.ChargeBytes(t, len(items)*core.ValueSize); h != nil {
		return nil, h
	}
	sorted := Share(slices.Clone(items))
	var sort func(part []N) *core.Halt
	sort = func(part []N) *core.Halt {
		if len(part) <= longestRun {
			slices.Sort(part)
			return nil
		}
		left, right := part[:len(part)/2], part[len(part)/2:]
		for _, half := range [][]N{left, right} {
			if h := t.Poll(); h != nil {
				return h
			}
			if h := sort(half); h != nil {
				return h
			}
		}
		merge(part, slices.Clone(left), right)
		return nil
	}
	return sorted, sort(sorted)
}

// merge fills out from two sorted runs, of which right is already at its end.
func merge[N core.Int | float64](out, left, right []N) {
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && right[0] < left[0] {
			out[i], right = right[0], right[1:]
		} else {
			out[i], left = left[0], left[1:]
		}
	}
}

// Has is `.has`, for items that Go's == compares as rill does.
func Has[T comparable](items []T, wanted T) bool {
	for _, item := range items {
		if item == wanted {
			return true
		}
	}
	return false
}

// HasFunc is `.has`, for items that a function compares.
func HasFunc[T any](items []T, wanted T, equal func(T, T) bool) bool {
	for _, item := range items {
		if equal(item, wanted) {
			return true
		}
	}
	return false
}

// HasInt is `.has` for a shared list of whole numbers, which gets a set if it is searched often.
func HasInt(t core.Thread, items []core.Int, wanted core.Int) bool {
	// The set needs only to tell the Ints apart, which their float64s do up to 2⁵³.
	if len(items) >= lists.LongSearch && -core.MaxExact < wanted && wanted < core.MaxExact {
		if set := core.SetOf(t, &items[0], len(items), func(i int) core.Value { return core.Number(float64(items[i])) }); set != nil {
			return set.Includes(core.Number(float64(wanted)))
		}
	}
	return Has(items, wanted)
}

// HasFloat is `.has` for a shared list of other numbers, which gets a set if it is searched often.
func HasFloat(t core.Thread, items []float64, wanted float64) bool {
	if len(items) >= lists.LongSearch {
		if set := core.SetOf(t, &items[0], len(items), func(i int) core.Value { return core.Number(items[i]) }); set != nil {
			return set.Includes(core.Number(wanted))
		}
	}
	return Has(items, wanted)
}

// Equal is `==`, for items that a function compares.
func Equal[T any](a, b []T, equal func(T, T) bool) bool {
	if len(a) != len(b) {
		return false
	}
	if len(a) == 0 || &a[0] == &b[0] {
		return true
	}
	for i := range a {
		if !equal(a[i], b[i]) {
			return false
		}
	}
	return true
}
