package regex

import (
	"math"
	"regexp/syntax"
)

// program is a pattern as steps that each take a whole literal, or a whole run of characters.
// Every step knows the bytes that it can start at, so most patterns leave no choice to go back to.
type program struct {
	steps    []step
	anchored bool
	// Every match starts with prefix and has required in it. Either may be empty.
	prefix, required string
	// leading is set if the pattern starts with an unbounded run. A search that fails at the start
	// of such a run fails everywhere in it.
	leading *charSet
	// canStart tells, for each byte, whether a match can start with it.
	canStart [256]bool
}

// step is one instruction of a program. Its starts are the bytes at which a match can go on from here.
type step struct {
	op          opcode
	text        string
	set         *charSet
	least, most int
	// first and second are where opChoose goes on. opJump has only a first.
	first, second int
	slot          int
	starts        byteSet
}

type opcode uint8

const (
	opMatch     opcode = iota
	opByte             // matches text, which is one byte
	opText             // matches text
	opRun              // matches from least to most characters of set, and gives none back
	opGreedy           // matches as opRun, with a least of 0 or 1, but gives back what later steps need
	opLazy             // matches as few characters of set as later steps allow
	opChoose           // goes on at first, and if that fails, at second
	opJump             // goes on at first
	opMark             // notes an offset in slot, on a path that every match takes
	opMarkMaybe        // notes one on any other path, so backtracking has to undo it
	opBegin
	opEnd
	opBoundary
	opNoBoundary
)

const (
	unbounded = math.MaxInt
	maxSteps  = 2048
)

var assertions = map[syntax.Op]opcode{
	syntax.OpBeginText: opBegin, syntax.OpEndText: opEnd, syntax.OpWordBoundary: opBoundary, syntax.OpNoWordBoundary: opNoBoundary,
}

// assembler compiles a syntax tree to steps. It sets refused if they are too many, or the tree has an
// operator that it lacks.
type assembler struct {
	steps []step
	// sets caches the set of each node, so that the copies of a repeated node share one.
	sets    map[*syntax.Regexp]*charSet
	refused bool
}

// newProgram compiles the tree of a pattern for which IsLinear holds. It returns nil for one that is too
// large.
func newProgram(tree *syntax.Regexp) *program {
	a := assembler{sets: map[*syntax.Regexp]*charSet{}}
	a.emit(tree, true)
	a.add(step{op: opMatch})
	if a.refused {
		return nil
	}
	p := &program{steps: a.steps}
	p.findStarts()
	for c := range p.canStart {
		p.canStart[c] = p.steps[0].starts[c/64]>>(c%64)&1 != 0
	}
	p.findShortcuts(sequence(tree))
	return p
}

func (a *assembler) add(s step) int {
	a.steps = append(a.steps, s)
	a.refused = a.refused || len(a.steps) > maxSteps
	return len(a.steps) - 1
}

func (a *assembler) setOf(re *syntax.Regexp) *charSet {
	if a.sets[re] == nil {
		a.sets[re] = setOf(re)
	}
	return a.sets[re]
}

// emit adds the steps of a tree. The flag certain says that every match goes through it, so that its groups
// never have to be undone.
func (a *assembler) emit(re *syntax.Regexp, certain bool) {
	switch assertion, asserts := assertions[re.Op]; {
	case a.refused, re.Op == syntax.OpEmptyMatch:
	case asserts:
		a.add(step{op: assertion})
	case isExactText(re) && len(string(re.Rune)) == 1:
		a.add(step{op: opByte, text: string(re.Rune)})
	case isExactText(re):
		a.add(step{op: opText, text: string(re.Rune)})
	case re.Op == syntax.OpLiteral:
		for _, c := range re.Rune {
			a.add(step{op: opRun, set: characterSet(c, re.Flags), least: 1, most: 1})
		}
	case a.setOf(re) != nil:
		a.add(step{op: opRun, set: a.setOf(re), least: 1, most: 1})
	case re.Op == syntax.OpConcat:
		for _, sub := range re.Sub {
			a.emit(sub, certain)
		}
	case re.Op == syntax.OpCapture:
		op := opMarkMaybe
		if certain {
			op = opMark
		}
		a.add(step{op: op, slot: 2 * re.Cap})
		a.emit(re.Sub[0], certain)
		a.add(step{op: op, slot: 2*re.Cap + 1})
	case re.Op == syntax.OpAlternate:
		a.alternatives(re.Sub)
	case isRepeat(re):
		a.repeat(re)
	default:
		a.refused = true
	}
}

func isExactText(re *syntax.Regexp) bool {
	return re.Op == syntax.OpLiteral && re.Flags&syntax.FoldCase == 0
}

func (a *assembler) alternatives(subs []*syntax.Regexp) {
	var exits []int
	for _, sub := range subs[:len(subs)-1] {
		choice := a.add(step{op: opChoose, first: len(a.steps) + 1})
		a.emit(sub, false)
		exits = append(exits, a.add(step{op: opJump}))
		a.steps[choice].second = len(a.steps)
	}
	a.emit(subs[len(subs)-1], false)
	for _, exit := range exits {
		a.steps[exit].first = len(a.steps)
	}
}

func bounds(repeat *syntax.Regexp) (least, most int) {
	switch {
	case repeat.Op == syntax.OpStar:
		return 0, unbounded
	case repeat.Op == syntax.OpPlus:
		return 1, unbounded
	case repeat.Op == syntax.OpQuest:
		return 0, 1
	case repeat.Max < 0:
		return repeat.Min, unbounded
	}
	return repeat.Min, repeat.Max
}

func (a *assembler) repeat(re *syntax.Regexp) {
	least, most := bounds(re)
	sub, lazy := re.Sub[0], re.Flags&syntax.NonGreedy != 0
	if set := a.setOf(sub); set != nil && (!lazy || most == unbounded) {
		a.run(set, least, most, lazy)
		return
	}
	for range least {
		a.emit(sub, false)
	}
	var choices []int
	for round := least; round < most && !a.refused; round++ {
		choices = append(choices, a.add(step{op: opChoose}))
		a.emit(sub, false)
		if most == unbounded {
			a.add(step{op: opJump, first: choices[0]})
			break
		}
	}
	for _, at := range choices {
		choice := &a.steps[at]
		choice.first, choice.second = at+1, len(a.steps)
		if lazy {
			choice.first, choice.second = choice.second, choice.first
		}
	}
}

// run adds the steps for a repeat of a single set of characters.
func (a *assembler) run(set *charSet, least, most int, lazy bool) {
	if least > 1 || least == 1 && (lazy || most == 1) {
		a.add(step{op: opRun, set: set, least: least, most: least})
		if most != unbounded {
			most -= least
		}
		least = 0
	}
	if lazy {
		a.add(step{op: opLazy, set: set})
	} else if most > 0 {
		a.add(step{op: opGreedy, set: set, least: least, most: most})
	}
}
