package core

// The constructs that a guard-caught frame names.
var (
	ByGuard = &FrameKind{"guard-caught", "guard"}
	ByRetry = &FrameKind{"guard-caught", "retry"}
)

// Caught turns a halt into an invalid value, with a frame that says which construct caught it. Each catching
// construct must have a site of its own, since the site caches the result.
func Caught(h *Halt, by *FrameKind, site *Site) Value {
	if caught := site.recall(h); caught != nil {
		return caught.Value()
	}
	caught := h.push(by)
	caught.site = site
	return site.remember(h, caught).Value()
}

// Access is the halt of using an invalid value.
func Access(invalid Value) *Halt {
	h := invalid.Status()
	if h.frame.kind == ByGuard.kind {
		return h.push(frameAccess).push(frameRethrow)
	}
	return h.push(frameAccess)
}

// Rethrow returns the halt of `try` on an invalid value.
func Rethrow(invalid Value) *Halt { return invalid.Status().push(frameTry) }

// Retried returns the invalid value of a `retry` that has given up: its last failure, with a guard-caught
// frame for every attempt.
func Retried(failure Value, attempts float64, site *Site) Value {
	for range int(attempts) {
		failure = Caught(failure.Status(), ByRetry, site)
	}
	return failure
}

// StatusCode is `.!code`.
func StatusCode(v Value) Value {
	if v.Is(KindInvalid) {
		return Atom(v.Status().status.code)
	}
	return Atom("ok")
}

// StatusMessage is `.!message`.
func StatusMessage(v Value) Value {
	if v.Is(KindInvalid) {
		return String(v.Status().Message())
	}
	return String("")
}

// StatusField is `.!name` for any name but code and message. A name that no status has is looked up in the
// payload, and gives "" if it is missing.
func StatusField(v Value, name string) Value {
	h := &Halt{status: &status{}}
	if v.Is(KindInvalid) {
		h = v.Status()
	}
	switch name {
	case "provider":
		return String(h.Provider())
	case "raw":
		return h.Payload()
	case "trace":
		return traceList(v)
	case "suppressed":
		var later ListBuilder
		for _, s := range h.Suppressed() {
			later.Add(s.Value())
		}
		return later.List()
	}
	if field := h.Payload().Lookup(name); !field.Is(KindUnset) {
		return field
	}
	return String("")
}

var (
	frameShape  = NewShape(ASCII("fn"), ASCII("kind"), ASCII("site"), ASCII("wrapped"))
	statusShape = NewShape(ASCII("code"), ASCII("message"), ASCII("provider"), ASCII("raw"), ASCII("trace"))
)

func traceList(v Value) Value {
	var frames ListBuilder
	if v.Is(KindInvalid) {
		for _, frame := range v.Status().Trace() {
			wrapped := EmptyDict
			if w := frame.Wrapped; w != nil {
				wrapped = Dict(statusShape.Head(), Atom(w.Code()), String(w.Message()), String(w.Provider()),
					w.Payload(), traceList(w.Value()))
			}
			frames.Add(Dict(frameShape.Head(), String(frame.Fn), String(frame.Kind), String(frame.Site.String()), wrapped))
		}
	}
	return frames.UniformList()
}
