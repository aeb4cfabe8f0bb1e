package bind

import (
	"context"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Answer calls a closure for the host, with arguments that were just converted, and converts its result.
func Answer[T any](ctx context.Context, c Call, place string, closure core.Value, convert Converter[T], args ...core.Value) (x T, _ *core.Halt) {
	for i, arg := range args {
		if h := failureOf(arg); h != nil {
			return x, Place(within(h, "argument %d", i+1), place)
		}
	}
	v, h := c.Back(ctx, closure, args)
	if h != nil {
		return x, h
	}
	converted, h := convert(c, v)
	if h != nil {
		return x, Place(within(h, "its result"), place)
	}
	return converted, nil
}

// Spread gives the arguments of a variadic callback, of which the last is the list of the rest.
func Spread(args ...core.Value) []core.Value {
	last := len(args) - 1
	if !args[last].Is(core.KindList) {
		return args
	}
	return append(args[:last], args[last].Items()...)
}

// Found turns a pointer into a value and whether there is one.
func Found[T any](pointer *T) (x T, found bool) {
	if pointer == nil {
		return x, false
	}
	return *pointer, true
}

// Func is a closure that calls a func which was passed to the typed API, as a host function is called.
func Func(params []string, needs Needs, call func(c Call, args []core.Value) (core.Value, *core.Halt)) core.Value {
	return core.ForeignClosure(params, func(t core.Thread, args []core.Value) (_ core.Value, h *core.Halt) {
		var c Call
		if needs == 0 {
			c.Enter(t, "go")
		} else {
			c.EnterWith(t, "go", needs)
		}
		defer c.Leave(&h)
		return call(c, args)
	})
}

// NotFunc converts what is passed for a closure and is none of the funcs that it may be.
func NotFunc(x any, wanted string) core.Value {
	if v, ok := x.(rill.Value); ok {
		return core.Value(v)
	}
	return failed(core.Fail(core.CodeArgumentType, "expected a %s, got %T", wanted, x))
}
