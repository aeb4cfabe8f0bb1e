package core

// iterator is a position in a lazy series of items. One that a Value points at is immutable, so a Cursor or
// `.next()` advances a copy.
type iterator struct {
	item Value // Unset at the end
	// advance moves to the next item. It is a function and not a case of a switch, so that the linker leaves
	// out the kinds of iterator that a script does not use.
	advance func(Thread, *iterator) *Halt

	// source and the fields after it are the state of advance. Only a range has a step that is not 0.
	source    Value
	index     int
	end, step float64
}

func (it *iterator) value() Value { return pointingAt(KindIterator, it, 0) }

func (it *iterator) done() bool { return it.item.Is(KindUnset) }

func (v Value) iterator() *iterator { return (*iterator)(v.p) }

// RepeatValue is the function `repeat`, and returns an iterator that gives item count times.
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

// Iterate is `iterate`. It returns an endless iterator that starts at seed, and calls next on each item for
// the one after.
func Iterate(seed, next Value) Value {
	return (&iterator{item: seed, source: next, advance: func(t Thread, it *iterator) *Halt {
		item, h := CallOnItem(t, it.source, it.item)
		it.item = item
		return h
	}}).value()
}

// CallOnItem calls the closure of an operator with an item as $. A `break` in the closure does not get past
// it.
func CallOnItem(t Thread, closure, item Value) (Value, *Halt) {
	v, h := CallBare(t, closure, item)
	if h != nil {
		return Value{}, StopBreak(h)
	}
	return v, nil
}

// Cycle is `cycle`. It collects the items of source, and returns an iterator that repeats them without end.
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

// overItems returns an iterator at the first of the items, which advance moves through.
func overItems(items []Value, advance func(Thread, *iterator) *Halt) Value {
	it := &iterator{item: Unset(), source: List(items), advance: advance}
	if len(items) > 0 {
		it.item = items[0]
	}
	return it.value()
}

// First is `.first()`, and returns an iterator at the first item of source. An iterator can be gone through
// again and a stream cannot, so a stream is read to its end first.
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

// IsIteratorDict tells whether v is a dict that follows the iterator protocol: it has a bool done, a closure
// next, and a value unless it is done.
func IsIteratorDict(v Value) bool {
	if !v.Is(KindDict) {
		return false
	}
	done := v.Lookup("done")
	return done.Is(KindBool) && v.Lookup("next").Is(KindClosure) && (done.Bool() || !v.Lookup("value").Is(KindUnset))
}

// iteratorAt returns a copy of an iterator, or the iterator that a dict of the protocol stands for.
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

// callNext is the Entry of the closure that `.next` of an iterator or a stream gives.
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
