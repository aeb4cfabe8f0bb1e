package core

import (
	"unicode/utf8"
)

// Cursor goes through anything iterable, one item at a time. The zero value is ready to be opened.
//
// Generated code calls Open, then More and Take for each item, and then Check and Close. The runtime's own
// code calls Next instead of More, Take and Check.
type Cursor struct {
	items []Value
	text  Value // what is left of a string
	lazy  *lazyCursor
	// found and halt hold what Next returned when More last had to call it.
	found Value
	halt  *Halt
}

// lazyCursor is the state of a Cursor over an iterator or a stream. It is behind a pointer so that a Cursor
// is small and stays on the stack.
type lazyCursor struct {
	at      iterator
	started bool
	puller  *puller
}

// Open puts the cursor before the first item of v. It halts if v is not iterable, or is a stream that has
// been consumed.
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

// openStream takes over a stream from the given step. If `.next()` led to that step, its chunk is the first
// item.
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

// Listed returns the next item if that is already in memory, and is small enough to be inlined. If it returns
// false, Next may still find an item in a string, an iterator or a stream.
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

// More tells whether there is another item for Take. If there is none, Check tells whether a halt was the
// reason.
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

// Close stops the stream that the cursor reads, if it reads one. It may be called more than once.
func (c *Cursor) Close() {
	if c.lazy != nil && c.lazy.puller != nil {
		c.lazy.puller.close()
	}
}

// Count estimates how many items are left, for use as a capacity. It returns 0 if it cannot tell.
func (c *Cursor) Count() int {
	if c.lazy != nil && c.lazy.at.step != 0 && !c.lazy.at.done() {
		at := &c.lazy.at
		return Span{at.item.Number(), at.end, at.step}.Count()
	}
	return len(c.items) + min(SizeOf(c.text), MaxHint)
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

// IsLazy tells whether asking the cursor for an item may run code: an iterator's or a stream's.
func IsLazy(c *Cursor) bool { return c.lazy != nil }
