package idiomatic

import "slices"

func runInsertion(round int) int {
	const size = 1000 * scale
	var sorted []int
	for i := range size {
		score, at := scattered(i, round), 0
		for at < len(sorted) && sorted[at] <= score {
			at++
		}
		sorted = slices.Insert(sorted, at, score)
		sorted = sorted[:min(len(sorted), 100)]
	}
	return digest(sorted)
}
