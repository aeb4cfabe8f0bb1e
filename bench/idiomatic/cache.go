package idiomatic

import "slices"

var pageNames = numbered("page", 40)

func runCache(round int) int {
	const size, capacity = 2000 * scale, 16
	order, hits := make([]string, 0, capacity), 0
	for i := range size {
		key := pageNames[scattered(i, round)%40]
		if at := slices.Index(order, key); at >= 0 {
			order = slices.Delete(order, at, at+1)
			hits++
		} else if len(order) == capacity {
			order = slices.Delete(order, 0, 1)
		}
		order = append(order, key)
	}
	return hits
}
