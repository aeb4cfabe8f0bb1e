package idiomatic

import "slices"

func runPermutations(round int) int {
	const size = 4 * scale
	sum := 0
	for trip := range size {
		var stops, costs []int
		for i := 1; i < 6; i++ {
			stops = append(stops, i*(trip+round%50+11)%101+i*101)
		}
		for _, route := range permutations(nil, stops, 0) {
			costs = append(costs, routeCost(route))
		}
		sum += slices.Min(costs) + slices.Max(costs)
	}
	return sum
}

// permutations appends every order of items that leaves the first few where they are.
func permutations(found [][]int, items []int, fixed int) [][]int {
	if fixed == len(items)-1 {
		return append(found, slices.Clone(items))
	}
	for i := fixed; i < len(items); i++ {
		items[fixed], items[i] = items[i], items[fixed]
		found = permutations(found, items, fixed+1)
		items[fixed], items[i] = items[i], items[fixed]
	}
	return found
}

func routeCost(route []int) int {
	cost := 0
	for i := 1; i < len(route); i++ {
		gap := route[i] - route[i-1]
		cost += max(gap, -gap) * i
	}
	return cost
}
