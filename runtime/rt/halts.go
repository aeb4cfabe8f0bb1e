package rt

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Halts, invalid values, and the constructs that catch and resume.

type (
	Defers     = core.Defers
	Halt       = core.Halt
	Source     = core.Source
	SourceLine = core.SourceLine
	Site       = core.Site
)

var (
	ByGuard = core.ByGuard
	ByRetry = core.ByRetry
)

func Failed(code, message string) *Halt { return core.Failed(code, message) }

func Aborted(code, message string) *Halt { return core.Aborted(code, message) }

func WrongKind(code, wanted string, got Value) *Halt { return core.WrongKind(code, wanted, got) }

func Misused(code, wanted string, got Value) *Halt { return core.Misused(code, wanted, got) }

func NotAssertable(got Value) *Halt { return core.NotAssertable(got) }

func Undefined(name string) *Halt { return core.Undefined(name) }

func UnknownFunction(name string) *Halt { return core.UnknownFunction(name) }

func Unreachable() *Halt { return core.Unreachable() }

func Check(h *Halt) *Halt { return core.Check(h) }

func Takes(h *Halt, codes ...string) bool { return core.Takes(h, codes...) }

func FromHost(h *Halt) bool { return core.FromHost(h) }

func NewEscape() *Halt { return core.NewEscape() }

func IsEscape(h, escape *Halt) bool { return core.IsEscape(h, escape) }

func WarnOfHiddenKey(t Thread, dict Value, name string, site *Site) *Halt {
	return core.WarnOfHiddenKey(t, dict, name, site)
}

func CheckKey(key Value) *Halt { return core.CheckKey(key) }

func IsReserved(key Value) bool { return core.IsReserved(key) }

func Nil() Value { return core.Nil() }

func CallAtom(atom, message, payload Value) (Value, *Halt) {
	return core.CallAtom(atom, message, payload)
}

func AtomError(atom, message Value) Value { return core.AtomError(atom, message) }

func Signal(v Value) *Halt { return core.Signal(v) }

func Placed(v Value, site *Site) Value { return core.Placed(v, site) }

func MalformedAtom(name string) Value { return core.MalformedAtom(name) }

func Must(invalid Value) *Halt { return core.Must(invalid) }

func Raised(message, culprit Value) *Halt { return core.Raised(message, culprit) }

func AssertionFailed(message Value) *Halt { return core.AssertionFailed(message) }

func Break(value Value) *Halt { return core.Break(value) }

func IsBreak(h *Halt) bool { return core.IsBreak(h) }

func BreakValue(h *Halt) Value { return core.BreakValue(h) }

func StopBreak(h *Halt) *Halt { return core.StopBreak(h) }

func Offer(t Thread, h *Halt) (Value, *Halt) { return core.Offer(t, h) }

func Passes(t Thread, h *Halt) bool { return core.Passes(t, h) }

func Caught(h *Halt, by *core.FrameKind, site *Site) Value { return core.Caught(h, by, site) }

func Access(invalid Value) *Halt { return core.Access(invalid) }

func Rethrow(invalid Value) *Halt { return core.Rethrow(invalid) }

func Retried(failure Value, attempts float64, site *Site) Value {
	return core.Retried(failure, attempts, site)
}

func StatusCode(v Value) Value { return core.StatusCode(v) }

func StatusMessage(v Value) Value { return core.StatusMessage(v) }

func StatusField(v Value, name string) Value { return core.StatusField(v, name) }
