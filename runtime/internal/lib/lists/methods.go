package lists

import (
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// At is `.at` of a list.
func At(list core.Value, i float64) (core.Value, *core.Halt) {
	if !core.HasItem(list, i) {
		return core.Value{}, core.OutOfRange(list, i)
	}
	return core.ItemAt(list, i), nil
}

var emptyList = core.Reusable(core.Fail(core.CodeType, "an empty list has no first or last element"))

// Head is `.head` of a list, its first item.
func Head(list core.Value) (core.Value, *core.Halt) {
	if core.SizeOf(list) == 0 {
		return core.Value{}, emptyList
	}
	return list.Item(0), nil
}

// Tail is `.tail` of a list, which in rill is its last item.
func Tail(list core.Value) (core.Value, *core.Halt) {
	if core.SizeOf(list) == 0 {
		return core.Value{}, emptyList
	}
	return list.Item(core.SizeOf(list) - 1), nil
}

// Reverse is `.reverse`.
func Reverse(t core.Thread, list core.Value) (core.Value, *core.Halt) {
	return core.StrideList(t, list, core.SizeOf(list)-1, core.SizeOf(list), -1)
}

// Has is `.has`, which tells whether an item equals wanted. A short list of numbers or strings is searched
// without a Walk.
func Has(t core.Thread, list, wanted core.Value) (bool, *core.Halt) {
	if items := list.Items(); core.IsUniform(list) && 0 < len(items) && len(items) <= core.PollStride && items[0].Kind() == wanted.Kind() {
		switch {
		case wanted.IsNumber() && !core.IsLargeNumber(wanted):
			return slices.ContainsFunc(items, func(item core.Value) bool { return item.IsNumber() && item.Float() == wanted.Float() }), nil
		case wanted.Is(core.KindString) && core.SizeOf(wanted) < 64:
			return hasText(items, wanted.Text()), nil
		}
	}
	w := core.Walk{Thread: t}
	found := w.Has(list.Items(), wanted)
	return found, w.Halt
}

func hasText(items []core.Value, wanted string) bool {
	for _, item := range items {
		// Strings of one length that a script tells apart, such as names with numbers, mostly differ at their ends.
		if text := item.Text(); len(text) == len(wanted) && (text == "" || text[len(text)-1] == wanted[len(text)-1] && text == wanted) {
			return true
		}
	}
	return false
}

// LongSearch is the length from which a list that never changes may get a set of its items.
const LongSearch = 64

// HasShared is `.has` for a list that never changes, which gets a set if it is searched often.
func HasShared(t core.Thread, list, wanted core.Value) (bool, *core.Halt) {
	if items := list.Items(); len(items) >= LongSearch && wanted.In(1<<core.KindNumber|1<<core.KindString) {
		if set := core.SetOf(t, &items[0], len(items), func(i int) core.Value { return items[i] }); set != nil {
			return set.Includes(wanted), nil
		}
	}
	return Has(t, list, wanted)
}

// HasAny is `.has_any`.
func HasAny(t core.Thread, list, candidates core.Value) (bool, *core.Halt) {
	return anyCandidate(t, list, candidates, true)
}

// HasAll is `.has_all`.
func HasAll(t core.Thread, list, candidates core.Value) (bool, *core.Halt) {
	lacks, h := anyCandidate(t, list, candidates, false)
	return !lacks, h
}

// anyCandidate tells whether some candidate is in the list, or if present is false, whether some is missing
// from it. For many candidates it first puts a list of scalars in a hash table, so that the search is not
// quadratic.
func anyCandidate(t core.Thread, list, candidates core.Value, present bool) (bool, *core.Halt) {
	const fewCandidates = 16
	var set *core.KeyCounts
	if core.SizeOf(candidates) > fewCandidates && !slices.ContainsFunc(list.Items(), func(v core.Value) bool { return !v.In(core.AnyScalar) }) {
		set = new(core.KeyCounts)
		for i, item := range list.Items() {
			if h := core.PollAt(t, i); h != nil {
				return false, h
			}
			set.Include(item)
		}
	}
	for _, candidate := range candidates.Items() {
		found, h := false, t.Poll()
		switch {
		case h != nil:
		case set != nil && candidate.In(core.AnyScalar) && !core.IsLargeNumber(candidate):
			found = set.Includes(candidate)
		default:
			found, h = Has(t, list, candidate)
		}
		if h != nil || found == present {
			return true, h
		}
	}
	return false, nil
}

// Keys is `.keys`.
func Keys(dict core.Value) core.Value {
	keys, _ := dict.Entries()
	return core.List(keys)
}

// Values is `.values`.
func Values(dict core.Value) core.Value { return core.List(core.Contents(dict)) }

// Pairs is `.entries`. It returns a list of the key and the value for each entry.
func Pairs(dict core.Value) core.Value {
	keys, values := dict.Entries()
	pairs, items := make([]core.Value, len(keys)), make([]core.Value, 2*len(keys))
	for i, key := range keys {
		items[2*i], items[2*i+1] = key, values[i]
		pairs[i] = core.List(items[2*i : 2*i+2])
	}
	return core.UniformList(pairs...)
}

// Size is `.len` of a string or a collection, where the compiler does not know which.
func Size(v core.Value) float64 {
	if v.Is(core.KindString) {
		return core.TextLength(v)
	}
	return v.Count()
}

// NoEnds is the halt of `.head` or `.tail` of an empty list.
func NoEnds() *core.Halt { return emptyList }
