package core

import (
	"fmt"
	"slices"
)

// Halt is an error in a script: a status, and the newest frame of its trace. It is immutable, so adding a
// frame makes a new Halt that points at the old one and shares its status.
type Halt struct {
	status   *status
	previous *Halt
	site     *Site // nil until At has placed the frame
	frame    *FrameKind
	// wrapped is the halt that `error` was given, in a wrap frame.
	wrapped *Halt
	// reuse is how many more times a Site may cache a halt that is derived from this one. It is positive only
	// for those that descend from a Reusable halt, which can thus be caught again and again without
	// allocating.
	reuse uint8
	// leaves is the level of the `handle` whose resume clause this halt came from, or 0; see Passes.
	leaves int32
}

// status is what went wrong, apart from where. The frames of one trace share it.
type status struct {
	code, provider string
	format         string // the message, formatted with args when it is read
	args           []any
	payload        Value  // a dict, or the zero Value
	onlyKey        string // if set, payload is just this key's value, and the dict is made when it is read
	suppressed     []*Halt
	cause          error
	fatal          bool
	breaks         bool // a break on its way to a caller's loop; payload is its value
}

// FrameKind is what a frame of a trace stands for.
type FrameKind struct{ kind, fn string }

var (
	frameHost    = &FrameKind{"host", ""}
	frameType    = &FrameKind{"type", ":"}
	frameAccess  = &FrameKind{"access", ""}
	frameRethrow = &FrameKind{"guard-rethrow", ""}
	frameTry     = &FrameKind{"guard-rethrow", "try"}
	frameWrap    = &FrameKind{"wrap", "error"}
)

// Fail makes a catchable halt. The message is formatted only if it is read.
func Fail(code, format string, args ...any) *Halt {
	both := &struct {
		halt   Halt
		status status
	}{status: status{code: code, provider: "runtime", format: format, args: args}}
	both.halt = Halt{status: &both.status, frame: frameHost}
	if code == CodeTypeMismatch {
		both.halt.frame = frameType
	}
	return &both.halt
}

// Fatal makes a halt that nothing catches.
func Fatal(code, format string, args ...any) *Halt {
	h := Fail(code, format, args...)
	h.status.fatal = true
	return h
}

// Failure makes the catchable halt of a host or a script. The payload is a dict, or the zero
// Value; the cause may be nil.
func Failure(code, message, provider string, payload Value, cause error) *Halt {
	return &Halt{frame: frameHost, status: &status{
		code: code, provider: provider, format: message, payload: payload, cause: cause,
	}}
}

// Reusable marks a halt that is kept in a package-level variable and returned again and again. Sites then
// cache the frames that they add to it.
func Reusable(h *Halt) *Halt {
	h.reuse = 12
	return h
}

// WithField sets one field of a halt's payload, and returns the halt. It changes the halt in place, so that
// must be one which the caller has just made.
func WithField(h *Halt, key string, value Value) *Halt {
	if s := h.status; s.onlyKey == "" && !s.payload.Is(KindDict) {
		s.onlyKey, s.payload = key, value
	} else {
		s.onlyKey, s.payload = "", copyWith(h.Payload(), String(key), value)
	}
	return h
}

// At returns the halt with site as the place of its newest frames, as far as they have none. The runtime
// makes halts without a place, and generated code adds it.
func (h *Halt) At(site *Site) *Halt {
	if h.site != nil {
		return h
	}
	if placed := site.recall(h); placed != nil {
		return placed
	}
	placed := *h
	placed.site = site
	if h.previous != nil {
		placed.previous = h.previous.At(site)
	}
	return site.remember(h, &placed)
}

// push returns the halt with one more frame, which has no site yet.
func (h *Halt) push(frame *FrameKind) *Halt {
	return &Halt{status: h.status, previous: h, frame: frame}
}

// restated returns a copy of h whose status has been changed by change.
func (h *Halt) restated(change func(*status)) *Halt {
	halt, status := *h, *h.status
	change(&status)
	halt.status, halt.reuse = &status, 0
	return &halt
}

// Suppress returns a copy of h that has a later halt added to its `.!suppressed` list.
func (h *Halt) Suppress(later *Halt) *Halt {
	return h.restated(func(s *status) { s.suppressed = append(slices.Clip(s.suppressed), later) })
}

// Value is the invalid value that carries h.
func (h *Halt) Value() Value { return pointingAt(KindInvalid, h, 0) }

// Status gives the halt that an invalid value carries.
func (v Value) Status() *Halt {
	if v.n<<(64-kindShift) != 0 {
		return statusWithOrigin(v)
	}
	return (*Halt)(v.p)
}

// Code is the name of the halt's atom.
func (h *Halt) Code() string { return h.status.code }

// Message describes the halt.
func (h *Halt) Message() string {
	if len(h.status.args) == 0 {
		return h.status.format
	}
	return fmt.Sprintf(h.status.format, h.status.args...)
}

// Provider names the component that halted.
func (h *Halt) Provider() string { return h.status.provider }

// Payload is the dict that `.!raw` gives.
func (h *Halt) Payload() Value {
	if key := h.status.onlyKey; key != "" {
		return Dict(NewShape(ASCII(key)).Head(), h.status.payload)
	}
	if h.status.breaks || !h.status.payload.Is(KindDict) {
		return EmptyDict
	}
	return h.status.payload
}

// Suppressed gives the halts of deferred calls that came after this one.
func (h *Halt) Suppressed() []*Halt { return h.status.suppressed }

// Cause is the Go error behind the halt, or nil.
func (h *Halt) Cause() error { return h.status.cause }

// Catchable tells whether a construct such as `guard` or `retry` may catch the halt.
func (h *Halt) Catchable() bool { return !h.status.fatal }

// Frame is one step of a trace.
type Frame struct {
	Site     *Site // nil for a halt that started outside any script
	Kind, Fn string
	Wrapped  *Halt
}

// Trace gives the frames, oldest first.
func (h *Halt) Trace() []Frame {
	var frames []Frame
	for ; h != nil; h = h.previous {
		frames = append(frames, Frame{h.site, h.frame.kind, h.frame.fn, h.wrapped})
	}
	slices.Reverse(frames)
	return frames
}
