// Package backtrack runs the regular expressions that package regex cannot, such as those with lookaround or
// backreferences, on the backtracking engine regexp2. It also chooses the engine for a pattern that is not
// known until the script runs.
//
// A backtracking search can take exponential time, and regexp2 cannot be interrupted, only given a time
// limit. So the search of a short text starts on the script's goroutine with a short limit. If that is not
// enough, or the text is long, it starts again on another goroutine with a longer one. The script polls while
// it waits for that, so it can be cancelled. A search that passes the longer limit halts.
package backtrack

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/regex"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// The limits of a search.
const (
	// clockPeriod is how often the engine checks its time limit, and how often a script that waits for it
	// polls.
	clockPeriod = 5 * time.Millisecond
	// quickTime is the time limit on the script's own goroutine, where texts of up to quickText bytes are
	// tried.
	quickTime = 10 * time.Millisecond
	quickText = 1 << 16

	// A search may take baseTime, and timePerByte for each byte of its text.
	baseTime    = 2 * time.Second
	timePerByte = time.Microsecond
	// stackSlots bounds the engine's stack of places to go back to.
	stackSlots = 1 << 24
)

var setClock sync.Once

// pattern is a text.Pattern on regexp2. It is compiled at its first use.
type pattern struct {
	source     string
	once       sync.Once
	translated string
	width      int // the offsets of one match and its groups
	quick      *regexp2.Regexp
	err        error
}

// Literal returns the pattern of a source, to be run on the backtracking engine. It is compiled when first
// used, and an invalid one halts then.
func Literal(source core.Value) text.Pattern { return &pattern{source: source.Text()} }

func (p *pattern) compile() {
	setClock.Do(func() { regexp2.SetTimeoutCheckPeriod(clockPeriod) })
	if p.translated, p.err = regex.Translate(p.source); p.err == nil {
		p.width = 2 * (1 + regex.Groups(p.source))
		p.quick, p.err = p.engine(quickTime)
	}
}

func (p *pattern) engine(limit time.Duration) (*regexp2.Regexp, error) {
	re, err := regexp2.Compile(p.translated, regexp2.ECMAScript|regexp2.Unicode, regexp2.OptionMaxBacktrackingStackSize(stackSlots))
	if err == nil {
		re.MatchTimeout = limit
	}
	return re, err
}

func (p *pattern) Test(t core.Thread, text string) (bool, *core.Halt) {
	spans, h := p.Find(t, text)
	return spans != nil, h
}

func (p *pattern) Find(t core.Thread, text string) ([]int, *core.Halt) {
	return p.run(t, &search{text: text, groups: true})
}

func (p *pattern) Each(t core.Thread, text string, visit func(start, end int) bool) *core.Halt {
	spans, h := p.run(t, &search{text: text, all: true})
	for len(spans) > 0 && visit(spans[0], spans[1]) {
		spans = spans[2:]
	}
	return h
}

func (p *pattern) EachWithGroups(t core.Thread, text string, visit func(spans []int) bool) *core.Halt {
	spans, h := p.run(t, &search{text: text, all: true, groups: true})
	for len(spans) > 0 && visit(spans[:p.width]) {
		spans = spans[p.width:]
	}
	return h
}

func (p *pattern) run(t core.Thread, s *search) ([]int, *core.Halt) {
	p.once.Do(p.compile)
	if p.err != nil {
		return nil, core.Fail(core.CodeInvalidInput, "`%s` is not a valid regular expression: %v", core.String(p.source), p.err)
	}
	if len(s.text) <= quickText {
		if spans, err := s.on(t, p.quick); err == nil {
			return spans, nil
		}
	}
	return p.runInBackground(t, s)
}

// runInBackground searches on another goroutine with the long time limit, and polls while it waits.
func (p *pattern) runInBackground(t core.Thread, s *search) ([]int, *core.Halt) {
	limit := baseTime + time.Duration(len(s.text))*timePerByte
	if deadline, ok := t.Context().Deadline(); ok {
		// A little longer, so that the deadline is what ends the wait.
		limit = min(limit, max(time.Until(deadline), 0)+10*quickTime)
	}
	var spans []int
	done := make(chan error, 1)
	go func() {
		re, err := p.engine(limit)
		if err == nil {
			spans, err = s.on(t, re)
		}
		done <- err
	}()
	defer s.abandoned.Store(true)
	tick := time.NewTicker(clockPeriod)
	defer tick.Stop()
	for {
		select {
		case <-tick.C:
			if h := t.Poll(); h != nil {
				return nil, h
			}
		case err := <-done:
			if err != nil {
				return nil, p.gaveUp(t, err, len(spans))
			}
			return spans, nil
		}
	}
}

// gaveUp returns the halt for a search that ended with an error after finding that many offsets.
func (p *pattern) gaveUp(t core.Thread, err error, offsets int) *core.Halt {
	if h := t.Cancelled(); h != nil {
		return h
	}
	if errors.Is(err, errTooMany) {
		return t.CheckSize(offsets * offsetSize)
	}
	return core.Fatal(core.CodeLimit, "the regular expression `%s` backtracks too much on this text; "+
		"look for a repeat inside a repeat", core.String(p.source))
}

// search is a request for the first match in a text or for all, with or without their groups. It is marked as
// abandoned once the script has stopped waiting for it.
type search struct {
	text        string
	all, groups bool
	abandoned   atomic.Bool
}

const offsetSize = 8

var errTooMany = errors.New("too many matches")

// on runs the search on an engine, and returns the start and the end of each match and group, in bytes.
func (s *search) on(t core.Thread, re *regexp2.Regexp) (spans []int, err error) {
	runes := []rune(s.text)
	var start time.Time
	if s.all {
		start = time.Now()
	}
	var stopped error
	err = re.FindRunesMatches(runes, 0, func(m regexp2.MatchView) bool {
		for group := 0; group == 0 || s.groups && group < m.GroupCount(); group++ {
			if at, length, ok := m.GroupRange(group); ok {
				spans = append(spans, at, at+length)
			} else {
				spans = append(spans, -1, -1)
			}
		}
		// The engine's time limit starts again at each match, so the total is checked here.
		if s.all && (s.abandoned.Load() || time.Since(start) > re.MatchTimeout) {
			stopped = regexp2.ErrMatchTimeout
		} else if t.CheckSize(len(spans)*offsetSize) != nil {
			stopped = errTooMany
		}
		return s.all && stopped == nil
	})
	if len(runes) < len(s.text) {
		toByteOffsets(spans, runes)
	}
	return spans, errors.Join(err, stopped)
}

// toByteOffsets converts the engine's offsets from code points to bytes, in place. It steps from each to the
// next, since they are mostly close together and in order.
func toByteOffsets(spans []int, runes []rune) {
	index, offset := 0, 0
	for i, wanted := range spans {
		if wanted < 0 {
			continue
		}
		for ; index < wanted; index++ {
			offset += utf8.RuneLen(runes[index])
		}
		for ; index > wanted; index-- {
			offset -= utf8.RuneLen(runes[index-1])
		}
		spans[i] = offset
	}
}
