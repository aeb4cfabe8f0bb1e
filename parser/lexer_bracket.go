package parser

import "strings"

const (
	openers   = "([{"
	closers   = ")]}"
	braceKind = 2 // a bracket's kind is its place in openers or closers
)

// openBrackets holds the token indexes of unclosed brackets: a stack for each kind.
type openBrackets [len(openers)][]int32

func (o *openBrackets) count() int { return len(o[0]) + len(o[1]) + len(o[2]) }

// dropFrom forgets the bracket at an index, and all that were opened after it.
func (o *openBrackets) dropFrom(index int32) {
	for kind, stack := range o {
		for len(stack) > 0 && stack[len(stack)-1] >= index {
			stack = stack[:len(stack)-1]
		}
		o[kind] = stack
	}
}

// matchBracket pairs a closer with the nearest opener of its kind. Openers in between stay unmatched.
func (l *lexer) matchBracket(index int32) {
	c := l.source[l.tokens[index].start]
	if kind := strings.IndexByte(openers, c); kind >= 0 {
		l.open[kind] = append(l.open[kind], index)
		l.checkNesting(index)
	} else if kind := strings.IndexByte(closers, c); kind >= 0 && len(l.open[kind]) > 0 {
		opener := l.open[kind][len(l.open[kind])-1]
		l.pair(opener, index)
		l.open.dropFrom(opener)
	}
}

func (l *lexer) checkNesting(opener int32) {
	if l.nesting+l.open.count() > MaxNesting {
		l.report(l.tokens[opener].span(), tooNested)
		panic(abandonFile{})
	}
}
