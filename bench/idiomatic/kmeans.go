package idiomatic

import "slices"

const clusterCount = 6

type point struct{ x, y float64 }

func runKMeans(round int) int {
	const size = 500 * scale
	points := make([]point, size)
	for i := range points {
		points[i] = point{float64(scattered(i, round)) / 100, float64((i*7919+round)%1009) / 10}
	}
	centres := slices.Clone(points[:clusterCount])
	for range 8 {
		recentre(points, centres)
	}
	spread := 0.0
	for _, p := range points {
		spread += squaredDistance(p, centres[nearestCentre(p, centres)])
	}
	return int(spread)
}

// squaredDistance converts each product, so that no platform fuses it with the addition.
func squaredDistance(a, b point) float64 {
	dx, dy := a.x-b.x, a.y-b.y
	return float64(dx*dx) + float64(dy*dy)
}

func nearestCentre(p point, centres []point) int {
	nearest, least := 0, squaredDistance(p, centres[0])
	for i := 1; i < len(centres); i++ {
		distance := squaredDistance(p, centres[i])
		if distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

func recentre(points, centres []point) {
	var totals [clusterCount]point
	var counts [clusterCount]int
	for _, p := range points {
		i := nearestCentre(p, centres)
		totals[i].x += p.x
		totals[i].y += p.y
		counts[i]++
	}
	for i, count := range counts {
		if count > 0 {
			centres[i] = point{totals[i].x / float64(count), totals[i].y / float64(count)}
		}
	}
}
