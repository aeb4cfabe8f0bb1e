package random

import (
	"flag"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random program")
	duration  = flag.Duration("for", 0, "how long to go on comparing programs of each family; one batch if 0")
)

// tightLimits end the programs that would run long, and make halts at a limit common.
var tightLimits = []string{"--max-iterations", "40", "--max-depth", "60", "--max-size", "100000"}

// A family is one sort of random program.
type family struct {
	name   string
	script func(seed uint64) string
	flags  []string
	batch  int
	// finishing is the least share of the programs, in percent, that must run to a result.
	finishing int
	// mayBeRefused tells that the compiler refuses some of the programs, which are left out.
	mayBeRefused bool
}

var families = []family{
	{"Expressions", Program, tightLimits, 24, 20, true},
	{"Versions", Versions, nil, 16, 85, true},
	{"Storage", Storage, nil, 12, 85, false},
	{"Parts", Parts, nil, 12, 75, true},
	{"Stages", Stages, []string{"--allow", "stdio"}, 24, 50, false},
}

func TestOptimisationChangesNothing(t *testing.T) {
	rillc := buildRillc(t)
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) { f.compare(t, rillc) })
	}
}

func (f family) compare(t *testing.T, rillc string) {
	seed, compared, finished := *firstSeed, 0, 0
	for start := time.Now(); compared == 0 || time.Since(start) < *duration; {
		var seeds []uint64
		var scripts []string
		for ; len(scripts) < f.batch; seed++ {
			if script := f.script(seed); !f.mayBeRefused || compile(script, false) != nil {
				seeds, scripts = append(seeds, seed), append(scripts, script)
			}
		}
		plain := outputs(t, rillc, scripts, append(slices.Clip(f.flags), "--no-opt")...)
		for i, optimised := range outputs(t, rillc, scripts, f.flags...) {
			if optimised != plain[i] {
				got, want := firstDifference(optimised, plain[i])
				t.Errorf("seed %d:\n%s\noptimised:\n%s\nwith --no-opt:\n%s", seeds[i], scripts[i], got, want)
			} else if strings.Contains(optimised, Changed) {
				t.Errorf("seed %d changed an old version, with --no-opt too:\n%s", seeds[i], scripts[i])
			}
			if strings.Contains(optimised, `{"result":`) {
				finished++
			}
		}
		compared += f.batch
	}
	t.Logf("compared %d programs of seeds %d to %d; %d ran to a result", compared, *firstSeed, seed-1, finished)
	if finished*100 < compared*f.finishing {
		t.Errorf("only %d of %d programs ran to a result, so they test too little", finished, compared)
	}
}

// firstDifference cuts two outputs down to the text around where they part.
func firstDifference(a, b string) (string, string) {
	const context = 400
	at := 0
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	from := max(0, at-context)
	return a[from:min(len(a), at+context)], b[from:min(len(b), at+context)]
}
