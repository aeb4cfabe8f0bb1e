// Package call is what the functions of all extensions share: their arguments and their failures.
package call

import (
	"errors"
	"fmt"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// The pre-registered atoms that extensions fail with.
const (
	Auth          = "AUTH"
	Conflict      = "CONFLICT"
	Disposed      = core.CodeDisposed
	Forbidden     = "FORBIDDEN"
	InvalidInput  = core.CodeInvalidInput
	NotFound      = "NOT_FOUND"
	Protocol      = "PROTOCOL"
	QuotaExceeded = "QUOTA_EXCEEDED"
	RateLimit     = "RATE_LIMIT"
	Timeout       = core.CodeTimeout
	TypeMismatch  = core.CodeTypeMismatch
	Unavailable   = "UNAVAILABLE"
)

// Fail makes an error with an atom, and a kind in its payload. It wraps no other error, as the
// text of one may hold a part of the config.
func Fail(atom, kind, format string, args ...any) *rill.Error {
	return &rill.Error{
		Code:    atom,
		Message: fmt.Sprintf(format, args...),
		Payload: map[string]rill.Value{"kind": rill.String(kind)},
	}
}

// Mismatch is the error for an argument that is missing or of the wrong type.
func Mismatch(format string, args ...any) error {
	return rill.Errorf(core.CodeArgumentType, format, args...)
}

// AtMost fails if a function was given more arguments than it has parameters.
func AtMost(params, args int) error {
	if args > params {
		return rill.Errorf(core.CodeExtraArgument, "%d more arguments than the function takes", args-params)
	}
	return nil
}

// Optional returns the value of an optional last parameter, which Go receives as a variadic, or fallback if it
// was left out. More than one is an error.
func Optional[T any](rest []T, fallback T) (T, error) {
	if len(rest) == 0 {
		return fallback, nil
	}
	return rest[0], AtMost(1, len(rest))
}

// Unknown is the error for a name that Call does not dispatch.
func Unknown(name string) error {
	return rill.Errorf(core.CodeUnknownFunction, "the extension has no function %s", name)
}

// Scalar gives the text of a string, a number or a bool.
func Scalar(v rill.Value) (text string, ok bool) {
	switch v.Kind() {
	case rill.KindString, rill.KindNumber, rill.KindBool:
		return v.String(), true
	default:
		return "", false
	}
}

// Cause unwraps an error completely. The innermost error is safe to show, as paths and addresses are added by
// the wrappers.
func Cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// IsNil tells whether v is nil.
func IsNil(v rill.Value) bool { return core.IsNil(core.Value(v)) }

// Protected turns a panic into an error, on a goroutine that no host call's wrapper covers.
func Protected(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = rill.Errorf(core.CodeHostFailure, "%w", core.PanicError(p))
		}
	}()
	return work()
}
