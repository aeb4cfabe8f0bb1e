// Package coretest has what the tests of the runtime's packages share.
package coretest

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
)

// InRun runs a test's body on a thread with the default limits.
func InRun(tb testing.TB, body func(core.Thread)) {
	tb.Helper()
	_, h := core.Run(context.Background(), &core.Options{}, func(t core.Thread) (bool, *core.Halt) {
		body(t)
		return true, nil
	})
	if h != nil {
		tb.Fatal(h.Message())
	}
}

// Succeeded returns the result of a call. If the call halted it panics, which fails the run around it.
func Succeeded[T any](result T, h *core.Halt) T {
	if h != nil {
		panic(h.Code() + ": " + h.Message())
	}
	return result
}

// HaltCode gives the atom of a call's halt, or "no halt".
func HaltCode[T any](_ T, h *core.Halt) string {
	if h == nil {
		return "no halt"
	}
	return h.Code()
}

// Seeded returns a generator that gives the same random numbers each time.
func Seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// RandomText returns length characters that are drawn from an alphabet.
func RandomText(r *rand.Rand, alphabet string, length int) string {
	letters := []rune(alphabet)
	var text strings.Builder
	for range length {
		text.WriteRune(letters[r.IntN(len(letters))])
	}
	return text.String()
}
