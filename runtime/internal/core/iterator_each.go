package core

// ForEach calls visit with each item of anything iterable, until visit halts. It polls at each item, and
// halts at the run's limit on steps.
func ForEach(t Thread, source Value, visit func(Value) *Halt) *Halt {
	return ForEachWhile(t, source, func(item Value) (bool, *Halt) { return true, visit(item) })
}

// ForEachWhile calls visit with each item of anything iterable, until visit returns false or a halt. It polls
// at each item, and halts at the run's limit on steps.
func ForEachWhile(t Thread, source Value, visit func(Value) (more bool, h *Halt)) *Halt {
	return ForEachAfter(t, source, 0, visit)
}

// ForEachAfter goes through source as ForEachWhile does, but the first free items do not count against the
// limit on steps.
func ForEachAfter(t Thread, source Value, free int, visit func(Value) (more bool, h *Halt)) (h *Halt) {
	steps, limit := -free, t.MaxStepsOver(source)
	step := func(item Value) (more bool) {
		steps++
		if steps > limit {
			h = TooManyItems(limit)
		} else if h = t.Poll(); h == nil {
			more, h = visit(item)
		}
		return more && h == nil
	}
	if source.Is(KindStream) {
		Chunks(t, source, &h)(step)
		return h
	}
	var c Cursor
	if h := c.Open(t, source); h != nil {
		return h
	}
	for {
		item, ok, failed := c.Next(t)
		if !ok {
			return failed
		}
		if !step(item) {
			return h
		}
	}
}

// Collect returns all the items of anything iterable, and halts at the run's limit on steps. For a list it
// returns the list's own storage, which must not be changed. Any other result belongs to the caller.
func Collect(t Thread, source Value) ([]Value, *Halt) {
	if source.Is(KindList) {
		if SizeOf(source) > t.maxItems {
			return nil, TooManyItems(t.maxItems)
		}
		return source.Items(), nil
	}
	if source.Is(KindIterator) && source.iterator().step != 0 {
		return collectSpan(t, *source.iterator())
	}
	return collectEach(t, source)
}

func collectEach(t Thread, source Value) ([]Value, *Halt) {
	var items GrowingList
	h := ForEachWhile(t, source, func(item Value) (bool, *Halt) { return true, items.Add(t, item) })
	return items, h
}

func collectSpan(t Thread, at iterator) ([]Value, *Halt) {
	if at.done() {
		return nil, nil
	}
	span := Span{at.item.Number(), at.end, at.step}
	items := make(GrowingList, 0, span.Count())
	for x := span.Start; span.Reaches(x); x += span.Step {
		if len(items) == t.maxIterations {
			return nil, TooManyItems(t.maxIterations)
		}
		if h := t.Poll(); h != nil {
			return nil, h
		}
		if h := items.Add(t, Number(x)); h != nil {
			return nil, h
		}
	}
	return items, nil
}
