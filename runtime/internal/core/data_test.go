package core

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
)

// inRun runs a test's body on a thread with the default limits.
func inRun(tb testing.TB, body func(Thread)) {
	tb.Helper()
	_, h := Run(context.Background(), &Options{}, func(t Thread) (bool, *Halt) {
		body(t)
		return true, nil
	})
	if h != nil {
		tb.Fatal(h.Message())
	}
}

// succeeded gives a result, and fails the run around it if there is a halt.
func succeeded[T any](result T, h *Halt) T {
	if h != nil {
		panic(h.Code() + ": " + h.Message())
	}
	return result
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func randomText(r *rand.Rand, alphabet string, length int) string {
	letters := []rune(alphabet)
	var text strings.Builder
	for range length {
		text.WriteRune(letters[r.IntN(len(letters))])
	}
	return text.String()
}
