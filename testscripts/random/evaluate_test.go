package random

import (
	"context"
	"flag"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rillc/rillc/eval"
	"github.com/rillc/rillc/runtime/rill"
)

var scriptCount = flag.Uint64("scripts", 48, "how many scripts TestScriptsThatNobodyHasRead evaluates")

// unruly is scripts that never end, or that want all of the memory.
var unruly = []string{
	"0 -> while (true) do<limit: 1000000000000> { $ + 1 }",
	"|n| { $f($n + 1) + 1 } => $f\n$f(0)",
	`"x" -> while (true) do { "{$}{$}" }`,
	"list[1] -> while (true) do { list[...$, ...$] }",
}

// unread gives a script of a family, a damaged one, or an unruly one.
func unread(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	script := families[random.IntN(len(families))].script(seed)
	switch from := random.IntN(len(script)); seed % 8 {
	case 0:
		return unruly[random.IntN(len(unruly))]
	case 1, 2:
		return script[:from] + script[min(len(script), from+1+random.IntN(8)):]
	case 3:
		return script[:from] + script[random.IntN(len(script)):]
	}
	return script
}

func TestScriptsThatNobodyHasRead(t *testing.T) {
	var next, finished atomic.Uint64
	evaluateUpTo := func(last uint64) (liveHeap uint64) {
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				for n := next.Add(1); n <= last; n = next.Add(1) {
					if evaluates(t, unread(*firstSeed+n)) {
						finished.Add(1)
					}
				}
			})
		}
		group.Wait()
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	const slack = 16 << 20
	early, late := evaluateUpTo(*scriptCount/4), evaluateUpTo(*scriptCount)
	t.Logf("%d of %d scripts ran to a result; the live heap went from %d to %d bytes", finished.Load(), *scriptCount, early, late)
	if late > early+slack || finished.Load() == 0 {
		t.Fail()
	}
}

// evaluates tells whether a script runs to a result. To be refused or to halt is no fault, but a bug in rillc is.
func evaluates(t *testing.T, script string) bool {
	program, err := eval.Compile(t.Context(), script)
	if err == nil {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		_, err = program.Run(ctx, []string{"a"}, rill.WithLog(nil), rill.WithAsyncErrors(nil), rill.WithMaxAllocation(8<<20))
	}
	if err != nil && (strings.Contains(err.Error(), "internal error") || strings.Contains(err.Error(), "panic: ")) {
		t.Errorf("%v\n%s", err, script)
	}
	return err == nil
}
