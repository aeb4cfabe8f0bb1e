package app

import (
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// goCalls returns the Go stack of a host's panic, up to the first frame of the runtime or of generated code. It
// is empty for any other halt.
func goCalls(h *core.Halt) []runtime.Frame {
	const ours = "github.com/rillc/rillc/runtime/"
	stack := core.PanicStack(h.Cause())
	end := slices.IndexFunc(stack, func(call runtime.Frame) bool {
		// A host is never in package main of a binary.
		return slices.ContainsFunc([]string{"main.", ours + "rt", ours + "internal/core", ours + "internal/lib"}, func(prefix string) bool {
			return strings.HasPrefix(call.Function, prefix)
		})
	})
	if end > 0 {
		return stack[:end]
	}
	return stack
}

func describeGoCall(call runtime.Frame) string {
	return call.Function + " at " + call.File + ":" + strconv.Itoa(call.Line)
}
