package bind

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Failure turns the error of a host function into a halt. The error's RillCode method chooses the atom, or else
// a well-known Go error such as fs.ErrNotExist does. If the error wraps the halt of one of the script's own
// closures, that halt is normally passed on unchanged.
func (c Call) Failure(err error) *core.Halt {
	var payload core.Value
	var own *rill.Error
	for rest, first := err, true; errors.As(rest, &own); rest, first = own.Err, false {
		h := core.Value(own.Value()).Status()
		// A halt that came out of a closure stays what it was, unless the host chose another
		// atom for it, which it may do only if the script could have caught it.
		if inFlight := h.Provider() != "" && h.Cause() != error(own); inFlight && (first || !h.Catchable()) {
			return h
		}
		if first {
			payload = h.Payload()
		}
	}
	message := err.Error()
	if own, ok := err.(*rill.Error); ok {
		message = own.Message
	}
	return core.Failure(codeOf(err), core.ForeignString(message).Text(), c.host, payload, err)
}

func codeOf(err error) string {
	var coded interface{ RillCode() string }
	switch {
	case errors.As(err, &coded) && coded.RillCode() != "":
		return core.ForeignCode(coded.RillCode())
	case errors.Is(err, context.DeadlineExceeded):
		return core.CodeTimeout
	case errors.Is(err, fs.ErrNotExist):
		return "NOT_FOUND"
	case errors.Is(err, fs.ErrPermission):
		return "FORBIDDEN"
	default:
		return core.CodeHostFailure
	}
}

func (c *Call) panicked(p any) *core.Halt {
	err := core.PanicError(p)
	return core.Failure(core.CodeHostFailure, core.ForeignString(err.Error()).Text(), c.host, core.Value{}, err)
}

// Recover turns a panic into an error that names its place. It is deferred around a host's constructor and its
// Close.
func Recover(err *error) {
	if p := recover(); p != nil {
		*err = core.PanicError(p)
		if stack := core.PanicStack(*err); len(stack) > 0 {
			*err = fmt.Errorf("%w, at %s:%d", *err, stack[0].File, stack[0].Line)
		}
	}
}

// Error converts a halt to the *rill.Error that a callback returns to its host. It returns nil for nil.
func Error(h *core.Halt) error {
	if h == nil {
		return nil
	}
	return rill.Value(h.Value()).Err()
}

// maxMessage is the length at which within stops adding places, so that the path into a deep value does not bury
// the problem at its end.
const maxMessage = 300

// within prefixes the message of a failed conversion with its place in a value, such as an element or a key. Any
// other halt, such as the one that an invalid argument carries, is returned unchanged.
func within(h *core.Halt, format string, args ...any) *core.Halt {
	if h.Provider() != "runtime" || len(h.Trace()) > 1 || h.Trace()[0].Site != nil || !h.Catchable() || len(h.Message()) > maxMessage {
		return h
	}
	return core.Fail(h.Code(), "%s: %s", fmt.Sprintf(format, args...), h.Message())
}

// Place prefixes the message of a failed conversion with a place. It returns h itself if h is nil or the place
// is empty.
func Place(h *core.Halt, place string) *core.Halt {
	if h == nil || place == "" {
		return h
	}
	return within(h, "%s", place)
}
