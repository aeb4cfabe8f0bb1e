package repl

import "testing"

func TestCompletion(t *testing.T) {
	for typed, want := range map[string]string{
		"1 + $to":      "1 + $total",
		"$t":           "$t",
		"$x.starts":    "$x.starts_with",
		"-> json::par": "-> json::parse",
		"-> nothing":   "-> nothing",
	} {
		if got := complete(typed, []string{"tax", "total"}); got != want {
			t.Errorf("%q gives %q, want %q", typed, got, want)
		}
	}
}
