package rt

// Replace is `.replace` with a string.
func Replace(t Thread, s Value, pattern Pattern, replacement Value) (Value, *Halt) {
	c, h := firstMatch(t, pattern, s.Text())
	if !c.Found() {
		return s, h
	}
	return Interpolate(t, s.part(s.Text()[:c.Start]), replacement, s.part(s.Text()[c.End:]))
}

// ReplaceAll is `.replace_all` with a string.
func ReplaceAll(t Thread, s Value, pattern Pattern, replacement Value) (Value, *Halt) {
	engine, steps := pattern.(stepping)
	if !steps {
		r := &replacer{printer: newPrinter(t, nil), source: s.Text(), with: replacement.Text()}
		return r.finish(s, pattern.Each(t, r.source, r.replace))
	}
	c, h := engine.Next(t, s.Text(), MatchCursor{})
	if !c.Found() {
		return s, h
	}
	r := replacer{printer: newPrinter(t, nil), source: s.Text(), with: replacement.Text()}
	for c.Found() && r.replace(c.Start, c.End) {
		if h = t.Poll(); h != nil {
			break
		}
		c, h = engine.Next(t, r.source, c)
	}
	return r.finish(s, h)
}

// ReplaceBy is `.replace` with a closure.
func ReplaceBy(t Thread, s Value, pattern Pattern, closure Value) (Value, *Halt) {
	spans, h := pattern.Find(t, s.Text())
	if spans == nil {
		return s, h
	}
	replacement, h := replacementOf(t, closure, describeMatch(s, spans, s.runesBefore(spans[0])))
	if h != nil {
		return Value{}, h
	}
	return Interpolate(t, s.part(s.Text()[:spans[0]]), replacement, s.part(s.Text()[spans[1]:]))
}

// ReplaceAllBy is `.replace_all` with a closure.
func ReplaceAllBy(t Thread, s Value, pattern Pattern, closure Value) (Value, *Halt) {
	r := &replacer{printer: newPrinter(t, nil), source: s.Text()}
	offset, index := 0, 0 // of the last match, so that code points are counted once
	return r.finish(s, eachWithGroups(t, pattern, r.source, func(spans []int) bool {
		offset, index = spans[0], index+countRunes(r.source[offset:spans[0]])
		replacement, h := replacementOf(t, closure, describeMatch(s, spans, index))
		if h != nil {
			r.halt = h
			return false
		}
		r.with = replacement.Text()
		return r.replace(spans[0], spans[1])
	}))
}

func replacementOf(t Thread, closure, match Value) (Value, *Halt) {
	replacement, h := CallBare(t, closure, match)
	switch {
	case h != nil:
		return Value{}, StopBreak(h)
	case !replacement.Is(KindString):
		return Value{}, WrongKind(CodeTypeMismatch, "what the closure of a replacement gives must be a string", replacement)
	}
	return replacement, t.Poll()
}

type replacer struct {
	printer
	source, with string
	done         int
}

func (r *replacer) replace(start, end int) bool {
	if r.buf == nil {
		r.grow(len(r.source) + len(r.with) + printerSlack)
	}
	r.text(r.source[r.done:start])
	r.text(r.with)
	r.done = end
	return r.halt == nil
}

// finish gives the result of a search through s that ended with h.
func (r *replacer) finish(s Value, h *Halt) (Value, *Halt) {
	if h != nil || r.buf == nil && r.halt == nil {
		return s, h
	}
	r.text(r.source[r.done:])
	return r.result()
}
