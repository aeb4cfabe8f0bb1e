package bind

import (
	"context"
	"encoding"
	"iter"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// The names in this file are called only by code that earlier releases of rillc generated.

// ToBool takes a bool.
//
// Deprecated: generated code no longer uses it.
func ToBool[T ~bool](v core.Value) (T, *core.Halt) { return AsBool[T](Call{}, v) }

// ToString takes a string.
//
// Deprecated: generated code no longer uses it.
func ToString[T ~string](v core.Value) (T, *core.Halt) { return AsString[T](Call{}, v) }

// ToTime takes a datetime, and gives it in UTC.
//
// Deprecated: generated code no longer uses it.
func ToTime(v core.Value) (time.Time, *core.Halt) { return AsTime(Call{}, v) }

// ToDuration takes a duration of a fixed length.
//
// Deprecated: generated code no longer uses it.
func ToDuration(v core.Value) (time.Duration, *core.Halt) { return AsDuration(Call{}, v) }

// ToVector takes a vector, and gives a copy.
//
// Deprecated: generated code no longer uses it.
func ToVector[T ~[]float32](v core.Value) (T, *core.Halt) { return AsVector[T](Call{}, v) }

// Valid takes the result of a callback that Go wants only the error of.
//
// Deprecated: generated code no longer uses it.
func Valid(v core.Value) (core.Value, *core.Halt) { return AsOutcome(Call{}, v) }

// ToAny takes any value that holds no invalid one but nil.
//
// Deprecated: generated code no longer uses it.
func ToAny(v core.Value) (any, *core.Halt) {
	if h := core.CheckPlain(v); h != nil {
		return nil, h
	}
	return rill.Value(v).Interface(), nil
}

// OrNil gives nil for what a lookup did not find.
//
// Deprecated: generated code no longer uses it.
func OrNil(v core.Value) core.Value {
	if v.Is(core.KindUnset) {
		return core.Nil()
	}
	return v
}

// Closure takes a closure.
//
// Deprecated: generated code no longer uses it.
func Closure(v core.Value) (core.Value, *core.Halt) { return v, expect(v, core.KindClosure) }

// Record takes the dict that a struct is made from.
//
// Deprecated: generated code no longer uses it.
func Record(v core.Value) (core.Value, *core.Halt) { return v, expect(v, core.KindDict) }

// ToFloat takes a number.
//
// Deprecated: generated code no longer uses it.
func ToFloat[T ~float32 | ~float64](v core.Value) (T, *core.Halt) { return toFloat[T](v) }

// ToInt takes a whole number.
//
// Deprecated: generated code no longer uses it.
func ToInt[T core.Integer](v core.Value) (T, *core.Halt) { return toInt[T](v) }

// Present tells whether a value is neither absent nor nil.
//
// Deprecated: generated code no longer uses it.
func Present(v core.Value) bool { return present(v) }

// Items takes the items of a list or a tuple.
//
// Deprecated: generated code no longer uses it.
func Items(v core.Value) ([]core.Value, *core.Halt) { return itemsOf(v) }

// Exactly takes a list of that length.
//
// Deprecated: generated code no longer uses it.
func Exactly(v core.Value, length int) ([]core.Value, *core.Halt) { return exactly(v, length) }

// Entries takes the entries of a dict.
//
// Deprecated: generated code no longer uses it.
func Entries(v core.Value) (iter.Seq2[string, core.Value], *core.Halt) { return entriesOf(v) }

// FromAny converts a Go value of any type.
//
// Deprecated: generated code no longer uses it.
func FromAny(x any) (core.Value, *core.Halt) { return fromAny(x) }

// Within puts the place of a failed conversion before its message.
//
// Deprecated: generated code no longer uses it.
func Within(h *core.Halt, format string, args ...any) *core.Halt { return within(h, format, args...) }

// Receive gives what a channel delivers, until the context ends.
//
// Deprecated: generated code no longer uses it.
func Receive[T any](ctx context.Context, channel <-chan T) iter.Seq[T] { return receive(ctx, channel) }

// Printed gives the text of a value that has no UnmarshalText. Only that very string can become the value again.
//
// Deprecated: generated code no longer uses it.
func Printed[T any, P interface {
	*T
	encoding.TextMarshaler
}](x P) core.Value {
	return printedText(x)
}

// GeneratedCodeNeedsRuntimeFormat1 is what release 0.1 mentions.
//
// Deprecated: generated code no longer uses it.
const GeneratedCodeNeedsRuntimeFormat1 = true

// GeneratedCodeNeedsRuntimeFormat2 is what release 0.2 mentions.
//
// Deprecated: generated code no longer uses it.
const GeneratedCodeNeedsRuntimeFormat2 = true

// DictBuilder collects the entries of a map.
//
// Deprecated: generated code no longer uses it.
type DictBuilder = dictBuilder
