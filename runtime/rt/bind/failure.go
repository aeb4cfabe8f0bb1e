package bind

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// Failure is the halt of a host's error.
func (c Call) Failure(err error) *rt.Halt {
	var payload rt.Value
	var own *rill.Error
	for rest, first := err, true; errors.As(rest, &own); rest, first = own.Err, false {
		h := rt.Value(own.Value()).Status()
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
	return rt.Failure(codeOf(err), rt.ForeignString(message).Text(), c.host, payload, err)
}

func codeOf(err error) string {
	var coded interface{ RillCode() string }
	switch {
	case errors.As(err, &coded) && coded.RillCode() != "":
		return rt.ForeignCode(coded.RillCode())
	case errors.Is(err, context.DeadlineExceeded):
		return rt.CodeTimeout
	case errors.Is(err, fs.ErrNotExist):
		return "NOT_FOUND"
	case errors.Is(err, fs.ErrPermission):
		return "FORBIDDEN"
	default:
		return rt.CodeHostFailure
	}
}

func (c *Call) panicked(p any) *rt.Halt {
	err := rt.PanicError(p)
	return rt.Failure(rt.CodeHostFailure, rt.ForeignString(err.Error()).Text(), c.host, rt.Value{}, err)
}

// Recover is deferred around a host's constructor and its Close.
func Recover(err *error) {
	if p := recover(); p != nil {
		*err = rt.PanicError(p)
		if stack := rt.PanicStack(*err); len(stack) > 0 {
			*err = fmt.Errorf("%w, at %s:%d", *err, stack[0].File, stack[0].Line)
		}
	}
}

// Error is what a callback returns for a halt, or for nil.
func Error(h *rt.Halt) error {
	if h == nil {
		return nil
	}
	return rill.Value(h.Value()).Err()
}

// maxMessage keeps the way into a deep value from burying what is wrong there.
const maxMessage = 300

// Within says where in a value a conversion failed. The halt of an invalid value stays its own.
func Within(h *rt.Halt, format string, args ...any) *rt.Halt {
	if h.Provider() != "runtime" || len(h.Trace()) > 1 || h.Trace()[0].Site != nil || !h.Catchable() || len(h.Message()) > maxMessage {
		return h
	}
	return rt.Fail(h.Code(), "%s: %s", fmt.Sprintf(format, args...), h.Message())
}

// Place is Within for a halt that may be nil, and a place that may be empty.
func Place(h *rt.Halt, place string) *rt.Halt {
	if h == nil || place == "" {
		return h
	}
	return Within(h, "%s", place)
}
