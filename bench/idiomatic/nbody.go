package idiomatic

import "math"

const timeStep = 0.01

type body struct{ x, y, vx, vy, mass float64 }

// runNBody converts each product before it is added, so that no platform fuses the two operations.
func runNBody(round int) int {
	const size = 10 * scale
	bodies := make([]body, 24)
	for i := range bodies {
		bodies[i] = body{x: float64((i*37+round)%101) / 10, y: float64(i*i%53) / 5, mass: float64(1 + i%5)}
	}
	for range size {
		advanceBodies(bodies)
	}
	energy := 0.0
	for _, b := range bodies {
		energy += float64(b.mass * (float64(b.vx*b.vx) + float64(b.vy*b.vy)))
	}
	return int(energy * 1000)
}

func advanceBodies(bodies []body) {
	for i := range bodies {
		b := &bodies[i]
		var ax, ay float64
		for j := range bodies {
			other := &bodies[j]
			dx, dy := other.x-b.x, other.y-b.y
			squared := float64(dx*dx) + float64(dy*dy) + 0.05
			pull := other.mass / (squared * math.Sqrt(squared))
			ax += float64(dx * pull)
			ay += float64(dy * pull)
		}
		b.vx += float64(ax * timeStep)
		b.vy += float64(ay * timeStep)
	}
	for i := range bodies {
		b := &bodies[i]
		b.x += float64(b.vx * timeStep)
		b.y += float64(b.vy * timeStep)
	}
}
