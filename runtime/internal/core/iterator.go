package core

// iterator is a place in a lazy sequence. As a Value it is immutable; a Cursor advances a copy.
type iterator struct {
	item Value // Unset at the end
	// advance is a function rather than a case, so that what a script does not use is linked out.
	advance func(Thread, *iterator) *Halt

	source    Value
	index     int
	end, step float64
}

func (it *iterator) value() Value { return pointingAt(KindIterator, it, 0) }

func (it *iterator) done() bool { return it.item.Is(KindUnset) }

func (v Value) iterator() *iterator { return (*iterator)(v.p) }

// RepeatValue is the function `repeat`.
func RepeatValue(item Value, count float64) (Value, *Halt) {
	if count < 0 {
		return Value{}, Fatal(CodeArgumentType, "repeat needs a count of 0 or more, not %v", count)
	}
	if count < 1 {
		item = Unset()
	}
	return (&iterator{item: item, end: count, advance: func(_ Thread, it *iterator) *Halt {
		it.end--
		if it.end < 1 {
			it.item = Unset()
		}
		return nil
	}}).value(), nil
}

// Iterate is `iterate`.
func Iterate(seed, next Value) Value {
	return (&iterator{item: seed, source: next, advance: func(t Thread, it *iterator) *Halt {
		item, h := CallOnItem(t, it.source, it.item)
		it.item = item
		return h
	}}).value()
}

// CallOnItem calls an operator's closure with an item.
func CallOnItem(t Thread, closure, item Value) (Value, *Halt) {
	v, h := CallBare(t, closure, item)
	if h != nil {
		return Value{}, StopBreak(h)
	}
	return v, nil
}

// Cycle is `cycle`.
func Cycle(t Thread, source Value) (Value, *Halt) {
	items, h := Collect(t, source)
	if h != nil {
		return Value{}, h
	}
	return overItems(items, func(_ Thread, it *iterator) *Halt {
		it.index = (it.index + 1) % SizeOf(it.source)
		it.item = it.source.Item(it.index)
		return nil
	}), nil
}

func overItems(items []Value, advance func(Thread, *iterator) *Halt) Value {
	it := &iterator{item: Unset(), source: List(items), advance: advance}
	if len(items) > 0 {
		it.item = items[0]
	}
	return it.value()
}

// First is `.first()`. An iterator can be gone through again, so that of a stream holds all its chunks.
func First(t Thread, source Value) (Value, *Halt) {
	switch {
	case Iterates(source):
		return new(iteratorAt(source)).value(), nil
	case source.Is(KindString):
		it := &iterator{source: source, advance: advanceText}
		return it.value(), advanceText(t, it)
	case source.Is(KindStream):
		chunks, h := Collect(t, source)
		if h != nil {
			return Value{}, h
		}
		source = List(chunks)
	case !source.Is(KindList):
		source = List(EntryDicts(source))
	}
	return overItems(source.Items(), func(_ Thread, it *iterator) *Halt {
		it.item = Unset()
		it.index++
		if it.index < SizeOf(it.source) {
			it.item = it.source.Item(it.index)
		}
		return nil
	}), nil
}

func advanceText(_ Thread, it *iterator) *Halt {
	it.item = Unset()
	if SizeOf(it.source) > 0 {
		it.item, it.source = cutCharacter(it.source)
	}
	return nil
}

// IsIteratorDict tells whether v is a dict that follows the iterator protocol.
func IsIteratorDict(v Value) bool {
	if !v.Is(KindDict) {
		return false
	}
	done := v.Lookup("done")
	return done.Is(KindBool) && v.Lookup("next").Is(KindClosure) && (done.Bool() || !v.Lookup("value").Is(KindUnset))
}

// iteratorAt gives the place that an iterator or a dict of the protocol stands for.
func iteratorAt(v Value) iterator {
	if v.Is(KindIterator) {
		return *v.iterator()
	}
	if v.Lookup("done").Bool() {
		return iterator{item: Unset()}
	}
	return iterator{item: v.Lookup("value"), source: v.Lookup("next"), advance: advanceProtocol}
}

func advanceProtocol(t Thread, it *iterator) *Halt {
	next, h := Call(t, it.source)
	switch {
	case h != nil:
		return StopBreak(h)
	case next.Is(KindInvalid):
		return Access(next)
	case !Iterates(next):
		return Fail(CodeType, "an iterator's next must give an iterator, or a dict of done, value and next, not a %s", next.Kind())
	}
	*it = iteratorAt(next)
	return nil
}

var nextCode = Code{Entry: callNext}

func callNext(t Thread, c *Closure, _, _, _ Value) (Value, *Halt) {
	source := *EnvOf[Value](c)
	if source.Is(KindStream) {
		return source.step().advance(t)
	}
	next := *source.iterator()
	if next.done() {
		return source, nil
	}
	if h := next.advance(t, &next); h != nil {
		return Value{}, h
	}
	return next.value(), nil
}

// sourceField gives done, value or next of an iterator or a stream, or else Unset.
func sourceField(_ Thread, v Value, name string) (Value, *Halt) {
	var item Value
	var done bool
	if v.Is(KindStream) {
		item, done = v.step().chunk, v.step().done
	} else {
		item, done = v.iterator().item, v.iterator().done()
	}
	switch name {
	case "done":
		return Bool(done), nil
	case "value":
		return item, nil
	case "next":
		return NewClosure(&nextCode, new(v), Unset(), Unset()), nil
	}
	return Unset(), nil
}

// Iterates tells whether v is an iterator, or a dict that stands for one.
func Iterates(v Value) bool { return v.Is(KindIterator) || IsIteratorDict(v) }
