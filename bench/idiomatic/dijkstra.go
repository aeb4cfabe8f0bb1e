package idiomatic

import "slices"

const unreached = 1000000

type edge struct{ to, cost int }

func runDijkstra(round int) int {
	const size = 200 * scale
	graph := make([][]edge, size)
	for node := range graph {
		edges := make([]edge, 0, 4)
		for k := 1; k <= 4; k++ {
			edges = append(edges, edge{to: (node*k + k*k) % size, cost: 1 + (node*7+k*13+round)%20})
		}
		graph[node] = edges
	}
	return digest(shortestPaths(graph, round%size))
}

func shortestPaths(graph [][]edge, source int) []int {
	distances := slices.Repeat([]int{unreached}, len(graph))
	distances[source] = 0
	frontier := []int{source}
	for len(frontier) > 0 {
		nearest, soFar := 0, unreached
		for i, node := range frontier {
			if distances[node] < soFar {
				nearest, soFar = i, distances[node]
			}
		}
		node := frontier[nearest]
		frontier = slices.Delete(frontier, nearest, nearest+1)
		for _, e := range graph[node] {
			if distances[e.to] == unreached {
				frontier = append(frontier, e.to)
			}
			distances[e.to] = min(distances[e.to], soFar+e.cost)
		}
	}
	return distances
}
