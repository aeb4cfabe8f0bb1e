package regex

import (
	"io"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

// standard is a pattern that is compiled for package regexp, which takes linear time on any text but is slow
// on all.
type standard struct {
	re *regexp.Regexp
	// afterFirst is for searching from within the text, if the pattern looks at the character before; see
	// afterOne. It is nil for other patterns.
	afterFirst *regexp.Regexp
	// stride is how many bytes can be searched without a poll.
	stride int
}

func newStandard(source string) *standard {
	const stepsPerPoll = 1 << 19
	pattern, _ := Translate(source)
	tree, _ := syntax.Parse(pattern, syntax.Perl)
	program, _ := syntax.Compile(tree.Simplify())
	s := &standard{re: regexp.MustCompile(pattern), stride: stepsPerPoll/len(program.Inst) + 1}
	if contains(tree, func(re *syntax.Regexp) bool {
		return re.Op == syntax.OpBeginText || re.Op == syntax.OpWordBoundary || re.Op == syntax.OpNoWordBoundary
	}) {
		s.afterFirst = regexp.MustCompile(afterOne(pattern))
	}
	return s
}

// findFrom returns the offsets of the first match from at on and of its groups, or nil. It reads a long text
// through a pollingReader, so that the search can be cancelled.
func (s *standard) findFrom(t core.Thread, text string, at int) ([]int, *core.Halt) {
	re := s.re
	if at > 0 && s.afterFirst != nil {
		_, width := utf8.DecodeLastRuneInString(text[:at])
		re, at = s.afterFirst, at-width
	}
	var spans []int
	if len(text)-at <= s.stride {
		spans = re.FindStringSubmatchIndex(text[at:])
	} else {
		// Given a reader, package regexp cannot skip ahead by itself.
		if prefix, _ := re.LiteralPrefix(); s.afterFirst == nil {
			gap := strings.Index(text[at:], prefix)
			at += gap
			if gap < 0 {
				return nil, nil
			}
		}
		r := &pollingReader{t: t, rest: text[at:], stride: s.stride}
		spans = re.FindReaderSubmatchIndex(r)
		if r.halt != nil {
			return nil, r.halt
		}
	}
	if spans != nil && re == s.afterFirst {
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
	t            core.Thread
	rest         string
	read, stride int
	halt         *core.Halt
}

func (r *pollingReader) ReadRune() (rune, int, error) {
	r.read++
	if r.read > r.stride && r.halt == nil {
		r.read, r.halt = 0, r.t.Poll()
	}
	if r.rest == "" || r.halt != nil {
		return 0, 0, io.EOF
	}
	c, width := utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[width:]
	return c, width, nil
}
