package bind

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	"github.com/rillc/rillc/runtime/rill"
)

// wrapped calls a host function as its generated wrapper does.
func wrapped(t core.Thread, needs Needs, host func(Call) core.Value) (_ core.Value, h *core.Halt) {
	var c Call
	c.EnterWith(t, "app", needs)
	defer c.Leave(&h)
	return host(c), nil
}

func TestAHostsErrorChoosesTheAtom(t *testing.T) {
	for want, err := range map[string]error{
		core.CodeHostFailure: errors.New("plain"),
		core.CodeTimeout:     fmt.Errorf("slow: %w", context.DeadlineExceeded),
		"NOT_FOUND":          &fs.PathError{Op: "open", Path: "x", Err: fs.ErrNotExist},
		"FORBIDDEN":          fs.ErrPermission,
		"SOLD_OUT":           fmt.Errorf("order: %w", rill.Errorf("SOLD_OUT", "none: %w", fs.ErrNotExist)),
	} {
		h := Call{host: "app"}.Failure(err)
		if h.Code() != want || h.Message() != err.Error() || h.Provider() != "app" || !errors.Is(Error(h), err) {
			t.Errorf("%v: got %s from %s: %s", err, h.Code(), h.Provider(), h.Message())
		}
	}
	h := Call{host: "app"}.Failure(rill.Errorf("RATE_LIMIT", "wait").With("retry_after", rill.Int(3)))
	check(t, core.Brief(h.Payload()), "dict[retry_after: 3]")
}

func TestAHostCannotHideAFatalHalt(t *testing.T) {
	c, catchable, fatal := Call{host: "app"}, core.Fail("AUTH", "no"), core.Fatal(core.CodeLimit, "too many")
	if c.Failure(fmt.Errorf("wrapped: %w", Error(catchable))) != catchable {
		t.Error("a closure's halt did not pass through its host")
	}
	check(t, c.Failure(rill.Errorf("OWN", "%w", Error(catchable))).Code(), "OWN")
	if c.Failure(rill.Errorf("OWN", "%w", Error(fatal))) != fatal {
		t.Error("a fatal halt was replaced")
	}
}

func TestAPanicBecomesAHalt(t *testing.T) {
	coretest.InRun(t, func(thread core.Thread) {
		_, h := wrapped(thread, 0, func(Call) core.Value { panic("boom") })
		if h == nil || h.Code() != core.CodeHostFailure || !strings.Contains(h.Message(), "boom") {
			t.Errorf("got %s", shown(0, h))
		}
	})
}

func TestAKeptHaltEndsTheCallAndItsLaterCallbacks(t *testing.T) {
	calls := 0
	closure := core.ForeignClosure([]string{"x"}, func(_ core.Thread, args []core.Value) (core.Value, *core.Halt) {
		calls++
		return args[0], nil
	})
	coretest.InRun(t, func(thread core.Thread) {
		var results []int
		got := shown(wrapped(thread, Callbacks, func(c Call) core.Value {
			for _, x := range []float64{1, 2.5, 3} {
				n, h := Answer(c.Context(), c, "f", closure, AsInt[int], Float(x))
				c.Keep(h)
				results = append(results, n)
			}
			return core.Bool(true)
		}))
		check(t, got, "halt: f: its result: expected a whole number, got 2.5")
		check(t, fmt.Sprint(results, calls), "[1 0 0] 2")
	})
}

func TestAHostNeedNotDrainItsChannel(t *testing.T) {
	coretest.InRun(t, func(thread core.Thread) {
		var channel <-chan int
		check(t, shown(wrapped(thread, Callbacks, func(c Call) core.Value {
			channel, _ = ToChannel(c, value(`[7, 8, 9]`), AsInt[int])
			return core.ExactInt(<-channel)
		})), "7")
		if _, open := <-channel; open {
			t.Error("the channel outlived the call")
		}
	})
}

