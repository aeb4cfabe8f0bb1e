package core_test

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"

	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

// counting is an endless stream of 0, 1, 2 and so on. It counts in ends, if given, how often it has ended.
func counting(t core.Thread, ends *int) core.Value {
	return core.NewStream(t, core.Unset(), func(t core.Thread, out *core.Sink) (core.Value, *core.Halt) {
		for i := 0.0; ; i++ {
			if h := out.Yield(t, core.Number(i)); h != nil {
				if ends != nil {
					*ends++
				}
				return core.Value{}, h
			}
		}
	})
}

// ticking is a host's stream of 1, 2 and so on, with a wait in milliseconds before each.
func ticking(t core.Thread, waits ...int) core.Value {
	return core.NewFeed(t).Stream(core.Unset(), func(ctx context.Context, yield func(core.Value) bool) (core.Value, *core.Halt) {
		for i, wait := range waits {
			select {
			case <-time.After(time.Duration(wait) * time.Millisecond):
			case <-ctx.Done():
				return core.Value{}, nil
			}
			if !yield(core.Number(float64(i + 1))) {
				break
			}
		}
		return core.String("resolved"), nil
	})
}

func sameItem(_ core.Thread, item core.Value) (core.Value, *core.Halt) { return item, nil }

func TestStreamIsClosedOnce(t *testing.T) {
	consumers := map[string]func(core.Thread, core.Value) (core.Value, *core.Halt){
		"take": func(th core.Thread, s core.Value) (core.Value, *core.Halt) { return lists.Take(th, s, 2) },
		"cursor": func(th core.Thread, s core.Value) (core.Value, *core.Halt) {
			var c core.Cursor
			wantNoHalt(t, c.Open(th, s))
			_, _, h := c.Next(th)
			c.Close()
			c.Close()
			return core.Value{}, h
		},
		"left open": func(th core.Thread, s core.Value) (core.Value, *core.Halt) { return s.NextStep(th) },
		"next, then take": func(th core.Thread, s core.Value) (core.Value, *core.Halt) {
			s, h := s.NextStep(th)
			wantNoHalt(t, h)
			taken, h := lists.Take(th, s, 2)
			wantNumbers(t, taken, h, 0, 1)
			return taken, h
		},
		"halting fan": func(th core.Thread, s core.Value) (core.Value, *core.Halt) {
			_, h := core.Fan(th, s, core.Unset(), core.FanWaiting, func(core.Thread, core.Value) (core.Value, *core.Halt) { return core.Value{}, core.Fail("AUTH", "no") })
			wantHalt(t, h, "AUTH", true)
			return core.Value{}, nil
		},
	}
	for name, consume := range consumers {
		synctest.Test(t, func(t *testing.T) {
			ends := 0
			_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) { return consume(th, counting(th, &ends)) })
			wantNoHalt(t, h)
			if ends != 1 {
				t.Errorf("%s: the body ended %d times", name, ends)
			}
		})
	}
}

func TestFanBodiesYieldOneAtATime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		inside := 0
		got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
			s := core.NewStream(th, core.Unset(), func(th core.Thread, out *core.Sink) (core.Value, *core.Halt) {
				return core.Fan(th, core.Span{0, 4, 1}.Value(), core.Unset(), core.FanWaiting, func(th core.Thread, item core.Value) (core.Value, *core.Halt) {
					return item, out.Yield(th, core.Number(1))
				})
			})
			return core.Fan(th, s, core.Unset(), core.FanInOrder, func(th core.Thread, _ core.Value) (core.Value, *core.Halt) {
				inside++
				defer func() { inside-- }()
				return core.Number(float64(inside)), th.Sleep(time.Second)
			})
		})
		wantNumbers(t, got, h, 1, 1, 1, 1)
	})
}

func TestPacingOfLiveStreams(t *testing.T) {
	waits := []int{10, 10, 150, 60, 60, 60, 300} // chunks at 10, 20, 170, 230, 290, 350 and 650 ms
	for name, test := range map[string]struct {
		operator func(core.Thread, core.Value, core.Value) (core.Value, *core.Halt)
		want     []float64
	}{
		"debounce": {lists.Debounce, []float64{2, 6, 7}},
		"throttle": {lists.Throttle, []float64{1, 3, 5, 7}},
		"sample":   {lists.Sample, []float64{2, 3, 5, 6, 7}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
					return test.operator(th, ticking(th, waits...), millis(100))
				})
				wantNumbers(t, got, h, test.want...)
			})
		})
	}
}

func TestBatchFlushesWhenIdle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
			return lists.Batch(th, ticking(th, 1, 1, 500, 1, 1, 1, 500), 3, core.CopyWith(core.EmptyDict, core.String("idle_flush"), millis(100)))
		})
		wantNoHalt(t, h)
		var sizes []int
		for _, batch := range got.Items() {
			sizes = append(sizes, core.SizeOf(batch))
		}
		if want := []int{2, 3, 1, 1}; !slices.Equal(sizes, want) {
			t.Errorf("batches of %v, want %v", sizes, want)
		}
	})
}

func BenchmarkChunks(b *testing.B) {
	_, _ = runBody(b.Context(), func(t core.Thread) (_ core.Value, h *core.Halt) {
		for chunk := range core.Chunks(t, counting(t, nil), &h) {
			if chunk.Number() >= float64(b.N) {
				break
			}
		}
		return core.Value{}, h
	})
}
