package idiomatic

import "strconv"

// scattered stands in for the i-th of a series of random numbers.
func scattered(i, seed int) int { return (i*i*31 + seed*i) % 10007 }

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return names
}

func newGrid(rows, columns int) [][]int {
	grid := make([][]int, rows)
	for i := range grid {
		grid[i] = make([]int, columns)
	}
	return grid
}

func total(items []int) int {
	sum := 0
	for _, item := range items {
		sum += item
	}
	return sum
}

// digest is a sum that depends on the order of the items.
func digest(items []int) int {
	sum := 0
	for _, item := range items {
		sum = (sum*3 + item) % modulus
	}
	return sum
}
