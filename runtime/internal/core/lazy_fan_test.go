package core_test

import (
	"testing"
	"testing/synctest"
	"time"

	. "github.com/rillc/rillc/runtime/internal/core"

	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

func TestLazyFanKeepsOrderAndWidthAndLeavesNothingRunning(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		running, peak, begun := 0, 0, 0
		sleeper := NewClosure(&Code{Params: []string{"$"}, Required: 1, Entry: func(th Thread, _ *Closure, item, _, _ Value) (Value, *Halt) {
			running, begun = running+1, begun+1
			defer func() { running-- }()
			peak = max(peak, running)
			return item, th.Sleep(time.Duration(item.Number()) * time.Second)
		}}, new(int), Unset(), Unset())
		got, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
			stream, _ := LazyFan(Span{100, 0, -1}.Value(), sleeper, CopyWith(EmptyDict, String("concurrency"), Number(3)))
			first, h := lists.Take(th, stream, 5)
			if running != 0 {
				t.Errorf("%d bodies outlive their consumer", running)
			}
			return first, h
		})
		wantNumbers(t, got, h, 100, 99, 98, 97, 96)
		if peak != 3 || begun > 5+3 {
			t.Errorf("%d at once, and %d in all", peak, begun)
		}
	})
}