func TestASequenceEndsAtAnItemThatDoesNotConvert(t *testing.T) {
	const problem = "expected a whole number, got 2.5"
	coretest.InRun(t, func(thread core.Thread) {
		check(t, shown(wrapped(thread, Callbacks, func(c Call) core.Value {
			seq, _ := ToSeq(c, value(`[1, 2.5, 3]`), AsInt[int])
			check(t, fmt.Sprint(slices.Collect(seq)), "[1]")
			return core.Bool(true)
		})), "halt: "+problem)
		// A host that is given the error decides what becomes of it.
		got := shown(wrapped(thread, Callbacks, func(c Call) core.Value {
			seq, _ := ToFallibleSeq(c, value(`[1, 2.5, 3]`), AsInt[int])
			var last error
			for _, err := range seq {
				last = err
			}
			return core.String(fmt.Sprint(last))
		}))
		if strings.HasPrefix(got, "halt") || !strings.Contains(got, problem) {
			t.Error(got)
		}
	})
}

// chunks reads up to limit chunks of a host's stream, as a Go program does through a script.
func chunks(source Source[float64], limit int) (got []float64, hostContext context.Context, last error) {
	body := func(c Call) (core.Value, *core.Halt) {
		return wrapped(c.Thread(), Streams, func(c Call) core.Value {
			hostContext = c.Context()
			return c.Stream(source.Producer(c, "chunk", Float[float64]))
		})
	}
	for x, err := range InvokeStream(context.Background(), NewScript(nil, nil, nil), body, AsFloat[float64]) {
		if err != nil {
			return got, hostContext, err
		}
		got = append(got, x)
		if len(got) == limit {
			break
		}
	}
	return got, hostContext, nil
}

func TestAStreamEndsItsHostsContextHoweverItEnds(t *testing.T) {
	neverClosed := make(chan float64, 1)
	neverClosed <- 1
	for name, test := range map[string]struct {
		source        Source[float64]
		limit         int
		want, problem string
	}{
		"at its end":   {OfSeq(slices.Values([]float64{1, 2})), 9, "[1 2]", "<nil>"},
		"nil channel":  {OfChannel[float64](nil), 9, "[]", "<nil>"},
		"nil sequence": {OfSeq[float64](nil), 9, "[]", "<nil>"},
		"left early":   {OfChannel(neverClosed), 1, "[1]", "<nil>"},
		"a bad chunk":  {OfSeq(slices.Values([]float64{1, math.NaN(), 3})), 9, "[1]", "chunk: "},
		"an error":     {OfFallibleSeq(func(yield func(float64, error) bool) { _ = yield(1, nil) && yield(0, fs.ErrNotExist) }), 9, "[1]", "#NOT_FOUND"},
		"a panic":      {OfSeq(func(func(float64) bool) { panic("boom") }), 9, "[]", "boom"},
	} {
		got, ctx, err := chunks(test.source, test.limit)
		if fmt.Sprint(got) != test.want || !strings.Contains(fmt.Sprint(err), test.problem) || ctx.Err() == nil {
			t.Errorf("%s: got %v, %v, and the context's error is %v", name, got, err, ctx.Err())
		}
	}
}

func TestRunConvertsItsInputAndRefusesMisuse(t *testing.T) {
	s := NewScript(nil, nil, nil)
	run := func(ctx context.Context, input any) string {
		v, err := Run(ctx, s, func(_ core.Thread, _ *struct{}, input core.Value) (core.Value, *core.Halt) { return input, nil }, input)
		if failure, ok := errors.AsType[*rill.Error](err); ok {
			return failure.Message
		}
		return v.String()
	}
	var none context.Context
	check(t, run(t.Context(), []int{1}), "list[1]")
	check(t, run(t.Context(), make(chan int)), "input: a Go chan int has no counterpart in rill")
	check(t, run(none, 1), "the context is nil")
	_ = s.Close()
	check(t, run(t.Context(), 1), "the script is closed")
}

func TestALimitsMessageNamesTheGoOption(t *testing.T) {
	_, err := Invoke(t.Context(), NewScript(nil, nil, []rill.Option{rill.WithMaxSize(64)}), func(c Call) (core.Value, *core.Halt) {
		return Checked(c.List(100, nil), "")
	})
	if text := fmt.Sprint(err); !strings.Contains(text, "rill.WithMaxSize") || strings.Contains(text, "RILL_MAX_SIZE") {
		t.Error(text)
	}
}
