package idiomatic

func runMatrix(round int) int {
	const size = 30 * scale
	sum := 0
	for _, row := range multiply(newMatrix(size, 30, round), newMatrix(30, 30, round+5)) {
		sum += digest(row)
	}
	return sum
}

func newMatrix(rows, columns, seed int) [][]int {
	matrix := newGrid(rows, columns)
	for i, row := range matrix {
		for j := range row {
			row[j] = (i*7 + j*13 + seed) % 19
		}
	}
	return matrix
}

func multiply(a, b [][]int) [][]int {
	product := newGrid(len(a), len(b[0]))
	for i, row := range a {
		for j := range product[i] {
			sum := 0
			for k, x := range row {
				sum += x * b[k][j]
			}
			product[i][j] = sum
		}
	}
	return product
}
