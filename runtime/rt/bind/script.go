package bind

import (
	"context"
	"fmt"
	"iter"
	"os"
	"strings"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Script is what all runs of a generated script have in common.
type Script struct {
	options core.Options
	closed  atomic.Bool
	// cannotAsk is set if the options want approval, and the wrappers of the hosts would not ask for it.
	cannotAsk bool
}

// NewScript is [NewAskingScript] for a script that has no host, or whose wrappers were generated before release 0.3.
// Those do not ask for approval, so with [rill.WithApproval] every run of such a script fails.
func NewScript(atoms []string, hosts []any, options []rill.Option) *Script {
	s := NewAskingScript(atoms, hosts, options)
	s.cannotAsk = len(hosts) > 0 && core.RequiresApproval(&s.options)
	return s
}

// NewAskingScript makes a Script from the atoms that it declares, the instances of its hosts, and the user's options.
// Each wrapper of a host function must call [Approve] if [NeedsApproval] says so.
func NewAskingScript(atoms []string, hosts []any, options []rill.Option) *Script {
	s := &Script{options: core.Options{
		Atoms: atoms, Hosts: hosts,
		Log:    func(line string) { fmt.Fprintln(os.Stderr, line) },
		Report: func(h *core.Halt) { fmt.Fprintln(os.Stderr, Error(h)) },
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

// Invoke runs body as one run of the script, and returns its halt as a *rill.Error. It fails if the script is
// closed.
func Invoke[T any](ctx context.Context, s *Script, body func(Call) (T, *core.Halt)) (result T, err error) {
	if s.closed.Load() {
		return result, ended(core.Fail(core.CodeDisposed, "the script is closed"))
	}
	if s.cannotAsk {
		return result, ended(core.Fail(core.CodeArgumentType, "rill.WithApproval needs code from rillc 0.3 or later; run go generate again"))
	}
	if ctx == nil {
		return result, ended(core.Fail(core.CodeArgumentType, "the context is nil"))
	}
	result, h := core.Run(ctx, &s.options, func(t core.Thread) (T, *core.Halt) { return body(Call{thread: t, host: "runtime"}) })
	if h != nil {
		return result, ended(h)
	}
	return result, nil
}

// ended converts the halt that ended a run to the error for its Go caller. Messages about limits name the Go
// option in place of the environment variable. The error does not keep the halt, so if a host returns it to
// another script, it is an ordinary error there.
func ended(h *core.Halt) error {
	e := Error(h).(*rill.Error)
	if e.Code == core.CodeLimit || e.Code == core.CodeTooLarge {
		e.Message = strings.NewReplacer("RILL_MAX_ITERATIONS", "rill.WithMaxIterations",
			"RILL_MAX_DEPTH", "rill.WithMaxDepth", "RILL_MAX_SIZE", "rill.WithMaxSize").Replace(e.Message)
	}
	return &rill.Error{Code: e.Code, Message: e.Message, Provider: e.Provider, Payload: e.Payload, Trace: e.Trace, Stack: e.Stack, Err: e.Err}
}

// InvokeStream returns an iterator over the stream that body returns. Each loop over the iterator is a new run,
// and a halt is its last item.
func InvokeStream[T any](ctx context.Context, s *Script, body func(Call) (core.Value, *core.Halt), convert Converter[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var loop core.ForeignLoop
		more := true
		zero, err := Invoke(ctx, s, func(c Call) (zero T, _ *core.Halt) {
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

// Settle makes a result safe to use after its run has ended. A stream or an iterator becomes the list of its
// items, and an invalid value becomes a halt.
func (c Call) Settle(v core.Value) (core.Value, *core.Halt) { return core.Settled(c.thread, v) }

// TopLevel is the compiled top level of a script. Env is the struct that holds its variables.
type TopLevel[Env any] func(t core.Thread, env *Env, input core.Value) (core.Value, *core.Halt)

func (run TopLevel[Env]) with(c Call, env *Env, input any) (core.Value, *core.Halt) {
	if input == nil {
		return run(c.thread, env, core.Unset())
	}
	v, h := fromAny(input)
	if h != nil {
		return v, within(h, "input")
	}
	return run(c.thread, env, v)
}

// Run runs a script's top level and returns its result. A nil input leaves $ unbound.
func Run[Env any](ctx context.Context, s *Script, run TopLevel[Env], input any) (rill.Value, error) {
	return Invoke(ctx, s, func(c Call) (rill.Value, *core.Halt) {
		v, h := run.with(c, new(Env), input)
		if h == nil {
			v, h = c.Settle(v)
		}
		return rill.Value(v), h
	})
}

// Load runs a script's top level and returns its variables, so that later runs can call the closures in them.
func Load[Env any](ctx context.Context, s *Script, run TopLevel[Env], input any) (*Env, error) {
	return Invoke(ctx, s, func(c Call) (*Env, *core.Halt) {
		c.thread.BeginLoad()
		env := new(Env)
		_, h := run.with(c, env, input)
		return env, h
	})
}
