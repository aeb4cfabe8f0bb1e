package core_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// runBody runs code with the default options.
func runBody(ctx context.Context, body func(core.Thread) (core.Value, *core.Halt)) (core.Value, *core.Halt) {
	return core.Run(ctx, &core.Options{}, body)
}

// spin is an endless loop, as compiled.
func spin(t core.Thread) (core.Value, *core.Halt) {
	for {
		if h := t.Poll(); h != nil {
			return core.Value{}, h
		}
	}
}

// nap waits as a host call that honours its context.
func nap(d time.Duration) func(core.Thread) (core.Value, *core.Halt) {
	return func(t core.Thread) (core.Value, *core.Halt) { return core.Value{}, t.Sleep(d) }
}

func wantHalt(t *testing.T, h *core.Halt, code string, catchable bool) {
	t.Helper()
	if h == nil {
		t.Fatalf("no halt, want %s", code)
	}
	if h.Code() != code || h.Catchable() != catchable {
		t.Fatalf("got %s (%s), catchable %v; want %s, catchable %v", h.Code(), h.Message(), h.Catchable(), code, catchable)
	}
}

func wantNoHalt(t *testing.T, h *core.Halt) {
	t.Helper()
	if h != nil {
		t.Fatalf("halted with %s: %s", h.Code(), h.Message())
	}
}

func wantNumbers(t *testing.T, list core.Value, h *core.Halt, want ...float64) {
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
	_, h := runBody(ctx, func(th core.Thread) (core.Value, *core.Halt) {
		time.AfterFunc(time.Millisecond, func() { cancel(reason) })
		return spin(th)
	})
	wantHalt(t, h, core.CodeDisposed, false)
	if !errors.Is(h.Cause(), context.Canceled) || !errors.Is(h.Cause(), reason) {
		t.Errorf("the cause is %v", h.Cause())
	}

	timed, stop := context.WithTimeout(t.Context(), time.Millisecond)
	defer stop()
	_, h = runBody(timed, spin)
	wantHalt(t, h, core.CodeTimeout, false)
}

func TestRunRecoversAPanic(t *testing.T) {
	_, h := runBody(t.Context(), func(core.Thread) (core.Value, *core.Halt) { panic("boom") })
	wantHalt(t, h, core.CodeHostFailure, false)
}

func TestRunWaitsForAsyncWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var reported []string
		options := &core.Options{Report: func(h *core.Halt) { reported = append(reported, h.Code()) }}
		failLater := func(code string) func(core.Thread) (core.Value, *core.Halt) {
			return func(th core.Thread) (core.Value, *core.Halt) {
				wantNoHalt(t, th.Sleep(time.Hour))
				return core.Value{}, core.Fail(code, "late")
			}
		}
		_, h := core.Run(t.Context(), options, func(th core.Thread) (core.Value, *core.Halt) {
			wantNoHalt(t, core.Async(th, true, failLater("IGNORED")))
			return core.Value{}, core.Async(th, false, failLater("REPORTED"))
		})
		wantNoHalt(t, h)
		if !slices.Equal(reported, []string{"REPORTED"}) {
			t.Errorf("reported %v", reported)
		}
	})
}

func TestBusyTasksTakeTurns(t *testing.T) {
	shared := 0
	await := func(th core.Thread, value int) *core.Halt {
		for shared != value {
			if h := th.Poll(); h != nil {
				return h
			}
		}
		shared++
		return nil
	}
	_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
		wantNoHalt(t, core.Async(th, false, func(th core.Thread) (core.Value, *core.Halt) {
			shared++
			return core.Value{}, await(th, 2)
		}))
		wantNoHalt(t, await(th, 1))
		return core.Value{}, await(th, 3)
	})
	wantNoHalt(t, h)
}

