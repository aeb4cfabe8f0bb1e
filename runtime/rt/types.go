package rt

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Types as values: making them, and checking and converting by them.

func Convert(t Thread, v, typ Value) (Value, *Halt) { return core.Convert(t, v, typ) }

func Reflect(t Thread, v Value, key string) (Value, *Halt) { return core.Reflect(t, v, key) }

func TypeName(t Thread, v Value) (Value, *Halt) { return core.TypeName(t, v) }

func NamedType(name string) Value { return core.NamedType(name) }

func AsType(v Value) (Value, *Halt) { return core.AsType(v) }

func TypeArg(name string, typ, fallback, annotations Value) (Value, *Halt) {
	return core.TypeArg(name, typ, fallback, annotations)
}

func TypeField(name string, rest ...Value) Value { return core.TypeField(name, rest...) }

func TypeWith(name string, args ...Value) Value { return core.TypeWith(name, args...) }

func ParamType(name string, args ...Value) (Value, *Halt) { return core.ParamType(name, args...) }

func StreamType(chunk, resolves Value) Value { return core.StreamType(chunk, resolves) }

func UnionType(members ...Value) Value { return core.UnionType(members...) }

func ClosureType(returns Value, params ...Value) Value { return core.ClosureType(returns, params...) }

func FitArgument(t Thread, v, typ Value, name string) (Value, *Halt) {
	return core.FitArgument(t, v, typ, name)
}

func FitShared(t Thread, v, typ Value, name string) (Value, *Halt) {
	return core.FitShared(t, v, typ, name)
}

func Misfit(v, typ Value, name string) *Halt { return core.Misfit(v, typ, name) }

func FitCapture(t Thread, v, typ Value, name string) *Halt { return core.FitCapture(t, v, typ, name) }

func Relock(t Thread, lock, old, v Value, name string) (Value, *Halt) {
	return core.Relock(t, lock, old, v, name)
}

func Matches(t Thread, v, typ Value) (bool, *Halt) { return core.Matches(t, v, typ) }

func MatchesShared(t Thread, v, typ Value) (bool, *Halt) { return core.MatchesShared(t, v, typ) }

func Mismatch(v, typ Value) *Halt { return core.Mismatch(v, typ) }
