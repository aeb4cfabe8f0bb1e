package idiomatic

const taskCount = 500 * scale

var taskNames = numbered("t", taskCount)

func runTopoSort(round int) int {
	graph := map[string][]string{}
	for i, task := range taskNames {
		var targets []string
		for _, target := range [...]int{i + 1 + (i+round)%7, i + 9 + i%11, i*2 + 20} {
			if target < taskCount {
				targets = append(targets, taskNames[target])
			}
		}
		graph[task] = targets
	}
	sum := 0
	for _, task := range inOrder(graph) {
		sum = (sum*3 + int(task[len(task)-1]-'0')) % modulus
	}
	return sum
}

func inOrder(graph map[string][]string) []string {
	waiting := map[string]int{}
	for _, targets := range graph {
		for _, target := range targets {
			waiting[target]++
		}
	}
	var order []string
	for _, task := range taskNames {
		if waiting[task] == 0 {
			order = append(order, task)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, target := range graph[order[next]] {
			if waiting[target]--; waiting[target] == 0 {
				order = append(order, target)
			}
		}
	}
	return order
}
