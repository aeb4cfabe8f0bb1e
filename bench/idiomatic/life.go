package idiomatic

const boardHeight, boardWidth = 16 * scale, 16

func runLife(round int) int {
	board, next := newGrid(boardHeight, boardWidth), newGrid(boardHeight, boardWidth)
	for y, row := range board {
		for x := range row {
			if scattered(y*boardWidth+x, round)%3 == 0 {
				row[x] = 1
			}
		}
	}
	for range 5 {
		for y, row := range next {
			for x := range row {
				row[x] = 0
				if around := neighbours(board, y, x); around == 3 || around == 2 && board[y][x] == 1 {
					row[x] = 1
				}
			}
		}
		board, next = next, board
	}
	sum := 0
	for _, row := range board {
		sum += digest(row)
	}
	return sum
}

func neighbours(board [][]int, y, x int) int {
	count := -board[y][x]
	for dy := -1; dy <= 1; dy++ {
		row := board[(y+dy+boardHeight)%boardHeight]
		for dx := -1; dx <= 1; dx++ {
			count += row[(x+dx+boardWidth)%boardWidth]
		}
	}
	return count
}
