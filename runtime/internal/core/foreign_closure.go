package core

import (
	"slices"
)

// ForeignClosure boxes a Go function as a closure. It gets one valid argument for each parameter.
func ForeignClosure(params []string, call func(t Thread, args []Value) (Value, *Halt)) Value {
	code := &Code{Params: params, Required: len(params)}
	code.Entry = func(t Thread, _ *Closure, a, b, c Value) (Value, *Halt) {
		args := []Value{a, b, c}
		if len(params) > len(args) {
			args = append(args[:2], c.Items()...)
		}
		args = args[:len(params)]
		if at := slices.IndexFunc(args, func(v Value) bool { return v.Is(KindInvalid) && !IsNil(v) }); at >= 0 {
			return Value{}, Access(args[at])
		}
		return call(t, args)
	}
	return NewClosure(code, code, Unset(), Unset())
}
