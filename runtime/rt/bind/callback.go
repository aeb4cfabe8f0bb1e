package bind

import (
	"context"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Answer is the body of a Go func that stands for a closure. It checks that the arguments were converted from Go
// without failure, calls the closure, and converts its result to a T. The message of a failed conversion starts
// with place.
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

// Spread flattens the arguments of a variadic callback. The last one is the list of the variadic arguments, and
// its items take its place. If that list failed to convert, it is left for Answer to report.
func Spread(args ...core.Value) []core.Value {
	last := len(args) - 1
	if !args[last].Is(core.KindList) {
		return args
	}
	return append(args[:last], args[last].Items()...)
}

// Found dereferences a pointer, for a callback that returns a value and an ok. Nil yields the zero value and
// false.
func Found[T any](pointer *T) (x T, found bool) {
	if pointer == nil {
		return x, false
	}
	return *pointer, true
}

// Func wraps a Go func that was passed to the typed API in a closure. A script's call of it is treated like the
// call of a host function, under the name "go".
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

// NotFunc handles an argument that should be a closure and is none of the expected func types. A rill.Value is
// passed through, and anything else is a failed conversion.
func NotFunc(x any, wanted string) core.Value {
	if v, ok := x.(rill.Value); ok {
		return core.Value(v)
	}
	return failed(core.Fail(core.CodeArgumentType, "expected a %s, got %T", wanted, x))
}
