package parser

import (
	"strings"
	"testing"
	"time"
)

func nested(opener, inner, closer string, times int) string {
	return strings.Repeat(opener, times) + inner + strings.Repeat(closer, times)
}

func TestLargeScriptsParse(t *testing.T) {
	for name, source := range map[string]string{
		"blocks":    nested("|| { 1 -> ", "f", " }", MaxNesting),
		"pipes":     "1" + strings.Repeat(" -> f", 10_000),
		"items":     "list[" + strings.Repeat("dict[a: 1], ", 100_000) + "]",
		"operators": "1" + strings.Repeat(" + 1", MaxDepth-1),
		"else-ifs":  strings.Repeat("$a ? 1 ! ", MaxDepth-1) + "0",
	} {
		t.Run(name, func(t *testing.T) {
			if got := len(parseValid(t, source).Statements); got != 1 {
				t.Errorf("got %d statements, want 1", got)
			}
		})
	}
}

func TestLimitsRefuseByName(t *testing.T) {
	const far = 100_000
	for name, source := range map[string]string{
		"size":           strings.Repeat(" ", MaxSourceSize+1),
		"blocks":         nested("{", "1", "}", MaxNesting+1),
		"interpolations": nested(`"{`, "1", `}"`, far),
		"types":          nested("list(", "any", ")", far),
		"operators":      "1" + strings.Repeat(" + 1", MaxDepth),
		"members":        "$a" + strings.Repeat(".b", far),
		"negations":      strings.Repeat("!", far) + "$a",
		"closures":       strings.Repeat("|x| ", far) + "1",
		"else-ifs":       strings.Repeat("$a ? 1 ! ", far) + "0",
		"defaults":       strings.Repeat("$a ?? ", far) + "0",
		"handlers":       strings.Repeat("f() catch ", far) + "0",
		"asserts":        strings.Repeat("assert ", far) + "true",
		"patterns":       "1 -> " + nested("destruct<", "$a", ">", far),
		"signatures":     "1:" + strings.Repeat("|a: ", far),
		"conditions":     "1" + strings.Repeat(" -> f ? (1) ! (2)", far),
	} {
		script, diagnostics := Parse("a.rill", []byte(source))
		if len(diagnostics) != 1 || diagnostics[0].ID != idLimit || len(script.Statements) > 0 {
			t.Errorf("%s: got %d errors and %d statements, want only %s", name, len(diagnostics), len(script.Statements), idLimit)
		}
	}
}

func TestErrorsAreCapped(t *testing.T) {
	if _, diagnostics := Parse("a.rill", []byte(strings.Repeat("x = 1\n", 1000))); len(diagnostics) != MaxErrors {
		t.Errorf("got %d errors, want %d", len(diagnostics), MaxErrors)
	}
}

// Each of these takes minutes if some scan restarts at every repetition.
func TestRepetitionStaysLinear(t *testing.T) {
	for _, unit := range []string{
		"\"a {b\n", `"""{ # """` + "\n", "'", "\u00A0", "$a\n[0]\n", "$a ? 1 ! 2 + ", "$a ? 1 + 2\n", "[...$a] ", "]", "/*",
	} {
		start := time.Now()
		Parse("a.rill", []byte(strings.Repeat(unit, 1<<20/len(unit))))
		if elapsed := time.Since(start); elapsed > 20*time.Second {
			t.Errorf("a megabyte of %q took %v", unit, elapsed)
		}
	}
}
