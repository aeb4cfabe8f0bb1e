package rt

// Identity is `identity`.
func Identity(v Value) Value { return v }

var (
	indexedItemShape  = NewShape(ASCII("index"), ASCII("value"))
	indexedEntryShape = NewShape(ASCII("index"), ASCII("key"), ASCII("value"))
)

// Enumerate is `enumerate`. Like upstream's, it takes a string and finds no items in it.
func Enumerate(t Thread, source Value) (Value, *Halt) {
	var keys, values []Value
	var h *Halt
	if source.Is(KindString) {
		return List(nil), nil
	}
	shape := indexedItemShape
	if source.In(keyed) && !isIteratorDict(source) {
		shape = indexedEntryShape
		keys, values = source.Entries()
	} else if values, h = allItems(t, source); h != nil {
		return Value{}, h
	}
	width := 1 + len(shape.keys)
	if h := t.checkCount(len(values)); h != nil {
		return Value{}, h
	}
	dicts := make([]Value, len(values))
	var blocks []Value
	for i, value := range values {
		if len(blocks) == 0 {
			if h := t.Poll(); h != nil {
				return Value{}, h
			}
			blocks = make([]Value, width*min(len(values)-i, pollStride))
		}
		blocks[0], blocks[1], blocks[width-1] = shape.Head(), Number(float64(i)), value
		if keys != nil {
			blocks[2] = keys[i]
		}
		dicts[i], blocks = Dict(blocks[:width]...), blocks[width:]
	}
	return UniformList(dicts...), nil
}

// allItems is collect, but only a lazy source counts against the limit on steps.
func allItems(t Thread, source Value) ([]Value, *Halt) {
	switch source.Kind() {
	case KindList:
		return source.Items(), nil
	case KindString:
		chars, h := splitText(t, nil, source, "", "")
		return chars.Items(), h
	default:
		return collect(t, source)
	}
}

// Chain is `chain`. The transform is a closure or a list.
func Chain(t Thread, v, transform Value) (Value, *Halt) {
	steps := []Value{transform}
	if transform.Is(KindList) {
		steps = transform.Items()
	}
	for _, step := range steps {
		if !step.Is(KindClosure) {
			return Value{}, Misused(CodeNotClosure, "each step of chain must be a closure", step)
		}
		h := t.Poll()
		if h == nil && v.Is(KindInvalid) {
			h = Admit(step, 0, v)
		}
		if h == nil {
			v, h = Call1(t, step, v)
		}
		if h != nil {
			return Value{}, h
		}
	}
	return v, nil
}
