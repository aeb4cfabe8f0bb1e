package layout

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/parser"
)

var rounds = flag.Int("rounds", 10000, "how many scripts TestRandomScripts makes")

// TestRandomScripts changes the blanks of real lines, and mixes their tokens. Far more of these
// parse than of a fuzzer's, and some blanks change what the tokens mean.
func TestRandomScripts(t *testing.T) {
	var sources []string
	for _, name := range slices.Sorted(maps.Keys(layouts(t))) {
		text := layouts(t)[name][1]
		sources = append(append(sources, text), strings.Split(text, "\n")...)
	}
	if *suites != "" {
		sources = append(sources, suiteScripts(t)...)
	}
	random := rand.New(rand.NewPCG(1, 2))
	tokens := func() (all []string) {
		script, _ := parser.Parse("a.rill", []byte(sources[random.IntN(len(sources))]))
		for _, p := range newPieces(script) {
			all = append(all, p.text)
		}
		return all
	}
	gaps := []string{"", "", "", "", " ", " ", " ", " ", " ", " ", "\n", " # c\n\n"}
	valid := 0
	for range *rounds {
		mixed := tokens()
		for range random.IntN(3) {
			other, at := tokens(), random.IntN(len(mixed)+1)
			other = other[random.IntN(len(other)+1):]
			mixed = slices.Replace(mixed, at, min(at+random.IntN(3), len(mixed)), other[:min(len(other), 1+random.IntN(6))]...)
		}
		var source strings.Builder
		for _, token := range mixed {
			source.WriteString(token + gaps[random.IntN(len(gaps))])
		}
		if _, ok := checked(t, source.String()); ok {
			valid++
		}
	}
	if t.Logf("%d of %d parse", valid, *rounds); valid < *rounds/10 {
		t.Fail()
	}
}
