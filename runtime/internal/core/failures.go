package core

import (
	"errors"
	"slices"
)

// Failed is a catchable halt whose message the compiler has worded.
func Failed(code, message string) *Halt { return Fail(code, "%s", message) }

// Aborted is the same, but uncatchable.
func Aborted(code, message string) *Halt { return Fatal(code, "%s", message) }

// WrongKind is the halt for a value of a kind that is not wanted, or for accessing an invalid one.
func WrongKind(code, wanted string, got Value) *Halt {
	if got.Is(KindInvalid) {
		return Access(got)
	}
	return Fail(code, "%s, got %s", wanted, got.KindName())
}

// Misused is WrongKind for an argument. As a mistake in the script, it is not catchable.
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

// UnknownFunction is the halt for calling a name that nothing has.
func UnknownFunction(name string) *Halt {
	return WithField(Fail(CodeUnknownFunction, "there is no function `%s`", name), "name", String(name))
}

// Unreachable is the halt of code that the compiler took to be impossible.
func Unreachable() *Halt {
	return Fatal(CodeHostFailure, "internal error: unreachable code ran; this is a bug in rillc")
}

// Check turns a halt that may be nil into the outcome of a call.
func Check(h *Halt) *Halt { return h }

// Takes tells whether a catching construct with these codes takes h. No codes take any.
func Takes(h *Halt, codes ...string) bool {
	return !h.status.fatal && (len(codes) == 0 || slices.Contains(codes, h.status.code))
}

// FromHost tells the failure of a host function from a halt of the runtime or of a callback.
func FromHost(h *Halt) bool {
	return !h.status.fatal && h.status.provider != "runtime" && h.status.provider != "script"
}

// NewEscape makes the halt that carries a jump out of a resume handler to its handle.
func NewEscape() *Halt {
	h := Fatal(CodeType, "a resume handler cannot leave background work with return, break or recover")
	h.status.cause = errors.New("escape") // its identity survives copies of the status
	return h
}

// IsEscape tells whether h is the given escape.
func IsEscape(h, escape *Halt) bool {
	return h.status.fatal && errors.Is(h.status.cause, escape.status.cause)
}
