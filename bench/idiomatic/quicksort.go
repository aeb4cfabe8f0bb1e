package idiomatic

func runQuicksort(round int) int {
	const size = 800 * scale
	items := make([]int, size)
	for i := range items {
		items[i] = scattered(i, round)
	}
	quicksort(items)
	return digest(items)
}

func quicksort(items []int) {
	if len(items) < 2 {
		return
	}
	split := partition(items)
	quicksort(items[:split])
	quicksort(items[split+1:])
}

func partition(items []int) int {
	last := len(items) - 1
	pivot := items[last/2]
	items[last/2], items[last] = items[last], pivot
	split := 0
	for i := range last {
		if items[i] < pivot {
			items[i], items[split] = items[split], items[i]
			split++
		}
	}
	items[split], items[last] = items[last], items[split]
	return split
}
