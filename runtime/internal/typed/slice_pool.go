package typed

import (
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Pool has the storage that one statement of a loop has made lists in, so that a later step can use it again. Two
// arrays serve a loop that makes each list from the one before. The zero value is empty.
type Pool[T any] struct{ arrays [2][]T }

// Reuse returns an empty slice with at least that capacity. InUse has every list that is still needed and may lie in
// an array of the pool.
func Reuse[T any](pool *Pool[T], capacity int, inUse ...[]T) []T {
	for i, array := range pool.arrays {
		if slices.ContainsFunc(inUse, func(list []T) bool { return core.LiesIn(list, array) }) {
			continue
		}
		if cap(array) < capacity {
			pool.arrays[i] = make([]T, 0, capacity)
		}
		return pool.arrays[i]
	}
	return make([]T, 0, capacity)
}

// ReserveIn is Reserve, with the storage from a pool.
func ReserveIn[T any](t core.Thread, items []T, more int, pool *Pool[T], inUse ...[]T) []T {
	if len(items) >= more || len(items)+more > mostItems(t) {
		return items
	}
	core.ChargeBytes(t, (len(items)+more)*core.ValueSize)
	return append(Reuse(pool, len(items)+more+1, inUse...), items...)
}
