package idiomatic

const nodeCount = 1009 * scale

var nodeNames = numbered("n", nodeCount)

func runSearch(round int) int {
	queue, steps, sum := []int{1}, map[string]int{"n1": 1}, 0
	for len(queue) > 0 {
		node := queue[0]
		queue = queue[1:]
		depth := steps[nodeNames[node]]
		sum += depth
		for _, next := range [...]int{(node*2 + round%7) % nodeCount, (node*3 + 1) % nodeCount, (node + 17) % nodeCount} {
			if _, seen := steps[nodeNames[next]]; !seen {
				queue, steps[nodeNames[next]] = append(queue, next), depth+1
			}
		}
	}
	return sum
}
