package core

import (
	"math/bits"
)

const (
	// stackBudget is the most stack that one goroutine may use. It is half of the largest stack that Go
	// allows, and the other half is a margin for the calls between two measurements.
	stackBudget = 64 << 20 << (bits.UintSize / 64 * 2)
	// stacksBudget is the most stack that all the goroutines of a run may use together.
	stacksBudget = 100 << 20 << (bits.UintSize / 64 * 2)
	// smallStack is the stack that every goroutine starts with. Tasks that use no more are not added up,
	// since maxNested bounds them.
	smallStack = 2 << 10
)

// parkedStacks is the stack that a run's goroutines use while they wait. The run's lock guards it.
type parkedStacks struct {
	bytes int
	// tasks has the bytes that are counted for each goroutine which has given up the lock.
	tasks map[*goroutine]int
}

// park counts the caller's stack as waiting. The caller passes the result to resume when it goes on.
func (p *parkedStacks) park() (bytes int) {
	bytes = currentGoroutine().stackInUse()
	p.bytes += bytes
	return bytes
}

func (p *parkedStacks) resume(bytes int) { p.bytes -= bytes }

// parkTask counts the caller's stack as waiting until it calls resumeTask. It keeps the amount in a map,
// since the two calls are made by different functions.
func (p *parkedStacks) parkTask() {
	g := currentGoroutine()
	if bytes := g.stackInUse(); bytes > smallStack {
		if p.tasks == nil {
			p.tasks = map[*goroutine]int{}
		}
		p.bytes += bytes - p.tasks[g]
		p.tasks[g] = bytes
	}
}

func (p *parkedStacks) resumeTask() {
	if len(p.tasks) > 0 {
		g := currentGoroutine()
		p.bytes -= p.tasks[g]
		delete(p.tasks, g)
	}
}
