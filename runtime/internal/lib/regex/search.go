package regex

import (
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// A program backtracks, which is quick for nearly every pattern and text, but could take
// exponential time. So its work is counted, and it gives up at a bound that is linear in the text.
// Package regexp then takes over.
const (
	// workPerByte is the work that the searches of one text may do for each of its bytes.
	workPerByte = 24
	// workPerTry bounds the time between two polls.
	workPerTry = 1 << 20
	// maxChoices bounds the stack of places to go back to.
	maxChoices = 1 << 14

	// noMatch and gaveUp are results that stand in place of an offset.
	noMatch = -1
	gaveUp  = -2
)

// search finds the first match from c.At on, and adds its work to c.Work. If spans is not empty it
// gets the offsets of the groups, and must be all -1.
func (p *program) search(t core.Thread, text string, c text.MatchCursor, spans []int) (_ text.MatchCursor, h *core.Halt) {
	at, polled := c.At, c.Work
	allowed := min(len(text)+len(p.steps), unbounded/workPerByte) * workPerByte
	c.Start = gaveUp
	if c.Work >= allowed {
		return c, nil
	}
	c.Start = noMatch
	if p.anchored && at > 0 || p.required != "" && !strings.Contains(text[at:], p.required) {
		return c, nil
	}
	var scratch [12]choice
	for {
		if !p.anchored {
			at = p.nextStart(text, at)
			if at < 0 {
				return c, nil
			}
		}
		fuel := min(allowed-c.Work, workPerTry)
		end, left := p.try(text, at, spans, scratch[:0], fuel)
		c.Work += fuel - left
		switch {
		case end >= 0:
			c.Start, c.End = at, end
			return c, nil
		case end == gaveUp:
			c.Start, c.Work = gaveUp, unbounded
			return c, nil
		case p.anchored || at == len(text):
			return c, nil
		case c.Work-polled > workPerTry:
			if polled, h = c.Work, t.Poll(); h != nil {
				return c, h
			}
		}
		next := at + 1
		if p.leading != nil {
			at, _ = p.leading.skip(text, at, unbounded)
		}
		at = max(at, next)
	}
}

// nextStart gives the first place from at on where a match could start, or noMatch.
func (p *program) nextStart(text string, at int) int {
	if p.prefix != "" {
		if gap := strings.Index(text[at:], p.prefix); gap >= 0 {
			return at + gap
		}
		return noMatch
	}
	for ; at < len(text); at++ {
		if p.canStart[text[at]] {
			return at
		}
	}
	if p.steps[0].starts.admits(text, at) {
		return at
	}
	return noMatch
}

// choice is a place to go back to: a step, and the offset in the text. For opMarkMaybe, at is instead the
// offset that the step replaced. For opGreedy, floor is where the run ends at its shortest.
type choice struct{ pc, at, floor int }

// try gives the end of the match that starts at one place, or noMatch or gaveUp, and the fuel left.
func (p *program) try(text string, at int, spans []int, choices []choice, fuel int) (end, left int) {
	for pc := 0; fuel > 0; fuel-- {
		s, ok := &p.steps[pc], true
		pc++
		switch s.op {
		case opMatch:
			return at, fuel
		case opByte:
			ok = at < len(text) && text[at] == s.text[0]
			at++
		case opText:
			ok = strings.HasPrefix(text[at:], s.text)
			at, fuel = at+len(s.text), fuel-len(s.text)/8
		case opRun, opGreedy:
			end, count := s.set.skip(text, at, s.most)
			if s.op == opGreedy && count > s.least {
				choices = append(choices, choice{pc - 1, end, at + s.least})
			}
			ok, at, fuel = count >= s.least, end, fuel-(end-at)
		case opLazy:
			choices = append(choices, choice{pc: pc - 1, at: at})
		case opChoose:
			if !p.steps[s.first].starts.admits(text, at) {
				pc = s.second
				break
			}
			if p.steps[s.second].starts.admits(text, at) {
				choices = append(choices, choice{pc: pc - 1, at: at})
			}
			pc = s.first
		case opJump:
			pc = s.first
			if len(choices) > maxChoices {
				return gaveUp, fuel
			}
		case opMark, opMarkMaybe:
			if s.slot < len(spans) {
				if s.op == opMarkMaybe {
					choices = append(choices, choice{pc: pc - 1, at: spans[s.slot]})
				}
				spans[s.slot] = at
			}
		case opBegin:
			ok = at == 0
		case opEnd:
			ok = at == len(text)
		case opBoundary, opNoBoundary:
			ok = (isWordAt(text, at-1) != isWordAt(text, at)) == (s.op == opBoundary)
		}
		for ; !ok; fuel-- {
			if len(choices) == 0 {
				return noMatch, fuel
			}
			last := &choices[len(choices)-1]
			from, kept := last.at, false
			pc, at, ok, kept = p.resume(text, last, spans)
			fuel -= max(at-from, from-at)
			if !kept {
				choices = choices[:len(choices)-1]
			}
		}
	}
	return gaveUp, fuel
}

// resume backtracks to a choice. It returns the step and the offset to go on from, whether the choice had
// another way at all, and whether it may have more and is to be kept.
func (p *program) resume(text string, c *choice, spans []int) (pc, at int, ok, kept bool) {
	s := &p.steps[c.pc]
	follows := &p.steps[c.pc+1].starts
	at = c.at
	switch s.op {
	case opChoose:
		return s.second, at, true, false
	case opMarkMaybe:
		spans[s.slot] = at
	case opGreedy:
		for at--; at >= c.floor && !follows.admits(text, at); {
			at--
		}
		ok = at >= c.floor
	case opLazy:
		for !ok && at < len(text) {
			width := 1
			if !s.set.ascii[text[at]] {
				if text[at] < utf8.RuneSelf {
					break
				}
				width = s.set.wideAt(text[at:])
				if width == 0 {
					break
				}
			}
			at += width
			ok = follows.admits(text, at)
		}
	}
	c.at = at
	return c.pc + 1, at, ok, ok
}

func isWordAt(text string, at int) bool {
	return uint(at) < uint(len(text)) && syntax.IsWordChar(rune(text[at]))
}
