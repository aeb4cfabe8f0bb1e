package core_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/rillc/rillc/runtime/internal/core"
)

// runBody runs code with the default options.
func runBody(ctx context.Context, body func(Thread) (Value, *Halt)) (Value, *Halt) {
	return Run(ctx, &Options{}, body)
}

// spin is an endless loop, as compiled.
func spin(t Thread) (Value, *Halt) {
	for {
		if h := t.Poll(); h != nil {
			return Value{}, h
		}
	}
}

// nap waits as a host call that honours its context.
func nap(d time.Duration) func(Thread) (Value, *Halt) {
	return func(t Thread) (Value, *Halt) { return Value{}, t.Sleep(d) }
}

func wantHalt(t *testing.T, h *Halt, code string, catchable bool) {
	t.Helper()
	if h == nil {
		t.Fatalf("no halt, want %s", code)
	}
	if h.Code() != code || h.Catchable() != catchable {
		t.Fatalf("got %s (%s), catchable %v; want %s, catchable %v", h.Code(), h.Message(), h.Catchable(), code, catchable)
	}
}

func wantNoHalt(t *testing.T, h *Halt) {
	t.Helper()
	if h != nil {
		t.Fatalf("halted with %s: %s", h.Code(), h.Message())
	}
}

func wantNumbers(t *testing.T, list Value, h *Halt, want ...float64) {
	t.Helper()
	wantNoHalt(t, h)
	var got []float64
	for _, item := range list.Items() {
		got = append(got, item.Number())
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestRunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	reason := errors.New("shutting down")
	_, h := runBody(ctx, func(th Thread) (Value, *Halt) {
		time.AfterFunc(time.Millisecond, func() { cancel(reason) })
		return spin(th)
	})
	wantHalt(t, h, CodeDisposed, false)
	if !errors.Is(h.Cause(), context.Canceled) || !errors.Is(h.Cause(), reason) {
		t.Errorf("the cause is %v", h.Cause())
	}

	timed, stop := context.WithTimeout(t.Context(), time.Millisecond)
	defer stop()
	_, h = runBody(timed, spin)
	wantHalt(t, h, CodeTimeout, false)
}

func TestRunRecoversAPanic(t *testing.T) {
	_, h := runBody(t.Context(), func(Thread) (Value, *Halt) { panic("boom") })
	wantHalt(t, h, CodeHostFailure, false)
}

func TestRunWaitsForAsyncWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var reported []string
		options := &Options{Report: func(h *Halt) { reported = append(reported, h.Code()) }}
		failLater := func(code string) func(Thread) (Value, *Halt) {
			return func(th Thread) (Value, *Halt) {
				wantNoHalt(t, th.Sleep(time.Hour))
				return Value{}, Fail(code, "late")
			}
		}
		_, h := Run(t.Context(), options, func(th Thread) (Value, *Halt) {
			wantNoHalt(t, Async(th, true, failLater("IGNORED")))
			return Value{}, Async(th, false, failLater("REPORTED"))
		})
		wantNoHalt(t, h)
		if !slices.Equal(reported, []string{"REPORTED"}) {
			t.Errorf("reported %v", reported)
		}
	})
}

func TestBusyTasksTakeTurns(t *testing.T) {
	shared := 0
	await := func(th Thread, value int) *Halt {
		for shared != value {
			if h := th.Poll(); h != nil {
				return h
			}
		}
		shared++
		return nil
	}
	_, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
		wantNoHalt(t, Async(th, false, func(th Thread) (Value, *Halt) {
			shared++
			return Value{}, await(th, 2)
		}))
		wantNoHalt(t, await(th, 1))
		return Value{}, await(th, 3)
	})
	wantNoHalt(t, h)
}

