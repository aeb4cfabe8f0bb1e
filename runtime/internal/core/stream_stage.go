package core

// Stage makes a stream that transforms source, as `lazy::map` does. Its body must go through source with
// ForEach, which applies the limit on steps, so the stream's consumer need not. If source is a stream, the
// new one has the same resolution, and otherwise true.
func Stage(source Value, body func(t Thread, out *Sink) *Halt) Value {
	return newStream(&stream{typ: Unset(), bounded: true, body: func(t Thread, out *Sink) (Value, *Halt) {
		if h := body(t, out); h != nil || !source.Is(KindStream) {
			return Bool(true), h
		}
		return resolveStream(t, source)
	}})
}