func TestCallbacksFromManyGoroutines(t *testing.T) {
	var caller *core.Caller
	count := 0
	add := func(th core.Thread) (core.Value, *core.Halt) {
		count++
		return core.Number(float64(count)), th.Poll()
	}
	_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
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
		return core.Value{}, th.EndWait()
	})
	wantNoHalt(t, h)
	_, h = caller.Do(add)
	wantHalt(t, h, core.CodeDisposed, true)
	if count != 200 {
		t.Errorf("%d callbacks ran", count)
	}
}

func TestCallbackUnderTheHostsDeadline(t *testing.T) {
	_, h := runBody(t.Context(), func(th core.Thread) (core.Value, *core.Halt) {
		caller := th.Caller()
		ctx, cancel := context.WithTimeout(th.Context(), time.Millisecond)
		defer cancel()
		th.BeginWait()
		_, h := caller.DoContext(ctx, spin)
		wantHalt(t, h, core.CodeTimeout, true)
		return core.Value{}, th.EndWait()
	})
	wantNoHalt(t, h)
}

func TestRunawayRecursionHalts(t *testing.T) {
	pair := core.List([]core.Value{core.Number(0), core.Number(1)})
	type function = func(core.Thread) (core.Value, *core.Halt)
	viaFan := func(mode core.FanMode) func(core.Thread, function) (core.Value, *core.Halt) {
		return func(th core.Thread, again function) (core.Value, *core.Halt) {
			return core.Fan(th, pair, core.Unset(), mode, func(th core.Thread, _ core.Value) (core.Value, *core.Halt) { return again(th) })
		}
	}
	ways := map[string]func(core.Thread, function) (core.Value, *core.Halt){
		"calls":       func(th core.Thread, again function) (core.Value, *core.Halt) { return again(th) },
		"pure fan":    viaFan(core.FanPure),
		"waiting fan": viaFan(core.FanWaiting),
		"producer": func(th core.Thread, again function) (core.Value, *core.Halt) {
			return core.Call(th, core.NewStream(th, core.Unset(), func(th core.Thread, _ *core.Sink) (core.Value, *core.Halt) { return again(th) }))
		},
		"consumer": func(th core.Thread, again function) (_ core.Value, h *core.Halt) {
			for range core.Chunks(th, counting(th, nil), &h) {
				_, h = again(th)
				break
			}
			return core.Value{}, h
		},
		"callback": func(th core.Thread, again function) (core.Value, *core.Halt) {
			caller := th.Caller()
			th.BeginWait()
			defer th.EndWait()
			return caller.Do(again)
		},
		"defer": func(th core.Thread, again function) (core.Value, *core.Halt) {
			var defers core.Defers
			defers.Push(false, again)
			_, h := again(th)
			return core.Value{}, defers.Run(th, h, true)
		},
	}
	for name, way := range ways {
		t.Run(name, func(t *testing.T) {
			var recur function
			recur = func(th core.Thread) (core.Value, *core.Halt) {
				th = th.Enter()
				if h := th.Poll(); h != nil {
					return core.Value{}, h
				}
				return way(th, recur)
			}
			_, h := core.Run(t.Context(), &core.Options{MaxDepth: 200}, recur)
			wantHalt(t, h, core.CodeLimit, false)
		})
	}
}

func TestSmallCallDoesNotAllocate(t *testing.T) {
	options := &core.Options{}
	// The race detector makes a pool drop a quarter of what it is given; the average is rounded down.
	if n := testing.AllocsPerRun(1000, func() { _, _ = core.Run(t.Context(), options, smallClosure) }); n != 0 {
		t.Errorf("%v allocations a call", n)
	}
}

func smallClosure(t core.Thread) (float64, *core.Halt) { return 1, t.Enter().Poll() }

func BenchmarkRun(b *testing.B) {
	options := &core.Options{}
	b.ReportAllocs()
	for b.Loop() {
		_, _ = core.Run(b.Context(), options, smallClosure)
	}
}

func BenchmarkHostBracket(b *testing.B) {
	_, _ = runBody(b.Context(), func(t core.Thread) (_ core.Value, h *core.Halt) {
		for b.Loop() {
			t.BeginWait()
			h = t.EndWait()
		}
		return core.Value{}, h
	})
}
