package rt

import (
	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

// The library's functions and methods on lists and other sources.

type Tally = lists.Tally

func Batch(t Thread, source Value, n float64, options Value) (Value, *Halt) {
	return lists.Batch(t, source, n, options)
}

func Window(t Thread, source Value, n float64, step Value) (Value, *Halt) {
	return lists.Window(t, source, n, step)
}

func Identity(v Value) Value { return lists.Identity(v) }

func Chain(t Thread, v, transform Value) (Value, *Halt) { return lists.Chain(t, v, transform) }

func Enumerate(t Thread, source Value) (Value, *Halt) { return lists.Enumerate(t, source) }

func LazyMap(source, body Value) Value { return lists.LazyMap(source, body) }

func LazyFilter(source, test Value) Value { return lists.LazyFilter(source, test) }

func LazyFlatten(source Value) Value { return lists.LazyFlatten(source) }

func LazyBatch(source Value, n float64) (Value, *Halt) { return lists.LazyBatch(source, n) }

func At(list Value, i float64) (Value, *Halt) { return lists.At(list, i) }

func Head(list Value) (Value, *Halt) { return lists.Head(list) }

func Tail(list Value) (Value, *Halt) { return lists.Tail(list) }

func Reverse(t Thread, list Value) (Value, *Halt) { return lists.Reverse(t, list) }

func Has(t Thread, list, wanted Value) (bool, *Halt) { return lists.Has(t, list, wanted) }

func HasShared(t Thread, list, wanted Value) (bool, *Halt) { return lists.HasShared(t, list, wanted) }

func HasAny(t Thread, list, candidates Value) (bool, *Halt) { return lists.HasAny(t, list, candidates) }

func HasAll(t Thread, list, candidates Value) (bool, *Halt) { return lists.HasAll(t, list, candidates) }

func Keys(dict Value) Value { return lists.Keys(dict) }

func Values(dict Value) Value { return lists.Values(dict) }

func Pairs(dict Value) Value { return lists.Pairs(dict) }

func Size(v Value) float64 { return lists.Size(v) }

func NoEnds() *Halt { return lists.NoEnds() }

func Flatten(t Thread, source Value) (Value, *Halt) { return lists.Flatten(t, source) }

func Zip(t Thread, a, b Value) (Value, *Halt) { return lists.Zip(t, a, b) }

func ToDict(t Thread, source Value) (Value, *Halt) { return lists.ToDict(t, source) }

func Sort(t Thread, collection, key Value) (Value, *Halt) { return lists.Sort(t, collection, key) }

func SortDescending(t Thread, collection, key Value) (Value, *Halt) {
	return lists.SortDescending(t, collection, key)
}

func SortByKeys(t Thread, list, keys Value) (Value, *Halt) { return lists.SortByKeys(t, list, keys) }

func NoSortKey(key Value) *Halt { return lists.NoSortKey(key) }

func Precedes(t Thread, a, b Value) (bool, *Halt) { return lists.Precedes(t, a, b) }

func Take(t Thread, source Value, n float64) (Value, *Halt) { return lists.Take(t, source, n) }

func Skip(t Thread, source Value, n float64) (Value, *Halt) { return lists.Skip(t, source, n) }

func StartWhen(t Thread, source, predicate Value) (Value, *Halt) {
	return lists.StartWhen(t, source, predicate)
}

func StopWhen(t Thread, source, predicate Value) (Value, *Halt) {
	return lists.StopWhen(t, source, predicate)
}

func NewTally() *Tally { return lists.NewTally() }

func IndexKey(t Thread, tally *Tally, key Value) *Halt { return lists.IndexKey(t, tally, key) }

func Indexed(tally *Tally, items Value) Value { return lists.Indexed(tally, items) }

func MergeDeeply(t Thread, a, b Value) (Value, *Halt) { return lists.Merge(t, a, b) }

func Debounce(t Thread, source, duration Value) (Value, *Halt) {
	return lists.Debounce(t, source, duration)
}

func Throttle(t Thread, source, duration Value) (Value, *Halt) {
	return lists.Throttle(t, source, duration)
}

func Sample(t Thread, source, duration Value) (Value, *Halt) {
	return lists.Sample(t, source, duration)
}
