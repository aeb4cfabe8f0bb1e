package core

import (
	"strconv"
)

// taskPath is a line of work within a Sequence: the run itself, an item of a fan, an async task, a
// stream that is stepped, or a callback. What it does is counted within it, so a key does not
// depend on what the others do meanwhile.
//
// The optimiser makes a loop of a fan whose items never wait. So that keys are the same with and
// without it, an item has no prefix of its own until it waits, and counts in the place around it.
type taskPath struct {
	prefix string
	counts map[byte]int

	fan   *fanPath // set for an item that has not waited yet
	index int      // of an item in its fan, or of any other branch in the run
}

type fanPath struct {
	outer *taskPath
	key   string // "" until an item waits
}

// next gives the key of the next thing of a kind, such as f0.17/c2.
func (p *taskPath) next(kind byte) string {
	for p.fan != nil {
		p = p.fan.outer
	}
	if p.counts == nil {
		p.counts = map[byte]int{}
	}
	p.counts[kind]++
	return p.prefix + string(kind) + strconv.Itoa(p.counts[kind]-1)
}

func (p *taskPath) settle() {
	fan := p.fan
	if fan == nil {
		return
	}
	if fan.key == "" {
		fan.outer.settle()
		fan.key = fan.outer.next('f')
	}
	p.prefix, p.fan = fan.key+"."+strconv.Itoa(p.index)+"/", nil
}

// Key names the next thing of a kind that the thread does. The kinds a, f and s are taken.
func (s *Sequence) Key(t Thread, kind byte, waits bool) string {
	if waits {
		t.path.settle()
	}
	return t.path.next(kind)
}

func (s *Sequence) branch(t Thread, kind byte) *taskPath {
	s.branches++
	return &taskPath{prefix: t.path.next(kind) + "/", index: s.branches}
}

func (s *Sequence) item(t Thread, fan **fanPath, index int) Thread {
	if *fan == nil {
		*fan = &fanPath{outer: t.path}
	}
	t = t.withStateCopy(new(threadState))
	t.path = &taskPath{fan: *fan, index: index}
	return t
}
