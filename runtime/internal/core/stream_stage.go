package core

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
