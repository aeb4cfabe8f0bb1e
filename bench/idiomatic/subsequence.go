package idiomatic

func runSubsequence(round int) int {
	const size = 200 * scale
	a, b := strand(size, round), strand(150, round+7)
	above, row := make([]int, len(b)+1), make([]int, len(b)+1)
	for i := range len(a) {
		for j := range len(b) {
			if a[i] == b[j] {
				row[j+1] = above[j] + 1
			} else {
				row[j+1] = max(row[j], above[j+1])
			}
		}
		above, row = row, above
	}
	return total(above)
}

func strand(length, seed int) string {
	letters := make([]byte, length)
	for i := range letters {
		letters[i] = "acgt"[scattered(i, seed)%4]
	}
	return string(letters)
}
