package bind

import (
	"context"
	"fmt"
	"iter"
	"os"
	"strings"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// Script is what all runs of a generated script have in common.
type Script struct {
	options rt.Options
	closed  atomic.Bool
}

// NewScript takes the script's atoms, and the instances of its hosts.
func NewScript(atoms []string, hosts []any, options []rill.Option) *Script {
	s := &Script{options: rt.Options{
		Atoms: atoms, Hosts: hosts,
		Log:    func(line string) { fmt.Fprintln(os.Stderr, line) },
		Report: func(h *rt.Halt) { fmt.Fprintln(os.Stderr, Error(h)) },
	}}
	for _, option := range options {
		option(&s.options)
	}
	return s
}

// Close makes later calls fail.
func (s *Script) Close() error {
	s.closed.Store(true)
	return nil
}

// Invoke is one run.
func Invoke[T any](ctx context.Context, s *Script, body func(Call) (T, *rt.Halt)) (result T, err error) {
	if s.closed.Load() {
		return result, ended(rt.Fail(rt.CodeDisposed, "the script is closed"))
	}
	if ctx == nil {
		return result, ended(rt.Fail(rt.CodeArgumentType, "the context is nil"))
	}
	result, h := rt.Run(ctx, &s.options, func(t rt.Thread) (T, *rt.Halt) { return body(Call{thread: t, host: "runtime"}) })
	if h != nil {
		return result, ended(h)
	}
	return result, nil
}

// ended is the error of a run. It holds no halt, so to another script whose host returns it, it
// is an error like any other.
func ended(h *rt.Halt) error {
	e := Error(h).(*rill.Error)
	if e.Code == rt.CodeLimit || e.Code == rt.CodeTooLarge {
		e.Message = strings.NewReplacer("RILL_MAX_ITERATIONS", "rill.WithMaxIterations",
			"RILL_MAX_DEPTH", "rill.WithMaxDepth", "RILL_MAX_SIZE", "rill.WithMaxSize").Replace(e.Message)
	}
	return &rill.Error{Code: e.Code, Message: e.Message, Provider: e.Provider, Payload: e.Payload, Trace: e.Trace, Stack: e.Stack, Err: e.Err}
}

// InvokeStream is Invoke for a body that gives a stream. Each loop is a run.
func InvokeStream[T any](ctx context.Context, s *Script, body func(Call) (rt.Value, *rt.Halt), convert Converter[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var loop rt.ForeignLoop
		more := true
		zero, err := Invoke(ctx, s, func(c Call) (zero T, _ *rt.Halt) {
			stream, h := body(c)
			if h != nil {
				return zero, h
			}
			return zero, convert.each(c, &loop, stream, func(x T) bool {
				more = yield(x, nil)
				return more
			})
		})
		loop.Finish()
		if err != nil && more {
			yield(zero, err)
		}
	}
}

// Settle makes a result fit to outlive its run.
func (c Call) Settle(v rt.Value) (rt.Value, *rt.Halt) { return rt.Settled(c.thread, v) }

// TopLevel is a script's code.
type TopLevel[Env any] func(t rt.Thread, env *Env, input rt.Value) (rt.Value, *rt.Halt)

func (run TopLevel[Env]) with(c Call, env *Env, input any) (rt.Value, *rt.Halt) {
	if input == nil {
		return run(c.thread, env, rt.Unset())
	}
	v, h := FromAny(input)
	if h != nil {
		return v, Within(h, "input")
	}
	return run(c.thread, env, v)
}

// Run runs a script for its result.
func Run[Env any](ctx context.Context, s *Script, run TopLevel[Env], input any) (rill.Value, error) {
	return Invoke(ctx, s, func(c Call) (rill.Value, *rt.Halt) {
		v, h := run.with(c, new(Env), input)
		if h == nil {
			v, h = c.Settle(v)
		}
		return rill.Value(v), h
	})
}

// Load runs a script for its variables.
func Load[Env any](ctx context.Context, s *Script, run TopLevel[Env], input any) (*Env, error) {
	return Invoke(ctx, s, func(c Call) (*Env, *rt.Halt) {
		c.thread.BeginLoad()
		env := new(Env)
		_, h := run.with(c, env, input)
		return env, h
	})
}
