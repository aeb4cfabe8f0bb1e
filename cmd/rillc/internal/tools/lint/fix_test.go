package lint

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

var fragments = []string{
	"1", "$d.a", "$d.a()", "d", "True", "print(1)", "'a'", "“é”", `"\\d{2}"`, `"(a){2}".is_match("(a){2}")`, "list[1] -> each({ $ })",
	" ?? 0 => $n", " === 1", " |> log", " → log", "; ", ";", "\n", "\n", "\n", "// note\n", "```\n", "{ ", " }", "(", ")", "\u00A0", " => $x",
}

// A fixed script parses, and fixing it again and again comes to an end.
func TestFixesOfRandomScripts(t *testing.T) {
	random, fixed := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		var source strings.Builder
		source.WriteString("dict[a: 1] => $d\n")
		for range 1 + random.IntN(5) {
			source.WriteString(fragments[random.IntN(len(fragments))])
		}
		text := source.String()
		for round := 0; ; round++ {
			script, _, diagnostics := driver.CompileScript(driver.Source{Name: "a.rill", Data: []byte(text)}, ir.Config{})
			next, count := fixedText(script, append(diagnostics, Check(script)...))
			if count == 0 {
				break
			}
			if _, faults := parser.Parse("a.rill", []byte(next)); len(faults) > 0 || next == text || round == maxRounds {
				t.Fatalf("round %d turned %q into %q", round, source.String(), next)
			}
			text, fixed = next, fixed+1
		}
	}
	if fixed < 300 {
		t.Errorf("only %d scripts were fixed, so the test shows little", fixed)
	}
}
