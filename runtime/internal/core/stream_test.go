package core_test

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/rillc/rillc/runtime/internal/core"

	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

// counting is an endless stream of 0, 1, 2 and so on. It counts in ends, if given, how often it has ended.
func counting(t Thread, ends *int) Value {
	return NewStream(t, Unset(), func(t Thread, out *Sink) (Value, *Halt) {
		for i := 0.0; ; i++ {
			if h := out.Yield(t, Number(i)); h != nil {
				if ends != nil {
					*ends++
				}
				return Value{}, h
			}
		}
	})
}

// ticking is a host's stream of 1, 2 and so on, with a wait in milliseconds before each.
func ticking(t Thread, waits ...int) Value {
	return NewFeed(t).Stream(Unset(), func(ctx context.Context, yield func(Value) bool) (Value, *Halt) {
		for i, wait := range waits {
			select {
			case <-time.After(time.Duration(wait) * time.Millisecond):
			case <-ctx.Done():
				return Value{}, nil
			}
			if !yield(Number(float64(i + 1))) {
				break
			}
		}
		return String("resolved"), nil
	})
}

func sameItem(_ Thread, item Value) (Value, *Halt) { return item, nil }

func TestStreamIsClosedOnce(t *testing.T) {
	consumers := map[string]func(Thread, Value) (Value, *Halt){
		"take": func(th Thread, s Value) (Value, *Halt) { return lists.Take(th, s, 2) },
		"cursor": func(th Thread, s Value) (Value, *Halt) {
			var c Cursor
			wantNoHalt(t, c.Open(th, s))
			_, _, h := c.Next(th)
			c.Close()
			c.Close()
			return Value{}, h
		},
		"left open": func(th Thread, s Value) (Value, *Halt) { return s.NextStep(th) },
		"next, then take": func(th Thread, s Value) (Value, *Halt) {
			s, h := s.NextStep(th)
			wantNoHalt(t, h)
			taken, h := lists.Take(th, s, 2)
			wantNumbers(t, taken, h, 0, 1)
			return taken, h
		},
		"halting fan": func(th Thread, s Value) (Value, *Halt) {
			_, h := Fan(th, s, Unset(), FanWaiting, func(Thread, Value) (Value, *Halt) { return Value{}, Fail("AUTH", "no") })
			wantHalt(t, h, "AUTH", true)
			return Value{}, nil
		},
	}
	for name, consume := range consumers {
		synctest.Test(t, func(t *testing.T) {
			ends := 0
			_, h := runBody(t.Context(), func(th Thread) (Value, *Halt) { return consume(th, counting(th, &ends)) })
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
		got, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
			s := NewStream(th, Unset(), func(th Thread, out *Sink) (Value, *Halt) {
				return Fan(th, Span{0, 4, 1}.Value(), Unset(), FanWaiting, func(th Thread, item Value) (Value, *Halt) {
					return item, out.Yield(th, Number(1))
				})
			})
			return Fan(th, s, Unset(), FanInOrder, func(th Thread, _ Value) (Value, *Halt) {
				inside++
				defer func() { inside-- }()
				return Number(float64(inside)), th.Sleep(time.Second)
			})
		})
		wantNumbers(t, got, h, 1, 1, 1, 1)
	})
}

func TestPacingOfLiveStreams(t *testing.T) {
	waits := []int{10, 10, 150, 60, 60, 60, 300} // chunks at 10, 20, 170, 230, 290, 350 and 650 ms
	for name, test := range map[string]struct {
		operator func(Thread, Value, Value) (Value, *Halt)
		want     []float64
	}{
		"debounce": {lists.Debounce, []float64{2, 6, 7}},
		"throttle": {lists.Throttle, []float64{1, 3, 5, 7}},
		"sample":   {lists.Sample, []float64{2, 3, 5, 6, 7}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				got, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
					return test.operator(th, ticking(th, waits...), millis(100))
				})
				wantNumbers(t, got, h, test.want...)
			})
		})
	}
}

func TestBatchFlushesWhenIdle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
			return lists.Batch(th, ticking(th, 1, 1, 500, 1, 1, 1, 500), 3, CopyWith(EmptyDict, String("idle_flush"), millis(100)))
		})
		wantNoHalt(t, h)
		var sizes []int
		for _, batch := range got.Items() {
			sizes = append(sizes, SizeOf(batch))
		}
		if want := []int{2, 3, 1, 1}; !slices.Equal(sizes, want) {
			t.Errorf("batches of %v, want %v", sizes, want)
		}
	})
}

func BenchmarkChunks(b *testing.B) {
	_, _ = runBody(b.Context(), func(t Thread) (_ Value, h *Halt) {
		for chunk := range Chunks(t, counting(t, nil), &h) {
			if chunk.Number() >= float64(b.N) {
				break
			}
		}
		return Value{}, h
	})
}