func TestCallbacksFromManyGoroutines(t *testing.T) {
	var caller *Caller
	count := 0
	add := func(th Thread) (Value, *Halt) {
		count++
		return Number(float64(count)), th.Poll()
	}
	_, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
		caller = th.Caller()
		th.BeginWait()
		var callers sync.WaitGroup
		for range 200 {
			callers.Go(func() {
				if _, h := caller.Do(add); h != nil {
					t.Error(h.Message())
				}
			})
		}
		callers.Wait()
		return Value{}, th.EndWait()
	})
	wantNoHalt(t, h)
	_, h = caller.Do(add)
	wantHalt(t, h, CodeDisposed, true)
	if count != 200 {
		t.Errorf("%d callbacks ran", count)
	}
}

func TestCallbackUnderTheHostsDeadline(t *testing.T) {
	_, h := runBody(t.Context(), func(th Thread) (Value, *Halt) {
		caller := th.Caller()
		ctx, cancel := context.WithTimeout(th.Context(), time.Millisecond)
		defer cancel()
		th.BeginWait()
		_, h := caller.DoContext(ctx, spin)
		wantHalt(t, h, CodeTimeout, true)
		return Value{}, th.EndWait()
	})
	wantNoHalt(t, h)
}

func TestRunawayRecursionHalts(t *testing.T) {
	pair := List([]Value{Number(0), Number(1)})
	type function = func(Thread) (Value, *Halt)
	viaFan := func(mode FanMode) func(Thread, function) (Value, *Halt) {
		return func(th Thread, again function) (Value, *Halt) {
			return Fan(th, pair, Unset(), mode, func(th Thread, _ Value) (Value, *Halt) { return again(th) })
		}
	}
	ways := map[string]func(Thread, function) (Value, *Halt){
		"calls":       func(th Thread, again function) (Value, *Halt) { return again(th) },
		"pure fan":    viaFan(FanPure),
		"waiting fan": viaFan(FanWaiting),
		"producer": func(th Thread, again function) (Value, *Halt) {
			return Call(th, NewStream(th, Unset(), func(th Thread, _ *Sink) (Value, *Halt) { return again(th) }))
		},
		"consumer": func(th Thread, again function) (_ Value, h *Halt) {
			for range Chunks(th, counting(th, nil), &h) {
				_, h = again(th)
				break
			}
			return Value{}, h
		},
		"callback": func(th Thread, again function) (Value, *Halt) {
			caller := th.Caller()
			th.BeginWait()
			defer th.EndWait()
			return caller.Do(again)
		},
		"defer": func(th Thread, again function) (Value, *Halt) {
			var defers Defers
			defers.Push(false, again)
			_, h := again(th)
			return Value{}, defers.Run(th, h, true)
		},
	}
	for name, way := range ways {
		t.Run(name, func(t *testing.T) {
			var recur function
			recur = func(th Thread) (Value, *Halt) {
				th = th.Enter()
				if h := th.Poll(); h != nil {
					return Value{}, h
				}
				return way(th, recur)
			}
			_, h := Run(t.Context(), &Options{MaxDepth: 200}, recur)
			wantHalt(t, h, CodeLimit, false)
		})
	}
}

func TestSmallCallDoesNotAllocate(t *testing.T) {
	options := &Options{}
	// The race detector makes a pool drop a quarter of what it is given; the average is rounded down.
	if n := testing.AllocsPerRun(1000, func() { _, _ = Run(t.Context(), options, smallClosure) }); n != 0 {
		t.Errorf("%v allocations a call", n)
	}
}

func smallClosure(t Thread) (float64, *Halt) { return 1, t.Enter().Poll() }

func BenchmarkRun(b *testing.B) {
	options := &Options{}
	b.ReportAllocs()
	for b.Loop() {
		_, _ = Run(b.Context(), options, smallClosure)
	}
}

func BenchmarkHostBracket(b *testing.B) {
	_, _ = runBody(b.Context(), func(t Thread) (_ Value, h *Halt) {
		for b.Loop() {
			t.BeginWait()
			h = t.EndWait()
		}
		return Value{}, h
	})
}
