package idiomatic

func runMergeSort(round int) int {
	const size = 1000 * scale
	items := make([]int, size)
	for i := range items {
		items[i] = scattered(i, round)
	}
	mergeSort(items, make([]int, size))
	return digest(items)
}

func mergeSort(items, scratch []int) {
	if len(items) <= 1 {
		return
	}
	left, right := items[:len(items)/2], items[len(items)/2:]
	mergeSort(left, scratch)
	mergeSort(right, scratch)
	out, i, j := scratch[:0], 0, 0
	for i < len(left) && j < len(right) {
		if left[i] <= right[j] {
			out = append(out, left[i])
			i++
		} else {
			out = append(out, right[j])
			j++
		}
	}
	// What remains of the right half is in its place already.
	copy(items, append(out, left[i:]...))
}
