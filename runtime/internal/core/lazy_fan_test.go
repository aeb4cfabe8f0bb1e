package core_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"

	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

func TestLazyFanKeepsOrderAndWidthAndLeavesNothingRunning(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		running, peak, begun := 0, 0, 0
		sleeper := core.NewClosure(&core.Code{Params: []string{"$"}, Required: 1, Entry: func(th core.Thread, _ *core.Closure, item, _, _ core.Value) (core.Value, *core.Halt) {
			running, begun = running+1, begun+1
			defer func() { running-- }()
			peak = max(peak, running)
			return item, th.Sleep(time.Duration(item.Number()) * time.Second)
		}}, new(int), core.Unset(), core.Unset())
		got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
			stream, _ := core.LazyFan(core.Span{100, 0, -1}.Value(), sleeper, core.CopyWith(core.EmptyDict, core.String("concurrency"), core.Number(3)))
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
