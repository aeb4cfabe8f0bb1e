package random

import (
	"flag"
	"strings"
	"testing"
	"time"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random program")
	duration  = flag.Duration("for", 0, "how long to go on comparing programs; one batch if 0")
)

func TestOptimisationChangesNothing(t *testing.T) {
	const batch = 30
	rillc, seed, compared, finished := buildRillc(t), *firstSeed, 0, 0
	for start := time.Now(); compared == 0 || time.Since(start) < *duration; {
		var seeds []uint64
		var scripts []string
		for ; len(scripts) < batch; seed++ {
			if script := Program(seed); compile(script, false) != nil {
				seeds, scripts = append(seeds, seed), append(scripts, script)
			}
		}
		plain := outputs(t, rillc, scripts, "--no-opt")
		for i, optimised := range outputs(t, rillc, scripts) {
			if optimised != plain[i] {
				t.Errorf("seed %d:\n%s\noptimised:\n%s\nwith --no-opt:\n%s", seeds[i], scripts[i], optimised, plain[i])
			}
			if strings.Contains(optimised, `{"result":`) {
				finished++
			}
		}
		compared += batch
	}
	t.Logf("compared %d programs of seeds %d to %d; %d ran to a result", compared, *firstSeed, seed-1, finished)
	if finished < compared/5 {
		t.Errorf("only %d of %d programs ran to a result, so they test too little", finished, compared)
	}
}
