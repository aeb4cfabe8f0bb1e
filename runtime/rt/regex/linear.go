package regex

import (
	"io"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/rt"
)

// IsLinear tells whether a pattern is valid and means the same to package regexp.
func IsLinear(source string) bool {
	t := translate(source)
	if t.err != nil || t.special {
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

// afterOne is a pattern that skips a character, and has the given one as group 1.
func afterOne(pattern string) string { return "(?s:.)(" + pattern + ")" }

func contains(tree *syntax.Regexp, test func(*syntax.Regexp) bool) bool {
	return test(tree) || slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return contains(sub, test) })
}

func isRepeat(re *syntax.Regexp) bool {
	return re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpQuest || re.Op == syntax.OpRepeat
}

// repeatsDifferently finds the two differences: JavaScript refuses a round that matches nothing,
// and starts each round by forgetting the groups inside.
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

type linear struct {
	source string
	once   sync.Once
	re     *regexp.Regexp
	// later finds the matches after the first of a pattern that looks at what comes before it.
	// It is nil for others.
	later *regexp.Regexp
	// stride is how many bytes can be searched without a poll.
	stride int
	// verdicts remembers Test of each ASCII character, as a scanner asks again and again.
	verdicts [utf8.RuneSelf]atomic.Int32
}

const (
	untested = iota
	matches
	differs
)

// Linear is the pattern of a source for which IsLinear holds. It is compiled when first used.
func Linear(source rt.Value) rt.Pattern { return &linear{source: source.Text()} }

func (l *linear) compile() {
	const stepsPerPoll = 1 << 19
	pattern, _ := Translate(l.source)
	l.re = regexp.MustCompile(pattern)
	tree, _ := syntax.Parse(pattern, syntax.Perl)
	program, _ := syntax.Compile(tree.Simplify())
	l.stride = stepsPerPoll/len(program.Inst) + 1
	if contains(tree, func(re *syntax.Regexp) bool {
		return re.Op == syntax.OpBeginText || re.Op == syntax.OpWordBoundary || re.Op == syntax.OpNoWordBoundary
	}) {
		l.later = regexp.MustCompile(afterOne(pattern))
	}
}

func (l *linear) Test(t rt.Thread, text string) (bool, *rt.Halt) {
	switch l.once.Do(l.compile); {
	case len(text) == 1:
		return l.testCharacter(text), nil
	case len(text) <= l.stride:
		return l.re.MatchString(text), nil
	}
	spans, h := l.Find(t, text)
	return spans != nil, h
}

func (l *linear) testCharacter(char string) bool {
	verdict := &l.verdicts[char[0]%utf8.RuneSelf]
	if verdict.Load() == untested {
		found := int32(differs)
		if l.re.MatchString(char) {
			found = matches
		}
		verdict.Store(found)
	}
	return verdict.Load() == matches
}

func (l *linear) Find(t rt.Thread, text string) ([]int, *rt.Halt) {
	l.once.Do(l.compile)
	return l.findFrom(t, text, 0)
}

func (l *linear) Each(t rt.Thread, text string, visit func(start, end int) bool) *rt.Halt {
	return l.EachWithGroups(t, text, func(spans []int) bool { return visit(spans[0], spans[1]) })
}

func (l *linear) EachWithGroups(t rt.Thread, text string, visit func(spans []int) bool) *rt.Halt {
	l.once.Do(l.compile)
	for at := 0; at <= len(text); {
		spans, h := l.findFrom(t, text, at)
		if spans == nil || !visit(spans) {
			return h
		}
		if at = spans[1]; spans[0] == at {
			_, width := utf8.DecodeRuneInString(text[at:])
			at += max(width, 1)
		}
		if h := t.Poll(); h != nil {
			return h
		}
	}
	return nil
}

func (l *linear) findFrom(t rt.Thread, text string, at int) ([]int, *rt.Halt) {
	re := l.re
	if at > 0 && l.later != nil {
		_, width := utf8.DecodeLastRuneInString(text[:at])
		re, at = l.later, at-width
	}
	var spans []int
	if len(text)-at <= l.stride {
		spans = re.FindStringSubmatchIndex(text[at:])
	} else {
		// Given a reader, package regexp cannot skip ahead by itself.
		if prefix, _ := re.LiteralPrefix(); l.later == nil {
			gap := strings.Index(text[at:], prefix)
			if at += gap; gap < 0 {
				return nil, nil
			}
		}
		r := &pollingReader{t: t, rest: text[at:], stride: l.stride}
		if spans = re.FindReaderSubmatchIndex(r); r.halt != nil {
			return nil, r.halt
		}
	}
	if spans != nil && re == l.later {
		spans = spans[2:]
	}
	for i, offset := range spans {
		if offset >= 0 {
			spans[i] += at
		}
	}
	return spans, nil
}

// pollingReader ends a long text early if the run is cancelled.
type pollingReader struct {
	t            rt.Thread
	rest         string
	read, stride int
	halt         *rt.Halt
}

func (r *pollingReader) ReadRune() (rune, int, error) {
	if r.read++; r.read > r.stride && r.halt == nil {
		r.read, r.halt = 0, r.t.Poll()
	}
	if r.rest == "" || r.halt != nil {
		return 0, 0, io.EOF
	}
	c, width := utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[width:]
	return c, width, nil
}
