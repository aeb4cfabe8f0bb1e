package idiomatic

func runStack(round int) int {
	const size = 2000 * scale
	stack := []int{1, 2}
	for i := range size {
		op, n := (i*7+round)%5, len(stack)
		switch {
		case op < 3 || n < 3:
			stack = append(stack, i%97)
		case op == 3:
			stack = append(stack[:n-2], (stack[n-1]+stack[n-2])%1009)
		default:
			stack = append(stack[:n-2], stack[n-1]*stack[n-2]%1009)
		}
	}
	return total(stack)
}
