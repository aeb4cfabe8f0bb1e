package app

import (
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/rt"
)

// goCalls is the host's own part of the stack of its panic, which ends where the script's code begins.
func goCalls(h *rt.Halt) []runtime.Frame {
	stack := rt.PanicStack(h.Cause())
	end := slices.IndexFunc(stack, func(call runtime.Frame) bool {
		// A host is never in package main of a binary.
		return strings.HasPrefix(call.Function, "main.") || strings.HasPrefix(call.Function, "github.com/rillc/rillc/runtime/rt")
	})
	if end > 0 {
		return stack[:end]
	}
	return stack
}

func describeGoCall(call runtime.Frame) string {
	return call.Function + " at " + call.File + ":" + strconv.Itoa(call.Line)
}
