package text

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Replace is `.replace` with a string, which replaces the first match. The replacement is taken literally.
func Replace(t core.Thread, s core.Value, pattern Pattern, replacement core.Value) (core.Value, *core.Halt) {
	c, h := firstMatch(t, pattern, s.Text())
	if !c.Found() {
		return s, h
	}
	return core.Interpolate(t, core.PartOfText(s, s.Text()[:c.Start]), replacement, core.PartOfText(s, s.Text()[c.End:]))
}

// ReplaceAll is `.replace_all` with a string. The replacement is taken literally.
func ReplaceAll(t core.Thread, s core.Value, pattern Pattern, replacement core.Value) (core.Value, *core.Halt) {
	engine, steps := pattern.(stepping)
	if !steps {
		r := &replacer{Printer: core.NewPrinter(t, nil), source: s.Text(), with: replacement.Text()}
		return r.finish(s, pattern.Each(t, r.source, r.replace))
	}
	c, h := engine.Next(t, s.Text(), MatchCursor{})
	if !c.Found() {
		return s, h
	}
	r := replacer{Printer: core.NewPrinter(t, nil), source: s.Text(), with: replacement.Text()}
	for c.Found() && r.replace(c.Start, c.End) {
		if h = t.Poll(); h != nil {
			break
		}
		c, h = engine.Next(t, r.source, c)
	}
	return r.finish(s, h)
}

// ReplaceBy is `.replace` with a closure, which gets the dict of the first match and gives its replacement.
func ReplaceBy(t core.Thread, s core.Value, pattern Pattern, closure core.Value) (core.Value, *core.Halt) {
	spans, h := pattern.Find(t, s.Text())
	if spans == nil {
		return s, h
	}
	replacement, h := replacementOf(t, closure, describeMatch(s, spans, core.RunesBefore(s, spans[0])))
	if h != nil {
		return core.Value{}, h
	}
	return core.Interpolate(t, core.PartOfText(s, s.Text()[:spans[0]]), replacement, core.PartOfText(s, s.Text()[spans[1]:]))
}

// ReplaceAllBy is `.replace_all` with a closure, which gets the dict of each match and gives its replacement.
func ReplaceAllBy(t core.Thread, s core.Value, pattern Pattern, closure core.Value) (core.Value, *core.Halt) {
	r := &replacer{Printer: core.NewPrinter(t, nil), source: s.Text()}
	offset, index := 0, 0 // of the last match, so that code points are counted once
	return r.finish(s, eachWithGroups(t, pattern, r.source, func(spans []int) bool {
		offset, index = spans[0], index+core.CountRunes(r.source[offset:spans[0]])
		replacement, h := replacementOf(t, closure, describeMatch(s, spans, index))
		if h != nil {
			r.Halt = h
			return false
		}
		r.with = replacement.Text()
		return r.replace(spans[0], spans[1])
	}))
}

func replacementOf(t core.Thread, closure, match core.Value) (core.Value, *core.Halt) {
	replacement, h := core.CallBare(t, closure, match)
	switch {
	case h != nil:
		return core.Value{}, core.StopBreak(h)
	case !replacement.Is(core.KindString):
		return core.Value{}, core.WrongKind(core.CodeTypeMismatch, "what the closure of a replacement gives must be a string", replacement)
	}
	return replacement, t.Poll()
}

// replacer builds the result of replacing matches in source. It has dealt with the text before the offset
// done, and allocates nothing until the first match.
type replacer struct {
	core.Printer
	source, with string
	done         int
}

func (r *replacer) replace(start, end int) bool {
	if r.Buf == nil {
		r.Grow(len(r.source) + len(r.with) + core.PrinterSlack)
	}
	r.Text(r.source[r.done:start])
	r.Text(r.with)
	r.done = end
	return r.Halt == nil
}

// finish gives the result of a search through s that ended with h.
func (r *replacer) finish(s core.Value, h *core.Halt) (core.Value, *core.Halt) {
	if h != nil || r.Buf == nil && r.Halt == nil {
		return s, h
	}
	r.Text(r.source[r.done:])
	return r.Result()
}
