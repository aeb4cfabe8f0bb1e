package regex

import (
	"regexp/syntax"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	rilltext "github.com/rillc/rillc/runtime/internal/lib/text"
)

// IsLinear tells whether a pattern is valid and means the same to package regexp.
func IsLinear(source string) bool {
	t := translate(source)
	if t.err != nil || t.needsBacktracking {
		return false
	}
	tree, err := syntax.Parse(afterOne(t.out.String()), syntax.Perl)
	return err == nil && expandedSize(tree) <= MaxSource && !contains(tree, repeatsDifferently)
}

// expandedSize is about how large a program becomes, since package regexp writes out each {n}.
func expandedSize(re *syntax.Regexp) int {
	size := 1
	if re.Op == syntax.OpLiteral {
		size = len(re.Rune)
	}
	for _, sub := range re.Sub {
		size += expandedSize(sub)
	}
	return size * max(1, re.Min, re.Max)
}

// afterOne returns a pattern that skips one character, and then has the given pattern as group 1. Package
// regexp cannot start a search within a text, so this is how \b and ^ get to see the character before.
func afterOne(pattern string) string { return "(?s:.)(" + pattern + ")" }

func contains(tree *syntax.Regexp, test func(*syntax.Regexp) bool) bool {
	return test(tree) || slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return contains(sub, test) })
}

func isRepeat(re *syntax.Regexp) bool {
	return re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpQuest || re.Op == syntax.OpRepeat
}

// repeatsDifferently tells whether re is a repeat that JavaScript and package regexp may run differently.
// There are two differences: JavaScript refuses a round that matches nothing, and it starts each round by
// forgetting the groups inside.
func repeatsDifferently(re *syntax.Regexp) bool {
	if !isRepeat(re) {
		return false
	}
	return canBeEmpty(re.Sub[0]) || re.Op != syntax.OpQuest && contains(re.Sub[0], func(part *syntax.Regexp) bool {
		return (isRepeat(part) || part.Op == syntax.OpAlternate) && part.MaxCap() > 0
	})
}

func canBeEmpty(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral, syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL, syntax.OpNoMatch:
		return false
	case syntax.OpStar, syntax.OpQuest:
		return true
	case syntax.OpRepeat:
		return re.Min == 0 || canBeEmpty(re.Sub[0])
	case syntax.OpAlternate:
		return slices.ContainsFunc(re.Sub, canBeEmpty)
	default:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !canBeEmpty(sub) })
	}
}

// linear is a text.Pattern that runs as a program, and falls back on package regexp.
type linear struct {
	source string
	once   sync.Once
	// program is nil for a pattern that is too large for one.
	program *program
	// width is the number of offsets in a match: a start and an end for the whole, and for each group.
	width int
	// standard is compiled only if it is needed.
	standard func() *standard
	// verdicts caches the result of Test for each text of one ASCII character, since a scanner written in
	// rill asks about those again and again.
	verdicts [utf8.RuneSelf]atomic.Int32
}

const (
	untested = iota
	matches
	differs
)

// Linear returns the pattern of a source for which IsLinear holds. It is compiled when first used.
func Linear(source core.Value) rilltext.Pattern { return &linear{source: source.Text()} }

func (l *linear) compile() {
	pattern, _ := Translate(l.source)
	tree, _ := syntax.Parse(pattern, syntax.Perl)
	l.program, l.width = newProgram(tree), 2*(1+tree.MaxCap())
	l.standard = sync.OnceValue(func() *standard { return newStandard(l.source) })
}

// advance finds the next match from the cursor on. Spans is either empty, or has width elements and gets the
// offsets of the match and its groups.
func (l *linear) advance(t core.Thread, text string, c rilltext.MatchCursor, spans []int) (_ rilltext.MatchCursor, h *core.Halt) {
	if c.At > len(text) {
		return rilltext.MatchCursor{Start: noMatch}, nil
	}
	for i := range spans {
		spans[i] = -1
	}
	c.Start = gaveUp
	if l.program != nil {
		c, h = l.program.search(t, text, c, spans)
	}
	if c.Start == gaveUp {
		var found []int
		if found, h = l.standard().findFrom(t, text, c.At); found != nil {
			c.Start, c.End = found[0], found[1]
			copy(spans, found)
		}
	}
	if c.Start < 0 {
		return c, h
	}
	if len(spans) > 0 {
		spans[0], spans[1] = c.Start, c.End
	}
	c.At = c.End
	if c.Start == c.End {
		_, width := utf8.DecodeRuneInString(text[c.At:])
		c.At += max(width, 1)
	}
	return c, nil
}

func (l *linear) Next(t core.Thread, text string, c rilltext.MatchCursor) (rilltext.MatchCursor, *core.Halt) {
	l.once.Do(l.compile)
	return l.advance(t, text, c, nil)
}

func (l *linear) Test(t core.Thread, text string) (bool, *core.Halt) {
	if len(text) != 1 {
		c, h := l.Next(t, text, rilltext.MatchCursor{})
		return c.Found(), h
	}
	verdict := &l.verdicts[text[0]%utf8.RuneSelf]
	if verdict.Load() == untested {
		switch c, h := l.Next(t, text, rilltext.MatchCursor{}); {
		case h != nil:
			return false, h
		case c.Found():
			verdict.Store(matches)
		default:
			verdict.Store(differs)
		}
	}
	return verdict.Load() == matches, nil
}

func (l *linear) Find(t core.Thread, text string) ([]int, *core.Halt) {
	l.once.Do(l.compile)
	spans := make([]int, l.width)
	if c, h := l.advance(t, text, rilltext.MatchCursor{}, spans); !c.Found() {
		return nil, h
	}
	return spans, nil
}

func (l *linear) FindFew(t core.Thread, text string) (spans rilltext.FewSpans, fits bool, h *core.Halt) {
	l.once.Do(l.compile)
	if l.width > len(spans.Offsets) {
		return spans, false, nil
	}
	c, h := l.advance(t, text, rilltext.MatchCursor{}, spans.Offsets[:l.width])
	if c.Found() {
		spans.Count = l.width
	}
	return spans, true, h
}

func (l *linear) Each(t core.Thread, text string, visit func(start, end int) bool) (h *core.Halt) {
	for c := (rilltext.MatchCursor{}); h == nil; h = t.Poll() {
		if c, h = l.Next(t, text, c); !c.Found() || !visit(c.Start, c.End) {
			break
		}
	}
	return h
}

func (l *linear) EachWithGroups(t core.Thread, text string, visit func(spans []int) bool) (h *core.Halt) {
	l.once.Do(l.compile)
	spans := make([]int, l.width)
	for c := (rilltext.MatchCursor{}); h == nil; h = t.Poll() {
		if c, h = l.advance(t, text, c, spans); !c.Found() || !visit(spans) {
			break
		}
	}
	return h
}
