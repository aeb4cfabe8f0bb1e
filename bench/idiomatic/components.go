package idiomatic

func runComponents(round int) int {
	const size = 900 * scale
	graph := make([][]int, size)
	for i := range size {
		a, b := scattered(i, round)%size, (i*i*17+i*7919+round)%10009%size
		graph[a] = append(graph[a], b)
		graph[b] = append(graph[b], a)
	}
	labels, count := labelComponents(graph)
	return count + digest(labels)
}

func labelComponents(graph [][]int) (labels []int, count int) {
	labels = make([]int, len(graph))
	var stack []int
	for start := range graph {
		if labels[start] != 0 {
			continue
		}
		count++
		labels[start] = count
		stack = append(stack, start)
		for len(stack) > 0 {
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, next := range graph[node] {
				if labels[next] == 0 {
					labels[next] = count
					stack = append(stack, next)
				}
			}
		}
	}
	return labels, count
}
