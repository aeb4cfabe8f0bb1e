package rt

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Closures, calls, dispatch, and what the wrappers of hosts need.

type (
	Code    = core.Code
	Closure = core.Closure
)

const FormOfMember = core.FormOfMember

func Admit(callee Value, position int, invalid Value) *Halt {
	return core.Admit(callee, position, invalid)
}

func CallSpread(t Thread, callee Value, args ...Value) (Value, *Halt) {
	return core.CallSpread(t, callee, args...)
}

func SpreadArguments(names Value, required int, variadic bool, args ...Value) (Value, *Halt) {
	return core.SpreadArguments(names, required, variadic, args...)
}

func Arguments(a, b, rest Value) Value { return core.Arguments(a, b, rest) }

func Rest(tuple Value, from int) Value { return core.Rest(tuple, from) }

func NewClosure[Env any](code *Code, env *Env, signature, annotations Value) Value {
	return core.NewClosure[Env](code, env, signature, annotations)
}

func EnvOf[Env any](c *Closure) *Env { return core.EnvOf[Env](c) }

func Self(closure, otherwise Value) Value { return core.Self(closure, otherwise) }

func Call(t Thread, callee Value, args ...Value) (Value, *Halt) { return core.Call(t, callee, args...) }

func Call1(t Thread, callee, a Value) (Value, *Halt) { return core.Call1(t, callee, a) }

func Call2(t Thread, callee, a, b Value) (Value, *Halt) { return core.Call2(t, callee, a, b) }

func CallBare(t Thread, callee, pipe Value) (Value, *Halt) { return core.CallBare(t, callee, pipe) }

func CallPiped(t Thread, callee Value, all ...Value) (Value, *Halt) {
	return core.CallPiped(t, callee, all...)
}

func CallFold(t Thread, callee, item, accumulator Value) (Value, *Halt) {
	return core.CallFold(t, callee, item, accumulator)
}

func MayCallHost(callee Value) bool { return core.MayCallHost(callee) }

func IsRemote(callee Value) bool { return core.IsRemote(callee) }

func HasCode(closure Value, code *Code) bool { return core.HasCode(closure, code) }

func Dispatch(t Thread, target, key Value, optional bool) (Value, *Halt) {
	return core.Dispatch(t, target, key, optional)
}

func NoMatch(key Value) *Halt { return core.NoMatch(key) }

func NoArgument(param string) *Halt { return core.NoArgument(param) }

func DispatchKey(path Value) (Value, *Halt) { return core.DispatchKey(path) }

func Dispatched(t Thread, entry, piped Value, optional bool) (Value, *Halt) {
	return core.Dispatched(t, entry, piped, optional)
}

func DispatchList(t Thread, list, index Value, optional bool) (Value, *Halt) {
	return core.DispatchList(t, list, index, optional)
}

func ExactInt[T core.Integer](n T) Value { return core.ExactInt[T](n) }

func ForeignString(s string) Value { return core.ForeignString(s) }

func NewHandle(x any) Value { return core.NewHandle(x) }

func CallHost(t Thread, name string, kinds, form uint32, call func(Thread, []Value) (Value, *Halt), args ...Value) (Value, *Halt) {
	return core.CallHost(t, name, kinds, form, call, args...)
}

func Resolve(resources, id Value) (Value, *Halt) { return core.Resolve(resources, id) }
