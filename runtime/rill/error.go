package rill

import (
	"fmt"
	"maps"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Error is the type of every failure that a script returns to Go. A host can also return one, to fail with an
// atom and a payload.
//
// A host that gets an Error from a closure may return it, wrapped or not. The script then sees the same halt
// that left the closure.
type Error struct {
	// Code is the name of the atom, such as NOT_FOUND. The error id RILL-R002 is RILL_R002.
	Code    string
	Message string
	// Provider is "runtime", "script", or the name that a host is bound to.
	Provider string
	// Payload is what a script reads as `.!raw`, or one key at a time as `.!retry_after`.
	Payload map[string]Value
	// Trace is where the halt started and what it went through, oldest first.
	Trace []Frame
	// Stack has the Go calls that led to a host's panic, innermost first. It is empty for any other failure.
	Stack string
	// Err is the Go error behind the halt, or nil.
	Err error

	halt *core.Halt
}

// Frame is one step of a trace.
type Frame struct {
	// File is empty for a step outside any script.
	File         string
	Line, Column int
	// Kind is host, type, access, guard-caught, guard-rethrow or wrap.
	Kind string
	// Fn is the function or construct, where there is one.
	Fn string
}

// Errorf makes an error with an atom. The message is formatted by [fmt.Errorf], %w included.
func Errorf(code, format string, args ...any) *Error {
	err := fmt.Errorf(format, args...)
	return &Error{Code: code, Message: err.Error(), Err: err}
}

// With gives a new error that has one more key in its payload.
func (e *Error) With(key string, value Value) *Error {
	more := *e
	more.halt, more.Payload = nil, map[string]Value{}
	maps.Copy(more.Payload, e.Payload)
	more.Payload[key] = value
	return &more
}

// Error gives the message, after the place and the atom if it comes from a script.
func (e *Error) Error() string {
	if len(e.Trace) == 0 && e.Message != "" {
		return e.Message
	}
	text := "#" + e.Code
	if id, ok := strings.CutPrefix(e.Code, "RILL_"); ok {
		text = "RILL-" + id
	}
	if len(e.Trace) > 0 && e.Trace[0].File != "" {
		start := e.Trace[0]
		text = fmt.Sprintf("%s:%d:%d: %s", start.File, start.Line, start.Column, text)
	}
	if e.Message == "" {
		return text
	}
	return text + ": " + e.Message
}

// Unwrap gives Err.
func (e *Error) Unwrap() error { return e.Err }

// RillCode returns Code. A host's error of any type can have this method to choose the atom that the script
// sees.
func (e *Error) RillCode() string { return e.Code }

// Value gives the invalid value that carries e.
func (e *Error) Value() Value {
	if e.halt != nil {
		return Value(e.halt.Value())
	}
	return Value(core.Failure(core.ForeignCode(e.Code), core.ForeignString(e.Message).Text(), e.Provider,
		core.Value(Dict(e.Payload)), e).Value())
}

// Err gives the [*Error] that an invalid value carries, and nil for a valid value.
func (v Value) Err() error {
	if !v.is(core.KindInvalid) {
		return nil
	}
	return errorOf(core.Value(v).Status())
}

func errorOf(h *core.Halt) *Error {
	e := &Error{
		Code: h.Code(), Message: h.Message(), Provider: h.Provider(), Err: h.Cause(),
		Payload: map[string]Value{}, halt: h,
	}
	for key, value := range Value(h.Payload()).Entries() {
		e.Payload[key.Text()] = value
	}
	for _, call := range core.PanicStack(h.Cause()) {
		e.Stack += fmt.Sprintf("%s\n\t%s:%d\n", call.Function, call.File, call.Line)
	}
	for _, step := range h.Trace() {
		frame := Frame{Kind: step.Kind, Fn: step.Fn}
		if site := step.Site; site != nil {
			frame.File, frame.Line, frame.Column = site.Source.Name, int(site.Line), int(site.Column)
		}
		e.Trace = append(e.Trace, frame)
	}
	return e
}
