// Package backtrack runs the regular expressions that package regex cannot: those with lookaround
// or backreferences, and those that are not known until the script runs.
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

// The engine cannot be interrupted, only given a time limit. So a search starts on the script's
// goroutine with a short one, and if that is not enough, starts again on a goroutine that the
// script can stop waiting for.
const (
	clockPeriod = 5 * time.Millisecond
	quickTime   = 10 * time.Millisecond
	quickText   = 1 << 16 // bytes

	// A search may take baseTime, and timePerByte for each byte of its text.
	baseTime    = 2 * time.Second
	timePerByte = time.Microsecond
	stackSlots  = 1 << 24
)

var setClock sync.Once

type pattern struct {
	source     string
	once       sync.Once
	translated string
	width      int // the offsets of one match and its groups
	quick      *regexp2.Regexp
	err        error
}

// Literal is the pattern of any source. It is compiled when first used, and a bad one halts then.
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

// search finds the first match or all, with or without their groups.
type search struct {
	text        string
	all, groups bool
	abandoned   atomic.Bool
}

const offsetSize = 8

var errTooMany = errors.New("too many matches")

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
		// The engine's limit is for each match.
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

// toByteOffsets moves from each offset to the next, since they are mostly near and in order.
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
