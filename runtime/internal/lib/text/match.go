package text

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// IsMatch is `.is_match`.
func IsMatch(t core.Thread, s core.Value, pattern Pattern) (bool, *core.Halt) {
	return pattern.Test(t, s.Text())
}

var matchShape = core.NewShape(core.ASCII("groups"), core.ASCII("index"), core.ASCII("matched"))

// Match is `.match`. It returns a dict of the first match, its index and its groups, or an empty dict if
// there is none.
func Match(t core.Thread, s core.Value, pattern Pattern) (core.Value, *core.Halt) {
	return (*Buffer)(nil).Match(t, s, pattern)
}

// FewSpans holds the offsets of a match and of up to 15 groups. It is returned by value, so it needs no
// allocation. Count is the number of offsets, or 0 if there is no match.
type FewSpans struct {
	Offsets [32]int
	Count   int
}

// fewGroups is a Pattern that can find a match and its groups without allocating. If the groups are too many
// for a FewSpans, FindFew does not search, and fits is false.
type fewGroups interface {
	FindFew(t core.Thread, text string) (spans FewSpans, fits bool, h *core.Halt)
}

// Match is `.match`, with its result in the buffer.
func (b *Buffer) Match(t core.Thread, s core.Value, pattern Pattern) (core.Value, *core.Halt) {
	if engine, ok := pattern.(fewGroups); ok {
		if spans, fits, h := engine.FindFew(t, s.Text()); fits {
			return b.match(s, spans.Offsets[:spans.Count]), h
		}
	}
	spans, h := pattern.Find(t, s.Text())
	return b.match(s, spans), h
}

// MatchWithoutGroups is `.match` for a script that never reads the groups. It does not record them, and their
// list is empty.
func MatchWithoutGroups(t core.Thread, s core.Value, pattern Pattern) (core.Value, *core.Halt) {
	return (*Buffer)(nil).MatchWithoutGroups(t, s, pattern)
}

// MatchWithoutGroups is `.match` for a script that never reads the groups, with its result in the buffer.
func (b *Buffer) MatchWithoutGroups(t core.Thread, s core.Value, pattern Pattern) (core.Value, *core.Halt) {
	c, h := firstMatch(t, pattern, s.Text())
	if !c.Found() {
		return core.EmptyDict, h
	}
	return b.match(s, []int{c.Start, c.End}), nil
}

func (b *Buffer) match(s core.Value, spans []int) core.Value {
	if len(spans) == 0 {
		return core.EmptyDict
	}
	return b.describeMatch(s, spans, core.RunesBefore(s, spans[0]))
}

// describeMatch makes the dict of a match from its offsets and its index in code points. A group that took no
// part is the empty string.
func (b *Buffer) describeMatch(s core.Value, spans []int, index int) core.Value {
	// The dict and its groups share a block, where the whole match is both the last field and group 0.
	const fields = 3
	block := b.take(fields + len(spans)/2)
	for i := range len(spans) / 2 {
		block[fields+i] = core.PartOfText(s, s.Text()[max(spans[2*i], 0):max(spans[2*i+1], 0)])
	}
	block[0], block[1], block[2] = matchShape.Head(), core.UniformList(block[fields+1:]...), core.Number(float64(index))
	return core.Dict(block[:fields+1]...)
}

func describeMatch(s core.Value, spans []int, index int) core.Value {
	return (*Buffer)(nil).describeMatch(s, spans, index)
}
