package idiomatic

func runQueens(round int) int { return solve(make([]int, 0, 8), 6+round%2) }

func safe(placed []int, column int) bool {
	for i, c := range placed {
		if gap, rows := c-column, len(placed)-i; gap == 0 || gap == rows || gap == -rows {
			return false
		}
	}
	return true
}

func solve(placed []int, size int) int {
	if len(placed) == size {
		return 1
	}
	ways := 0
	for column := range size {
		if safe(placed, column) {
			ways += solve(append(placed, column), size)
		}
	}
	return ways
}
