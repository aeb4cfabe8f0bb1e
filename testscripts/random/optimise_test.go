package random

import (
	"cmp"
	"flag"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc/ir"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random program")
	batchSize = flag.Int("batch", 0, "how many programs go into one binary; the family's own number if 0")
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
	// runs is the ways to run each program. Only the first counts toward finishing.
	runs []run
	// wanted, if set, leaves out the programs that have no node which passes it.
	wanted func(*ir.Expr) bool
}

var (
	once = []run{{}}
	// varied costs little, since to build a program takes far longer than to run it.
	varied = []run{
		{}, {args: []string{"a"}}, {args: []string{"a", "b"}}, {args: []string{"a", "b", "c"}},
		{env: []string{"RILL_MAX_ITERATIONS=0"}}, {env: []string{"RILL_MAX_ITERATIONS=5"}}, {env: []string{"RILL_MAX_ITERATIONS=12"}}, {env: []string{"RILL_MAX_ITERATIONS=36"}},
		{env: []string{"RILL_MAX_DEPTH=2"}}, {env: []string{"RILL_MAX_DEPTH=4"}}, {env: []string{"RILL_MAX_DEPTH=13"}},
		{env: []string{"RILL_MAX_SIZE=300"}}, {env: []string{"RILL_MAX_SIZE=700"}}, {env: []string{"RILL_MAX_SIZE=3000"}},
	}
)

var families = []family{
	{"Expressions", Program, tightLimits, 24, 20, true, once, nil},
	{"Versions", Versions, nil, 16, 85, true, once, nil},
	{"Storage", Storage, nil, 12, 85, false, once, nil},
	{"Parts", Parts, nil, 12, 75, true, once, nil},
	{"Stages", Stages, []string{"--allow", "stdio"}, 24, 50, false, once, nil},
	{"Layouts", Layouts, nil, 3, 30, false, varied, updatesTyped},
	{"Nests", Nests, nil, 3, 30, false, varied, storesOwnedPart},
	{"Kernels", Kernels, nil, 4, 25, false, varied, nil},
}

func TestOptimisationChangesNothing(t *testing.T) {
	rillc := buildRillc(t)
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) { f.compare(t, rillc) })
	}
}

func (f family) compare(t *testing.T, rillc string) {
	f.batch = cmp.Or(*batchSize, f.batch)
	seed, compared, finished := *firstSeed, 0, 0
	for start := time.Now(); compared == 0 || time.Since(start) < *duration; {
		var seeds []uint64
		var scripts []string
		for ; len(scripts) < f.batch; seed++ {
			if script := f.script(seed); f.takes(t, script) {
				seeds, scripts = append(seeds, seed), append(scripts, script)
			}
		}
		plain := outputsOfRuns(t, rillc, scripts, f.runs, append(slices.Clip(f.flags), "--no-opt")...)
		for n, optimised := range outputsOfRuns(t, rillc, scripts, f.runs, f.flags...) {
			i, r := n/len(f.runs), n%len(f.runs)
			if optimised != plain[n] {
				got, want := firstDifference(optimised, plain[n])
				t.Errorf("seed %d, run %v:\n%s\noptimised:\n%s\nwith --no-opt:\n%s", seeds[i], f.runs[r], scripts[i], got, want)
			} else if strings.Contains(optimised, Changed) {
				t.Errorf("seed %d changed an old version, with --no-opt too:\n%s", seeds[i], scripts[i])
			}
			// The evaluator has no stdio, which is a Go host.
			if !slices.Contains(f.flags, "stdio") {
				if evaluated := interpreted(t, rillc, i, scripts[i], f.runs[r], f.flags); evaluated != optimised {
					got, want := firstDifference(evaluated, optimised)
					t.Errorf("seed %d, run %v:\n%s\non the evaluator:\n%s\ncompiled:\n%s", seeds[i], f.runs[r], scripts[i], got, want)
				}
			}
			if r == 0 && strings.Contains(optimised, `{"result":`) {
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

// takes tells whether a script is to be compared.
func (f family) takes(t *testing.T, script string) bool {
	defer reportPanic(t, script)
	program := compile(script, false)
	if program == nil {
		return !f.mayBeRefused
	}
	return f.wanted == nil || slices.ContainsFunc(program.Instances, func(in *ir.Instance) bool { return in.Body.Contains(f.wanted) })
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

// reportPanic, when deferred, fails the test if the compiler panics, and lets it go on to the next script.
func reportPanic(t *testing.T, script string) {
	if p := recover(); p != nil {
		t.Errorf("the compiler panicked: %v\n%s\n%s", p, script, debug.Stack())
	}
}
