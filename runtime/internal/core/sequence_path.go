package core

import (
	"strconv"
)

// Each entry of a journal has a key that says where in the run it belongs: f0.17/c2 is the third call of item
// 17 of the first fan. A key is made of a task path and a count. Each path counts its own events, so a key
// does not depend on what other tasks do meanwhile.
//
// The optimiser makes a plain loop of a fan whose items never wait, and keys must be the same with and
// without it. So an item gets a path of its own only when it first waits. Until then, its events are counted
// in the path around the fan.

// taskPath names a line of work within a Sequence: the run itself, an item of a fan, an async task, a stream
// that is stepped with `.next()`, or a callback.
type taskPath struct {
	prefix string
	counts map[byte]int

	fan *fanPath // set for an item that has not waited yet
	// index is the position of an item in its fan. For a path from branch, it is the order in which that
	// began within the run.
	index int
}

// fanPath is what the paths of one fan's items share.
type fanPath struct {
	outer *taskPath
	key   string // "" until an item waits
	size  int    // see DormantFan
	awake bool
	// idle is an idle timeout with no timer. It sends the items' yields the slow way, where they are marked.
	idle Timeout
}

// next returns the key of the path's next event of a kind, such as f0.17/c2 for the kind c.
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

// settle gives the item of a fan a prefix of its own, unless it has one. The fan gets its key when the first
// of its items needs that.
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

// Key returns the key of the thread's next event of a kind, given whether the thread will wait for it. The
// kind is any letter but a, f and s, which stand for async tasks, fans and stepped streams.
func (s *Sequence) Key(t Thread, kind byte, waits bool) string {
	if waits {
		t.path.settle()
	}
	return t.path.next(kind)
}

// branch returns the path of a new task or stepped stream that t starts.
func (s *Sequence) branch(t Thread, kind byte) *taskPath {
	cut := s.mark(t, MarkBranch)
	s.branches++
	if cut {
		// The task has overrun, and what it starts must not use up a key.
		return &taskPath{prefix: "cut" + strconv.Itoa(s.branches) + "/", index: s.branches}
	}
	return &taskPath{prefix: t.path.next(kind) + "/", index: s.branches}
}

// item returns the thread for an item of a fan. It makes the fanPath for the first.
func (s *Sequence) item(t Thread, fan **fanPath, index int) Thread {
	if *fan == nil {
		*fan = &fanPath{outer: t.path, size: max(cap(t.fan.results), 1), idle: Timeout{outer: t}}
		s.markItems(t.fan)
	}
	t = t.withStateCopy(new(threadState))
	t.path, t.idle = &taskPath{fan: *fan, index: index}, &(*fan).idle
	return t
}
