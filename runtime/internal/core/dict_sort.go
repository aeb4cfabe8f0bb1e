package core

// RankedKey stands for a key while it is sorted. It has the key's prefix, and its place among the unsorted keys.
type RankedKey struct {
	prefix uint64
	At     int
}

// SortKeys returns the keys in canonical order. It is a merge sort of its own, because that compares the prefixes
// in line, and because slices.SortFunc would add 12 KB to every binary.
func SortKeys(keys []Value) []RankedKey {
	n := len(keys)
	order := make([]RankedKey, n+n/2)
	for i, key := range keys {
		order[i] = RankedKey{keyPrefix(key), i}
	}
	sortRanked(order[:n], order[n:], keys)
	return order[:n]
}

func (a RankedKey) before(b RankedKey, keys []Value) bool {
	return a.prefix < b.prefix || a.prefix == b.prefix && compareKeys(keys[a.At], keys[b.At]) < 0
}

// sortRanked needs scratch for half of the order.
func sortRanked(order, scratch []RankedKey, keys []Value) {
	const short = 12
	if len(order) <= short {
		for i := 1; i < len(order); i++ {
			key, at := order[i], i
			for ; at > 0 && key.prefix <= order[at-1].prefix && key.before(order[at-1], keys); at-- {
				order[at] = order[at-1]
			}
			order[at] = key
		}
		return
	}
	left, right := order[:len(order)/2], order[len(order)/2:]
	sortRanked(left, scratch, keys)
	sortRanked(right, scratch, keys)
	if !right[0].before(left[len(left)-1], keys) {
		return
	}
	left = scratch[:copy(scratch, left)]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && (right[0].prefix < left[0].prefix || right[0].prefix == left[0].prefix && right[0].before(left[0], keys)) {
			order[i], right = right[0], right[1:]
		} else {
			order[i], left = left[0], left[1:]
		}
	}
}
