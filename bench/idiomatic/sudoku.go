package idiomatic

type sudoku struct {
	grid   [9][9]int
	placed int
}

func runSudoku(round int) int {
	const size = 4 * scale
	sum := 0
	for i := range size {
		puzzle := newSudoku(round + i)
		puzzle.solve(0)
		digits := 0
		for cell := range 81 {
			digits = (digits*3 + puzzle.grid[cell/9][cell%9]) % modulus
		}
		sum += puzzle.placed + digits
	}
	return sum
}

func newSudoku(seed int) *sudoku {
	var s sudoku
	for row := range 9 {
		for column := range 9 {
			cell := row*9 + column
			if (cell*cell*31+seed%50*cell)%101 >= 52 {
				s.grid[row][column] = (row*3+row/3+column+seed)%9 + 1
			}
		}
	}
	return &s
}

func (s *sudoku) allowed(row, column, digit int) bool {
	top, left := row-row%3, column-column%3
	for i := range 9 {
		if s.grid[row][i] == digit || s.grid[i][column] == digit || s.grid[top+i/3][left+i%3] == digit {
			return false
		}
	}
	return true
}

func (s *sudoku) solve(cell int) bool {
	if cell == 81 {
		return true
	}
	row, column := cell/9, cell%9
	if s.grid[row][column] != 0 {
		return s.solve(cell + 1)
	}
	for digit := 1; digit <= 9; digit++ {
		if !s.allowed(row, column, digit) {
			continue
		}
		s.grid[row][column] = digit
		s.placed++
		if s.solve(cell + 1) {
			return true
		}
		s.grid[row][column] = 0
	}
	return false
}
