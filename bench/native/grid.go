package native

// runGrid fills a grid, and combines each cell with its neighbours.
func runGrid(round float64) float64 {
	grid := make([][]float64, 50)
	for y := range grid {
		grid[y] = make([]float64, 50)
		for x := range grid[y] {
			grid[y][x] = mod(float64(x*7+y*13)+round, 10)
		}
	}
	total := 0.0
	for y := 1; y < 49; y++ {
		for x := 1; x < 49; x++ {
			total += grid[y-1][x] + grid[y+1][x] + grid[y][x-1]*grid[y][x+1]
		}
	}
	return total
}
