package rt

import "strings"

// Pattern is a regular expression. Its engines are in packages of their own, so that a script
// links only those it needs. Offsets count bytes.
type Pattern interface {
	// Test tells whether the text has a match.
	Test(t Thread, text string) (bool, *Halt)
	// Find gives the start and end of the first match and of each group, or nil. Those of a
	// group that took no part are negative.
	Find(t Thread, text string) ([]int, *Halt)
	// Each visits the matches in order, until visit says to stop.
	Each(t Thread, text string, visit func(start, end int) bool) *Halt
}

// eachWithGroups is Each, with what Find gives for each match. An engine that has groups does that itself.
func eachWithGroups(t Thread, p Pattern, text string, visit func(spans []int) bool) *Halt {
	if engine, ok := p.(interface {
		EachWithGroups(Thread, string, func([]int) bool) *Halt
	}); ok {
		return engine.EachWithGroups(t, text, visit)
	}
	return p.Each(t, text, func(start, end int) bool { return visit([]int{start, end}) })
}

// plainPattern matches its own text, which is not empty.
type plainPattern string

// PlainPattern is the Pattern of a source for which IsPlainPattern holds.
func PlainPattern(source Value) Pattern { return plainPattern(source.Text()) }

// IsPlainPattern tells whether a regular expression is only text to search for.
func IsPlainPattern(source string) bool {
	return source != "" && !strings.ContainsAny(source, `\^$.|?*+()[{`)
}

func (p plainPattern) Test(_ Thread, text string) (bool, *Halt) {
	return strings.Contains(text, string(p)), nil
}

func (p plainPattern) Find(_ Thread, text string) ([]int, *Halt) {
	if start := strings.Index(text, string(p)); start >= 0 {
		return []int{start, start + len(p)}, nil
	}
	return nil, nil
}

func (p plainPattern) Each(_ Thread, text string, visit func(start, end int) bool) *Halt {
	for at := 0; ; at += len(p) {
		gap := strings.Index(text[at:], string(p))
		if at += gap; gap < 0 || !visit(at, at+len(p)) {
			return nil
		}
	}
}

// IsMatch is `.is_match`.
func IsMatch(t Thread, s Value, pattern Pattern) (bool, *Halt) { return pattern.Test(t, s.Text()) }

var matchShape = NewShape(ASCII("groups"), ASCII("index"), ASCII("matched"))

// Match is `.match`.
func Match(t Thread, s Value, pattern Pattern) (Value, *Halt) {
	spans, h := pattern.Find(t, s.Text())
	if spans == nil {
		return emptyDict, h
	}
	return describeMatch(s, spans, s.runesBefore(spans[0])), nil
}

func describeMatch(s Value, spans []int, index int) Value {
	// The dict and its groups share a block, where the whole match is both the last field and group 0.
	const fields = 3
	block := make([]Value, fields+len(spans)/2)
	for i := range len(spans) / 2 {
		block[fields+i] = s.part(s.Text()[max(spans[2*i], 0):max(spans[2*i+1], 0)])
	}
	block[0], block[1], block[2] = matchShape.Head(), UniformList(block[fields+1:]...), Number(float64(index))
	return Dict(block[:fields+1]...)
}
