package idiomatic

type instruction struct {
	op    string
	value int
	name  string
}

var sumOfSquares = []instruction{
	{"load", 0, "n"}, {"load", 0, "n"}, {op: "mul"}, {"load", 0, "sum"}, {op: "add"}, {"store", 0, "sum"},
	{"load", 0, "n"}, {op: "push", value: -1}, {op: "add"}, {"store", 0, "n"},
	{"load", 0, "n"}, {op: "jump_if"},
}

func runBytecode(round int) int {
	const size = 200 * scale
	vars := map[string]int{"n": size + round%10, "sum": 0}
	var stack []int
	for pc := 0; pc < len(sumOfSquares); {
		code, top := &sumOfSquares[pc], len(stack)-1
		pc++
		switch code.op {
		case "push":
			stack = append(stack, code.value)
		case "load":
			stack = append(stack, vars[code.name])
		case "store":
			vars[code.name], stack = stack[top], stack[:top]
		case "add":
			stack[top-1] += stack[top]
			stack = stack[:top]
		case "mul":
			stack[top-1] *= stack[top]
			stack = stack[:top]
		case "jump_if":
			if stack[top] != 0 {
				pc = code.value
			}
			stack = stack[:top]
		}
	}
	return vars["sum"]
}
