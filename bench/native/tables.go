package native

func distance(xs, ys []float64) float64 {
	above := make([]float64, len(ys)+1)
	for j := range above {
		above[j] = float64(j)
	}
	for _, x := range xs {
		row := append(make([]float64, 0, len(above)), above[0]+1)
		for j, y := range ys {
			replace := above[j]
			if x != y {
				replace++
			}
			row = append(row, min(replace, min(above[j+1], row[j])+1))
		}
		above = row
	}
	return above[len(ys)]
}

func knapsack(weights []float64, room int) float64 {
	best := make([]float64, room+1)
	for _, weight := range weights {
		next := make([]float64, room+1)
		for used := range next {
			next[used] = best[used]
			if used >= int(weight) {
				if with := best[used-int(weight)] + mod(weight*3, 17); with > best[used] {
					next[used] = with
				}
			}
		}
		best = next
	}
	return best[room]
}

// runTables computes an edit distance and a knapsack, row by row.
func runTables(round float64) float64 {
	xs, ys, weights := make([]float64, 60), make([]float64, 60), make([]float64, 25)
	for i := range xs {
		n := float64(i)
		xs[i], ys[i] = mod(n*n+round, 7), mod(n*5+round*3, 7)
	}
	for i := range weights {
		weights[i] = mod(float64(i)*13+round, 29) + 1
	}
	return distance(xs, ys) + knapsack(weights, 200)
}
