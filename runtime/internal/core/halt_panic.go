package core

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
)

// hostPanic is the cause of the halt for a panic in Go code.
type hostPanic struct {
	error
	callers []uintptr
	frames  []runtime.Frame // in place of callers, for a panic from a journal
}

func (p *hostPanic) Unwrap() error { return errors.Unwrap(p.error) }

// PanicError returns an error for a value that was just recovered. It must be called from the deferred
// function, while the stack of the panic is still there to be recorded.
func PanicError(recovered any) error {
	const deepest = 64
	callers := make([]uintptr, deepest)
	p := &hostPanic{error: fmt.Errorf("panic: %v", recovered), callers: callers[:runtime.Callers(0, callers)]}
	if err, ok := recovered.(error); ok {
		p.error = fmt.Errorf("panic: %w", err)
	}
	return p
}

// PanicStack gives the Go calls that led to the panic behind an error, innermost first, or nil.
func PanicStack(err error) []runtime.Frame {
	p, ok := errors.AsType[*hostPanic](err)
	if !ok {
		return nil
	}
	if p.callers == nil {
		return p.frames
	}
	var stack []runtime.Frame
	recovering := true
	for frames, more := runtime.CallersFrames(p.callers), true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !recovering && !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/") {
			stack = append(stack, frame)
		}
		recovering = recovering && frame.Function != "runtime.gopanic"
	}
	return stack
}

// protected calls body, and turns a panic into an uncatchable halt.
func protected(t Thread, body func(Thread) (Value, *Halt)) (v Value, h *Halt) {
	defer func() {
		if p := recover(); p != nil {
			h = panicked(p)
		}
	}()
	return body(t)
}

func panicked(p any) *Halt {
	h := Fatal(CodeHostFailure, "panic: %v", p)
	h.status.cause, _ = p.(error)
	return h
}
