package bind

import (
	"context"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// Answer calls a closure for the host, with arguments that were just converted, and converts its result.
func Answer[T any](ctx context.Context, c Call, place string, closure rt.Value, convert Converter[T], args ...rt.Value) (x T, _ *rt.Halt) {
	for i, arg := range args {
		if h := failureOf(arg); h != nil {
			return x, Place(Within(h, "argument %d", i+1), place)
		}
	}
	v, h := c.Back(ctx, closure, args)
	if h != nil {
		return x, h
	}
	converted, h := convert(c, v)
	if h != nil {
		return x, Place(Within(h, "its result"), place)
	}
	return converted, nil
}

// Spread gives the arguments of a variadic callback, of which the last is the list of the rest.
func Spread(args ...rt.Value) []rt.Value {
	last := len(args) - 1
	if !args[last].Is(rt.KindList) {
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
func Func(params []string, needs Needs, call func(c Call, args []rt.Value) (rt.Value, *rt.Halt)) rt.Value {
	return rt.ForeignClosure(params, func(t rt.Thread, args []rt.Value) (_ rt.Value, h *rt.Halt) {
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
func NotFunc(x any, wanted string) rt.Value {
	if v, ok := x.(rill.Value); ok {
		return rt.Value(v)
	}
	return failed(rt.Fail(rt.CodeArgumentType, "expected a %s, got %T", wanted, x))
}
