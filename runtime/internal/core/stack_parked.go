package core

import (
	"math/bits"
)

const (
	// stackBudget is half of the largest stack that Go allows, which leaves room for the calls
	// between two checks.
	stackBudget = 64 << 20 << (bits.UintSize / 64 * 2)
	// stacksBudget is for all the goroutines of a run together.
	stacksBudget = 100 << 20 << (bits.UintSize / 64 * 2)
	// smallStack is what every goroutine starts with. maxNested bounds those that use no more.
	smallStack = 2 << 10
)

// parkedStacks is the stack that a run's goroutines use while they wait. The run's lock guards it.
type parkedStacks struct {
	bytes int
	// tasks has the part of each goroutine that has given up the lock.
	tasks map[*goroutine]int
}

// park counts the caller's stack until it passes the result to resume.
func (p *parkedStacks) park() (bytes int) {
	bytes = currentGoroutine().stackInUse()
	p.bytes += bytes
	return bytes
}

func (p *parkedStacks) resume(bytes int) { p.bytes -= bytes }

// parkTask is park for a caller that has nowhere to keep the result until resumeTask.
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
