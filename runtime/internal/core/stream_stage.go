package core

// ForEach gives visit the items of anything iterable until it halts, within the limit on steps.
func ForEach(t Thread, source Value, visit func(Value) *Halt) *Halt {
	return ForEachWhile(t, source, func(item Value) (bool, *Halt) { return true, visit(item) })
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
