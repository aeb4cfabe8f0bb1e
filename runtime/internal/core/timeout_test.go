package core_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"

	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

func millis(n int) core.Value { return core.Duration{Fixed: float64(n)}.Value() }

// bounded is body inside a timeout block, as compiled.
func bounded(ms int, idle bool, body func(core.Thread) (core.Value, *core.Halt)) func(core.Thread) (core.Value, *core.Halt) {
	return func(t core.Thread) (core.Value, *core.Halt) {
		block, h := core.StartTimeout(t, millis(ms), idle)
		if h != nil {
			return core.Value{}, h
		}
		v, h := body(block.Thread())
		return v, block.End(h)
	}
}

func TestTimeoutIsCatchableOnlyOutside(t *testing.T) {
	_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
		_, h := bounded(1, false, func(th core.Thread) (core.Value, *core.Halt) {
			_, h := spin(th)
			wantHalt(t, h, core.CodeTotalTimeout, false)
			return core.Value{}, h
		})(th)
		wantHalt(t, h, core.CodeTotalTimeout, true)
		if th.IsAlerted() {
			t.Error("the gate stays down after the block")
		}
		return core.Value{}, th.Poll()
	})
	wantNoHalt(t, h)
}

func TestOuterOfTwoExpiredTimeoutsWins(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stubborn := func(th core.Thread) (core.Value, *core.Halt) {
			th.BeginWait()
			time.Sleep(time.Second)
			return core.Value{}, th.EndWait()
		}
		_, h := runBody(t.Context(), bounded(20, false, bounded(10, true, stubborn)))
		wantHalt(t, h, core.CodeTotalTimeout, true)
	})
}

func TestIdleTimeoutRestartsAtEachChunk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		drain := func(waits ...int) (core.Value, *core.Halt) {
			return runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
				s := ticking(th, waits...)
				return bounded(100, true, func(th core.Thread) (core.Value, *core.Halt) { return lists.Skip(th, s, 0) })(th)
			})
		}
		got, h := drain(90, 90, 90)
		wantNumbers(t, got, h, 1, 2, 3)
		start := time.Now()
		_, h = drain(90, 5000)
		wantHalt(t, h, core.CodeIdleTimeout, true)
		if took := time.Since(start); took != 190*time.Millisecond {
			t.Errorf("the host's stream was left waiting until %v", took)
		}
	})
}

func TestStreamOutlivesItsTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
			s, h := bounded(10, false, func(th core.Thread) (core.Value, *core.Halt) { return ticking(th, 1, 50).NextStep(th) })(th)
			wantNoHalt(t, h)
			return lists.Skip(th, s, 0)
		})
		wantNumbers(t, got, h, 1, 2)
	})
}

func TestDeferredCallsHaveFiveSeconds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := time.Now()
		_, h := runBody(ctx, func(th core.Thread) (core.Value, *core.Halt) {
			var defers core.Defers
			defers.Push(false, nap(time.Hour))
			defers.Push(false, nap(time.Hour))
			return core.Value{}, defers.Run(th, th.Sleep(time.Hour), true)
		})
		wantHalt(t, h, core.CodeTimeout, false)
		if took := time.Since(start); took != 6*time.Second || len(h.Suppressed()) != 1 {
			t.Errorf("took %v, and suppressed %d halts", took, len(h.Suppressed()))
		}
	})
}

func TestBackoffWaits(t *testing.T) {
	asked := core.Failure("RATE_LIMIT", "", "app", core.CopyWith(core.EmptyDict, core.String("retry_after"), millis(7)), nil).Value()
	for _, test := range []struct {
		attempt     float64
		failure     core.Value
		least, most time.Duration
	}{
		{1, core.Nil(), 750 * time.Millisecond, time.Second},
		{3, core.Nil(), 3 * time.Second, 4 * time.Second},
		{5000, core.Nil(), 45 * time.Second, time.Minute},
		{3, asked, 7 * time.Millisecond, 7 * time.Millisecond},
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
				return core.Value{}, core.Backoff(th, millis(1000), test.attempt, test.failure)
			})
			wantNoHalt(t, h)
			if took := time.Since(start); took < test.least || took > test.most {
				t.Errorf("attempt %v waited %v", test.attempt, took)
			}
		})
	}
}
