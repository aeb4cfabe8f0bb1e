package core_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/rillc/rillc/runtime/internal/core"

	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

func millis(n int) Value { return Duration{Fixed: float64(n)}.Value() }

// bounded is body inside a timeout block, as compiled.
func bounded(ms int, idle bool, body func(Thread) (Value, *Halt)) func(Thread) (Value, *Halt) {
	return func(t Thread) (Value, *Halt) {
		block, h := StartTimeout(t, millis(ms), idle)
		if h != nil {
			return Value{}, h
		}
		v, h := body(block.Thread())
		return v, block.End(h)
	}
}

func TestTimeoutIsCatchableOnlyOutside(t *testing.T) {
	_, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
		_, h := bounded(1, false, func(th Thread) (Value, *Halt) {
			_, h := spin(th)
			wantHalt(t, h, CodeTotalTimeout, false)
			return Value{}, h
		})(th)
		wantHalt(t, h, CodeTotalTimeout, true)
		if th.IsAlerted() {
			t.Error("the gate stays down after the block")
		}
		return Value{}, th.Poll()
	})
	wantNoHalt(t, h)
}

func TestOuterOfTwoExpiredTimeoutsWins(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stubborn := func(th Thread) (Value, *Halt) {
			th.BeginWait()
			time.Sleep(time.Second)
			return Value{}, th.EndWait()
		}
		_, h := runBody(t.Context(), bounded(20, false, bounded(10, true, stubborn)))
		wantHalt(t, h, CodeTotalTimeout, true)
	})
}

func TestIdleTimeoutRestartsAtEachChunk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		drain := func(waits ...int) (Value, *Halt) {
			return runBody(t.Context(), func(th Thread) (Value, *Halt) {
				s := ticking(th, waits...)
				return bounded(100, true, func(th Thread) (Value, *Halt) { return lists.Skip(th, s, 0) })(th)
			})
		}
		got, h := drain(90, 90, 90)
		wantNumbers(t, got, h, 1, 2, 3)
		start := time.Now()
		_, h = drain(90, 5000)
		wantHalt(t, h, CodeIdleTimeout, true)
		if took := time.Since(start); took != 190*time.Millisecond {
			t.Errorf("the host's stream was left waiting until %v", took)
		}
	})
}

func TestStreamOutlivesItsTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
			s, h := bounded(10, false, func(th Thread) (Value, *Halt) { return ticking(th, 1, 50).NextStep(th) })(th)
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
		_, h := runBody(ctx, func(th Thread) (Value, *Halt) {
			var defers Defers
			defers.Push(false, nap(time.Hour))
			defers.Push(false, nap(time.Hour))
			return Value{}, defers.Run(th, th.Sleep(time.Hour), true)
		})
		wantHalt(t, h, CodeTimeout, false)
		if took := time.Since(start); took != 6*time.Second || len(h.Suppressed()) != 1 {
			t.Errorf("took %v, and suppressed %d halts", took, len(h.Suppressed()))
		}
	})
}

func TestBackoffWaits(t *testing.T) {
	asked := Failure("RATE_LIMIT", "", "app", CopyWith(EmptyDict, String("retry_after"), millis(7)), nil).Value()
	for _, test := range []struct {
		attempt     float64
		failure     Value
		least, most time.Duration
	}{
		{1, Nil(), 750 * time.Millisecond, time.Second},
		{3, Nil(), 3 * time.Second, 4 * time.Second},
		{5000, Nil(), 45 * time.Second, time.Minute},
		{3, asked, 7 * time.Millisecond, 7 * time.Millisecond},
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			_, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
				return Value{}, Backoff(th, millis(1000), test.attempt, test.failure)
			})
			wantNoHalt(t, h)
			if took := time.Since(start); took < test.least || took > test.most {
				t.Errorf("attempt %v waited %v", test.attempt, took)
			}
		})
	}
}
