package core

import (
	"unicode/utf8"
)

// Cursor goes through anything iterable, one item at a time. The zero value is ready to be opened.
type Cursor struct {
	items []Value
	text  Value // what is left of a string
	lazy  *lazyCursor
	// More leaves an item that is not among items here, or else a halt.
	found Value
	halt  *Halt
}

// lazyCursor is behind a pointer so that a Cursor is small and stays on the stack.
type lazyCursor struct {
	at      iterator
	started bool
	puller  *puller
}

// Open starts at the first item of v.
func (c *Cursor) Open(t Thread, v Value) *Halt {
	*c = Cursor{}
	switch kind := v.Kind(); {
	case kind == KindList:
		c.items = v.Items()
	case kind == KindString:
		c.text = v
	case Iterates(v):
		c.lazy = &lazyCursor{at: iteratorAt(v)}
	case kind == KindDict, kind == KindOrdered:
		if h := ChargeBytes(t, 4*ValueSize*SizeOf(v)); h != nil {
			return h
		}
		c.items = EntryDicts(v)
	case kind == KindStream:
		return c.openStream(t, v.step())
	case kind == KindInvalid:
		return Access(v)
	default:
		return Fail(CodeType, "a %s has no items to go through: give a list, string, dict, iterator or stream", kind)
	}
	return nil
}

func (c *Cursor) openStream(t Thread, step *streamStep) *Halt {
	if h := step.claim(); h != nil {
		return h
	}
	if step == &step.stream.head {
		step.stream.startPulling(t, false)
	} else if !step.done {
		c.items = []Value{step.chunk}
	}
	c.lazy = &lazyCursor{puller: step.stream.puller}
	return nil
}

// Listed is the quick part of Next. If it gives false, Next may yet find an item.
func (c *Cursor) Listed() (item Value, ok bool) {
	if len(c.items) == 0 {
		return Value{}, false
	}
	item, c.items = c.items[0], c.items[1:]
	return item, true
}

// Next gives the next item, or false at the end or with a halt.
func (c *Cursor) Next(t Thread) (item Value, ok bool, h *Halt) {
	item, ok = c.Listed()
	switch {
	case ok:
		return item, true, nil
	case SizeOf(c.text) > 0:
		item, c.text = cutCharacter(c.text)
		return item, true, nil
	case c.lazy == nil:
		return Value{}, false, nil
	case c.lazy.puller != nil:
		return c.lazy.puller.pull(t)
	}
	at := &c.lazy.at
	if c.lazy.started && !at.done() {
		if h := at.advance(t, at); h != nil {
			return Value{}, false, h
		}
	}
	c.lazy.started = true
	return at.item, !at.done(), nil
}

// More tells whether Take has an item to give. If not, Check tells why.
func (c *Cursor) More(t Thread) bool { return len(c.items) > 0 || c.find(t) }

//go:noinline
func (c *Cursor) find(t Thread) (ok bool) {
	c.found, ok, c.halt = c.Next(t)
	return ok && c.halt == nil
}

// Take gives the item that More has found.
func (c *Cursor) Take() Value {
	if item, ok := c.Listed(); ok {
		return item
	}
	return c.found
}

// Check gives the halt that has ended the items, or nil.
func (c *Cursor) Check() *Halt { return c.halt }

// Close closes a stream. It may be called more than once.
func (c *Cursor) Close() {
	if c.lazy != nil && c.lazy.puller != nil {
		c.lazy.puller.close()
	}
}

// Count is about how many items are left, as a capacity, or 0.
func (c *Cursor) Count() int {
	if c.lazy != nil && c.lazy.at.step != 0 && !c.lazy.at.done() {
		at := &c.lazy.at
		return Span{at.item.Number(), at.end, at.step}.Count()
	}
	return len(c.items) + min(SizeOf(c.text), maxHint)
}

// cutCharacter splits a string that is not empty after its first code point.
func cutCharacter(text Value) (first, rest Value) {
	s := text.Text()
	if s[0] < utf8.RuneSelf {
		return ASCII(s[:1]), PartOfText(text, s[1:])
	}
	_, width := utf8.DecodeRuneInString(s)
	return PartOfText(text, s[:width]), PartOfText(text, s[width:])
}

var entryDictShape = NewShape(ASCII("key"), ASCII("value"))

// EntryDicts gives dict[key, value] for each entry of a dict or an ordered.
func EntryDicts(v Value) []Value {
	keys, values := v.Entries()
	entries, blocks := make([]Value, len(keys)), make([]Value, 0, 3*len(keys))
	for i, key := range keys {
		blocks = append(blocks, entryDictShape.Head(), key, values[i])
		entries[i] = Dict(blocks[3*i:]...)
	}
	return entries
}

// ForEachWhile gives visit the items of a source until it says stop or halts, within the limit on steps.
func ForEachWhile(t Thread, source Value, visit func(Value) (more bool, h *Halt)) *Halt {
	return ForEachAfter(t, source, 0, visit)
}

// ForEachAfter is forEach with some first items that count as no steps.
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

// GrowingList is a list that grows within the size limit.
type GrowingList []Value

func (g *GrowingList) Add(t Thread, item Value) *Halt {
	if h := ChargeItem(t, len(*g)); h != nil {
		return h
	}
	*g = append(*g, item)
	return nil
}

// Collect gives the items of anything iterable, within the limit on steps. Those of a list are
// not to be changed; any others are the caller's.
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

// IsLazy tells whether asking the cursor for an item may run code: an iterator's or a stream's.
func IsLazy(c *Cursor) bool { return c.lazy != nil }
