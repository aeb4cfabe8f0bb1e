package core

import (
	"errors"
	"slices"
)

// Failed makes a catchable halt from a finished message, in which a % has no special meaning.
func Failed(code, message string) *Halt { return Fail(code, "%s", message) }

// Aborted makes an uncatchable halt from a finished message, in which a % has no special meaning.
func Aborted(code, message string) *Halt { return Fatal(code, "%s", message) }

// WrongKind returns the catchable halt for a value of the wrong kind. The message is wanted, followed by the
// kind that was found. For an invalid value it returns the halt of using that instead.
func WrongKind(code, wanted string, got Value) *Halt {
	if got.Is(KindInvalid) {
		return Access(got)
	}
	return Fail(code, "%s, got %s", wanted, got.KindName())
}

// Misused returns the halt for an argument of the wrong kind, worded as by WrongKind. That is a mistake in
// the script, so it is not catchable. For an invalid value it returns the halt of using that instead.
func Misused(code, wanted string, got Value) *Halt {
	if got.Is(KindInvalid) {
		return Access(got)
	}
	return Fatal(code, "%s, got %s", wanted, got.KindName())
}

// NotAssertable is the halt for a condition of `assert` that is not a bool.
func NotAssertable(got Value) *Halt {
	return WrongKind(CodeType, "assert requires boolean condition", got)
}

// Undefined is the halt for a variable that has no value. The name of $ is "".
func Undefined(name string) *Halt {
	return WithField(Fail(CodeUndefined, "$%s is not defined here", name), "name", String(name))
}

// UnknownFunction is the halt for calling a function that does not exist.
func UnknownFunction(name string) *Halt {
	return WithField(Fail(CodeUnknownFunction, "there is no function `%s`", name), "name", String(name))
}

// Unreachable is the halt of code that the compiler took to be impossible.
func Unreachable() *Halt {
	return Fatal(CodeHostFailure, "internal error: unreachable code ran; this is a bug in rillc")
}

// Check returns h, which may be nil. It lets the compiler treat a halt that it has in a variable like the
// outcome of any call that may halt.
func Check(h *Halt) *Halt { return h }

// Takes tells whether a construct that catches the given atoms catches h. With no atoms, it catches every
// halt that is catchable.
func Takes(h *Halt, codes ...string) bool {
	return !h.status.fatal && (len(codes) == 0 || slices.Contains(codes, h.status.code))
}

// FromHost tells whether h is the catchable failure of a host function, and not a halt of the runtime or of
// script code that the host called back.
func FromHost(h *Halt) bool {
	return !h.status.fatal && h.status.provider != "runtime" && h.status.provider != "script"
}

// NewEscape makes the halt that carries a `return`, `break` or `recover` out of a resume clause, up the stack
// to its `handle`. The message is seen only if the halt never gets there.
func NewEscape() *Halt {
	h := Fatal(CodeType, "a resume handler cannot leave background work with return, break or recover")
	h.status.cause = errors.New("escape") // its identity survives copies of the status
	return h
}

// IsEscape tells whether h is the given result of NewEscape, perhaps with more frames.
func IsEscape(h, escape *Halt) bool {
	return h.status.fatal && errors.Is(h.status.cause, escape.status.cause)
}
