package rt

// ForEach gives visit the items of anything iterable until it halts, within the limit on steps.
func ForEach(t Thread, source Value, visit func(Value) *Halt) *Halt {
	return forEach(t, source, func(item Value) (bool, *Halt) { return true, visit(item) })
}

// Stage makes a stream whose body goes through source with ForEach. That counts the steps, so the
// stream's consumer need not. Its resolution is that of a source that is a stream, or else true.
func Stage(source Value, body func(t Thread, out *Sink) *Halt) Value {
	return newStream(&stream{typ: Unset(), bounded: true, body: func(t Thread, out *Sink) (Value, *Halt) {
		if h := body(t, out); h != nil || !source.Is(KindStream) {
			return Bool(true), h
		}
		return resolveStream(t, source)
	}})
}

// Allocate is called before that many bytes are, for a value whose size is then total.
func (t Thread) Allocate(bytes, total int) *Halt {
	if h := t.CheckSize(total); h != nil {
		return h
	}
	return t.allocate(bytes)
}

// LazyMap is `lazy::map`.
func LazyMap(source, body Value) Value {
	return Stage(source, func(t Thread, out *Sink) *Halt {
		return ForEach(t, source, func(item Value) *Halt {
			result, h := callOn(t, body, item)
			if h != nil {
				return h
			}
			return out.Yield(t, result)
		})
	})
}

// LazyFilter is `lazy::filter`.
func LazyFilter(source, test Value) Value {
	return Stage(source, func(t Thread, out *Sink) *Halt {
		return ForEach(t, source, func(item Value) *Halt {
			switch verdict, h := callOn(t, test, item); {
			case h != nil:
				return h
			case !verdict.Is(KindBool):
				return WrongKind(CodeInvalidInput, "the result of lazy::filter's test must be bool", verdict)
			case verdict.Bool():
				return out.Yield(t, item)
			}
			return nil
		})
	})
}

// LazyFlatten is `lazy::flatten`.
func LazyFlatten(source Value) Value {
	return Stage(source, func(t Thread, out *Sink) *Halt {
		yield := func(item Value) *Halt { return out.Yield(t, item) }
		return ForEach(t, source, func(part Value) *Halt { return forEachInPart(t, "lazy::flatten", part, yield) })
	})
}

// LazyBatch is `lazy::batch`.
func LazyBatch(source Value, n float64) (Value, *Halt) {
	size, ok := wholeCount(n, 1)
	if !ok {
		return Value{}, Fail(CodeInvalidInput, "lazy::batch needs a whole number of 1 or more, not %s", Number(n))
	}
	return Stage(source, func(t Thread, out *Sink) *Halt {
		var batch gathered
		h := ForEach(t, source, func(item Value) *Halt {
			if batch == nil {
				batch = make(gathered, 0, min(size, pollStride))
			}
			if h := batch.add(t, item); h != nil || len(batch) < size {
				return h
			}
			full := List(batch)
			batch = nil
			return out.Yield(t, full)
		})
		if h != nil || batch == nil {
			return h
		}
		return out.Yield(t, List(batch))
	}), nil
}
