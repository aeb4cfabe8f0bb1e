package core_test

import (
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

func TestWaitingFanKeepsOrderAndWidth(t *testing.T) {
	for width, wantPeak := range map[float64]int{2: 2, 100: 5} {
		synctest.Test(t, func(t *testing.T) {
			running, peak := 0, 0
			got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
				options := core.CopyWith(core.EmptyDict, core.String("concurrency"), core.Number(width))
				return core.Fan(th, core.Span{5, 0, -1}.Value(), options, core.FanWaiting, func(th core.Thread, item core.Value) (core.Value, *core.Halt) {
					running++
					defer func() { running-- }()
					peak = max(peak, running)
					return item, th.Sleep(time.Duration(item.Number()) * time.Second)
				})
			})
			wantNumbers(t, got, h, 5, 4, 3, 2, 1)
			if peak != wantPeak {
				t.Errorf("%d at once with a concurrency of %v", peak, width)
			}
		})
	}
}

func TestWaitingFanCancelsSiblings(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cancelled := 0
		_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
			return core.Fan(th, ticking(th, 1, 1, 1, 60000), core.Unset(), core.FanWaiting, func(th core.Thread, item core.Value) (core.Value, *core.Halt) {
				if item.Number() == 3 {
					wantNoHalt(t, th.Sleep(time.Second))
					return core.Value{}, core.Fail("CONFLICT", "taken")
				}
				h := th.Sleep(time.Hour)
				if h != nil {
					cancelled++
				}
				return item, h
			})
		})
		wantHalt(t, h, "CONFLICT", true)
		if cancelled != 2 {
			t.Errorf("%d siblings were cancelled", cancelled)
		}
	})
}

// In the tests of a pure fan, the first item cannot end until another core has begun the second.
func spinUntil(t core.Thread, flag *atomic.Bool) *core.Halt {
	for !flag.Load() {
		if h := t.Poll(); h != nil {
			return h
		}
	}
	return nil
}

func TestPureFanSpreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var second atomic.Bool
	got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
		return core.Filter(th, core.Span{0, 7, 1}.Value(), core.Unset(), core.FanPure, func(th core.Thread, item core.Value) (core.Value, *core.Halt) {
			if item.Number() == 1 {
				second.Store(true)
			}
			return core.Bool(int(item.Number())%2 == 0), spinUntil(th, &second)
		})
	})
	wantNumbers(t, got, h, 0, 2, 4, 6)
}

func TestPureFanGivesTheLowestHalt(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for lowest := range 2 {
		var laterHalted atomic.Bool
		_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
			return core.Fan(th, core.Span{0, 4, 1}.Value(), core.Unset(), core.FanPure, func(th core.Thread, item core.Value) (core.Value, *core.Halt) {
				switch int(item.Number()) {
				case 2:
					laterHalted.Store(true)
					return core.Value{}, core.Fail("LATER", "")
				case 3:
					return spin(th)
				}
				if h := spinUntil(th, &laterHalted); h != nil || int(item.Number()) != lowest {
					return item, h
				}
				return core.Value{}, core.Fail("LOWEST", "")
			})
		})
		wantHalt(t, h, "LOWEST", true)
	}
}

func BenchmarkFan(b *testing.B) {
	for name, test := range map[string]struct {
		mode  core.FanMode
		count int
	}{"pure 3": {core.FanPure, 3}, "pure 1000": {core.FanPure, 1000}, "in order 3": {core.FanInOrder, 3}, "waiting 3": {core.FanWaiting, 3}} {
		b.Run(name, func(b *testing.B) {
			items := core.List(make([]core.Value, test.count))
			_, _ = runBody(b.Context(), func(t core.Thread) (v core.Value, h *core.Halt) {
				for b.Loop() {
					v, h = core.Fan(t, items, core.Unset(), test.mode, sameItem)
				}
				return v, h
			})
		})
	}
}
