package rt

import "strconv"

// strand is a line of work within a Sequence: the run itself, an item of a fan, an async task, a
// stream that is stepped, or a callback. What it does is counted within it, so a key does not
// depend on what the others do meanwhile.
//
// The optimiser makes a loop of a fan whose items never wait. So that keys are the same with and
// without it, an item has no prefix of its own until it waits, and counts in the place around it.
type strand struct {
	prefix string
	counts map[byte]int

	fan   *fanPlace // set for an item that has not waited yet
	index int       // of an item in its fan, or of any other branch in the run
}

type fanPlace struct {
	outer *strand
	key   string // "" until an item waits
}

// next gives the key of the next thing of a kind, such as f0.17/c2.
func (p *strand) next(kind byte) string {
	for p.fan != nil {
		p = p.fan.outer
	}
	if p.counts == nil {
		p.counts = map[byte]int{}
	}
	p.counts[kind]++
	return p.prefix + string(kind) + strconv.Itoa(p.counts[kind]-1)
}

func (p *strand) settle() {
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
		t.place.settle()
	}
	return t.place.next(kind)
}

func (s *Sequence) branch(t Thread, kind byte) *strand {
	s.branches++
	return &strand{prefix: t.place.next(kind) + "/", index: s.branches}
}

func (s *Sequence) item(t Thread, fan **fanPlace, index int) Thread {
	if *fan == nil {
		*fan = &fanPlace{outer: t.place}
	}
	t = t.using(new(frame))
	t.place = &strand{fan: *fan, index: index}
	return t
}
