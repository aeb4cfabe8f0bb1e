package text

import (
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Pattern is a regular expression. Its engines are in packages of their own, so that a script
// links only those it needs. Offsets count bytes.
type Pattern interface {
	// Test tells whether the text has a match.
	Test(t core.Thread, text string) (bool, *core.Halt)
	// Find gives the start and end of the first match and of each group, or nil. Those of a
	// group that took no part are negative.
	Find(t core.Thread, text string) ([]int, *core.Halt)
	// Each visits the matches in order, until visit says to stop.
	Each(t core.Thread, text string, visit func(start, end int) bool) *core.Halt
}

// MatchCursor is a position among the matches in a text, whose present match is from Start to End. The zero
// value is before the first.
type MatchCursor struct {
	// Start is negative once there are no more.
	Start, End int
	// At is the offset at which the search goes on. Work is what the searches of this text have cost so far,
	// by which an engine decides when to give up.
	At, Work int
}

// Found tells whether the cursor that Next gave is at a match.
func (c MatchCursor) Found() bool { return c.Start >= 0 }

// stepping is a Pattern that finds one match at a time, and allocates nothing for that.
type stepping interface {
	Next(t core.Thread, text string, c MatchCursor) (MatchCursor, *core.Halt)
}

// firstMatch finds the first match, without its groups. It allocates nothing if the engine can avoid that.
func firstMatch(t core.Thread, p Pattern, text string) (MatchCursor, *core.Halt) {
	if engine, ok := p.(stepping); ok {
		return engine.Next(t, text, MatchCursor{})
	}
	spans, h := p.Find(t, text)
	if spans == nil {
		return MatchCursor{Start: -1}, h
	}
	return MatchCursor{Start: spans[0], End: spans[1]}, nil
}

// eachWithGroups visits the matches in order, each with its offsets as Find gives them, which are valid only
// until visit returns. An engine without the method EachWithGroups is taken to have no groups.
func eachWithGroups(t core.Thread, p Pattern, text string, visit func(spans []int) bool) *core.Halt {
	if engine, ok := p.(interface {
		EachWithGroups(core.Thread, string, func([]int) bool) *core.Halt
	}); ok {
		return engine.EachWithGroups(t, text, visit)
	}
	return p.Each(t, text, func(start, end int) bool { return visit([]int{start, end}) })
}

// plainPattern matches its own text, which is not empty.
type plainPattern string

// PlainPattern returns the Pattern of a source for which IsPlainPattern holds.
func PlainPattern(source core.Value) Pattern { return plainPattern(source.Text()) }

// IsPlainPattern tells whether a regular expression is only text to search for.
func IsPlainPattern(source string) bool {
	return source != "" && !strings.ContainsAny(source, `\^$.|?*+()[{`)
}

func (p plainPattern) Test(_ core.Thread, text string) (bool, *core.Halt) {
	return strings.Contains(text, string(p)), nil
}

func (p plainPattern) Find(_ core.Thread, text string) ([]int, *core.Halt) {
	if start := strings.Index(text, string(p)); start >= 0 {
		return []int{start, start + len(p)}, nil
	}
	return nil, nil
}

func (p plainPattern) Next(_ core.Thread, text string, c MatchCursor) (MatchCursor, *core.Halt) {
	gap := strings.Index(text[c.At:], string(p))
	if gap < 0 {
		return MatchCursor{Start: -1}, nil
	}
	end := c.At + gap + len(p)
	return MatchCursor{Start: c.At + gap, End: end, At: end}, nil
}

func (p plainPattern) Each(_ core.Thread, text string, visit func(start, end int) bool) *core.Halt {
	for at := 0; ; at += len(p) {
		gap := strings.Index(text[at:], string(p))
		at += gap
		if gap < 0 || !visit(at, at+len(p)) {
			return nil
		}
	}
}
