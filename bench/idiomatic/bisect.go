package idiomatic

func runBisect(round int) int {
	const size = 1000 * scale
	sorted := make([]int, size)
	for i := range sorted {
		sorted[i] = i*3 + i%2
	}
	sum := 0
	for i := range size {
		sum += find(sorted, (i*7919+round)%(size*3)) + 1
	}
	return sum
}

func find(items []int, target int) int {
	for low, high := 0, len(items)-1; low <= high; {
		switch middle := (low + high) / 2; {
		case items[middle] == target:
			return middle
		case items[middle] < target:
			low = middle + 1
		default:
			high = middle - 1
		}
	}
	return -1
}
