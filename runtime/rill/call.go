package rill

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Stream is a host function's result that yields chunks and then returns a resolution, which a script reads with
// `$s()`. It is called when the script first asks for a chunk. It must return once yield returns false or the
// context ends, and must call yield from one goroutine at a time.
type Stream func(ctx context.Context, yield func(chunk Value) bool) (resolution Value, err error)

// within runs script code in the run that ctx belongs to.
func within(ctx context.Context, body func(core.Thread) (core.Value, *core.Halt)) (Value, error) {
	caller := core.CallerOf(ctx)
	if caller == nil {
		return Value{}, Errorf(core.CodeDisposed, "a closure or a stream needs its run: pass the context of the host function that was given it")
	}
	result, h := caller.DoContext(ctx, body)
	if h != nil {
		return Value{}, errorOf(h)
	}
	return Value(result), nil
}

// Call calls a closure. It may be used from any goroutine until the closure's run ends. The context must be that
// of the host function which was given the closure, or be derived from it. If the closure halts, the error is an
// [*Error]. If it returns an invalid value, that is the result and the error is nil.
func (v Value) Call(ctx context.Context, args ...Value) (Value, error) {
	return within(ctx, func(t core.Thread) (core.Value, *core.Halt) { return core.Call(t, core.Value(v), unwrapAll(args)...) })
}

// CallNamed calls a closure with arguments by name, under the rules of [Value.Call]. A parameter that is left
// out has its default.
func (v Value) CallNamed(ctx context.Context, args map[string]Value) (Value, error) {
	params := v.Type().Fields
	if !v.is(core.KindClosure) {
		return v.Call(ctx)
	}
	for _, name := range slices.Sorted(maps.Keys(args)) {
		if !slices.ContainsFunc(params, func(p Field) bool { return p.Name == name }) {
			return Value{}, Errorf(core.CodeExtraArgument, "the closure has no parameter '%s'", name)
		}
	}
	ordered := make([]Value, len(params))
	for i, param := range params {
		var given bool
		ordered[i], given = args[param.Name]
		if given {
			continue
		}
		if param.Default == nil {
			return Value{}, Errorf(core.CodeMissingArgument, "missing argument for parameter '%s'", param.Name)
		}
		ordered[i] = *param.Default
	}
	return v.Call(ctx, ordered...)
}

// Chunks iterates over a stream or an iterator, and uses it up. The context must be as for [Value.Call]. A halt
// is the error of the last item.
func (v Value) Chunks(ctx context.Context) iter.Seq2[Value, error] {
	return func(yield func(Value, error) bool) {
		var loop core.ForeignLoop
		more := true
		_, err := within(ctx, func(t core.Thread) (core.Value, *core.Halt) {
			return core.Value{}, loop.Over(t, core.Value(v), func(chunk core.Value) bool {
				more = yield(Value(chunk), nil)
				return more
			})
		})
		loop.Finish()
		if err != nil && more {
			yield(Value{}, err)
		}
	}
}
