package bind

import (
	"time"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// This file has what only the output of earlier versions of rillc calls.

// ToBool takes a bool.
func ToBool[T ~bool](v rt.Value) (T, *rt.Halt) { return AsBool[T](Call{}, v) }

// ToString takes a string.
func ToString[T ~string](v rt.Value) (T, *rt.Halt) { return AsString[T](Call{}, v) }

// ToTime takes a datetime, and gives it in UTC.
func ToTime(v rt.Value) (time.Time, *rt.Halt) { return AsTime(Call{}, v) }

// ToDuration takes a duration of a fixed length.
func ToDuration(v rt.Value) (time.Duration, *rt.Halt) { return AsDuration(Call{}, v) }

// ToVector takes a vector, and gives a copy.
func ToVector[T ~[]float32](v rt.Value) (T, *rt.Halt) { return AsVector[T](Call{}, v) }

// Valid takes the result of a callback that Go wants only the error of.
func Valid(v rt.Value) (rt.Value, *rt.Halt) { return AsOutcome(Call{}, v) }

// ToAny takes any value that holds no invalid one but nil.
func ToAny(v rt.Value) (any, *rt.Halt) {
	if h := rt.CheckPlain(v); h != nil {
		return nil, h
	}
	return rill.Value(v).Interface(), nil
}

// OrNil gives nil for what a lookup did not find.
func OrNil(v rt.Value) rt.Value {
	if v.Is(rt.KindUnset) {
		return rt.Nil()
	}
	return v
}

// Closure takes a closure.
func Closure(v rt.Value) (rt.Value, *rt.Halt) { return v, expect(v, rt.KindClosure) }

// Record takes the dict that a struct is made from.
func Record(v rt.Value) (rt.Value, *rt.Halt) { return v, expect(v, rt.KindDict) }
