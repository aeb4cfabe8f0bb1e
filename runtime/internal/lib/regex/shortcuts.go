package regex

import "regexp/syntax"

// findStarts works out the bytes that each step can start at. It then turns a greedy run into an opRun if
// none of its characters can start what follows, since giving one back could never help.
func (p *program) findStarts() {
	// This repeats until nothing changes. Only the jump of a loop depends on an earlier step, so that is soon.
	for changed := true; changed; {
		changed = false
		for pc := len(p.steps) - 1; pc >= 0; pc-- {
			starts := p.startsOf(pc)
			changed = changed || starts != p.steps[pc].starts
			p.steps[pc].starts = starts
		}
	}
	for pc := range p.steps {
		if s := &p.steps[pc]; s.op == opGreedy && disjoint(s.set.starts(), p.steps[pc+1].starts) {
			s.op = opRun
		}
	}
}

func (p *program) startsOf(pc int) (starts byteSet) {
	switch s := &p.steps[pc]; s.op {
	case opMatch:
		return anyStart
	case opByte, opText:
		starts.add(int(s.text[0]))
	case opEnd:
		starts.add(endOfText)
	case opRun, opGreedy, opLazy:
		starts = s.set.starts()
		if s.least == 0 {
			return union(starts, p.steps[pc+1].starts)
		}
	case opChoose:
		return union(p.steps[s.first].starts, p.steps[s.second].starts)
	case opJump:
		return p.steps[s.first].starts
	default:
		return p.steps[pc+1].starts
	}
	return starts
}

// sequence lists the parts that every match goes through, in order.
func sequence(re *syntax.Regexp) (parts []*syntax.Regexp) {
	if re.Op != syntax.OpConcat && re.Op != syntax.OpCapture {
		return []*syntax.Regexp{re}
	}
	for _, sub := range re.Sub {
		parts = append(parts, sequence(sub)...)
	}
	return parts
}

// findShortcuts looks for what spares a search from trying every offset: an anchor, a literal prefix, a
// leading run, or a literal that every match contains.
func (p *program) findShortcuts(parts []*syntax.Regexp) {
	switch first := parts[0]; {
	case first.Op == syntax.OpBeginText:
		p.anchored = true
		return
	case isExactText(first):
		p.prefix = string(first.Rune)
	case isRepeat(first):
		if _, most := bounds(first); most == unbounded {
			p.leading = setOf(first.Sub[0])
		}
	}
	for _, part := range parts[1:] {
		if text := string(part.Rune); isExactText(part) && len(text) > max(len(p.required), len(p.prefix)) {
			p.required = text
		}
	}
}
