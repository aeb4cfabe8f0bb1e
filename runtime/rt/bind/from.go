package bind

import (
	"encoding"
	"errors"
	"reflect"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/rill"
)

// The functions of this file convert from Go to rill. They return a single value, so that generated code can
// nest them in one expression that mirrors the Go type. A conversion that fails, as that of NaN does, returns a
// special invalid value in place of a halt. Dict, List and Map pass such a value outward, and each adds its key
// or index to the message. Checked, around the whole expression, turns it back into a halt, so no script ever
// sees one.

// unconverted marks the invalid value of a failed conversion, as its cause, and holds the halt.
type unconverted struct{ halt *core.Halt }

func (u unconverted) Error() string { return u.halt.Message() }

func failed(h *core.Halt) core.Value {
	return core.Failure(h.Code(), "", "", core.Value{}, unconverted{h}).Value()
}

func orFailed(v core.Value, h *core.Halt) core.Value {
	if h != nil {
		return failed(h)
	}
	return v
}

// failureOf returns the halt if v is the result of a failed conversion, and nil for any other value.
func failureOf(v core.Value) *core.Halt {
	if !v.Is(core.KindInvalid) {
		return nil
	}
	u, _ := v.Status().Cause().(unconverted)
	return u.halt
}

// Checked ends a conversion from Go. It returns the value, or else the halt of the part that failed, with place
// at the start of its message.
func Checked(v core.Value, place string) (core.Value, *core.Halt) {
	if h := failureOf(v); h != nil {
		return core.Value{}, Place(h, place)
	}
	return v, nil
}

// Finite halts if a host's result is NaN or infinite. It is for a number that compiled code keeps as a float64.
func Finite(x float64, place string) (float64, *core.Halt) {
	if core.Finite(x) {
		return x, nil
	}
	return 0, notFinite(x, place)
}

func notFinite(x float64, place string) *core.Halt {
	_, h := core.ForeignFloat(x)
	return Place(h, place)
}

// Float converts a float to a number. It fails for NaN and the infinities.
func Float[T ~float32 | ~float64](x T) core.Value {
	if core.Finite(float64(x)) {
		return core.Number(float64(x))
	}
	return orFailed(core.ForeignFloat(x))
}

// Time converts a time to a datetime. It fails outside the range of datetimes.
func Time(x time.Time) core.Value { return orFailed(core.ForeignTime(x)) }

// Duration converts a duration. It fails for a negative one.
func Duration(x time.Duration) core.Value { return orFailed(core.ForeignDuration(x)) }

// Vector converts a copy of x to a vector. It fails if x holds NaN or an infinity.
func Vector(x []float32) core.Value { return orFailed(core.ForeignVector(x)) }

// Text converts a value to the string that its MarshalText returns.
func Text(x encoding.TextMarshaler) core.Value { return orFailed(core.ForeignText(x)) }

// JSON parses a json.RawMessage into a value.
func JSON[T ~[]byte](x T) core.Value { return orFailed(json.ForeignJSON(x)) }

// Any converts a Go value by its dynamic type, as rill.ValueOf does. A func or a channel, which ValueOf refuses,
// becomes a handle.
func Any(x any) core.Value {
	v, h := fromAny(x)
	if kind := reflect.ValueOf(x).Kind(); h != nil && (kind == reflect.Func || kind == reflect.Chan) {
		return core.NewHandle(x)
	}
	return orFailed(v, h)
}

// If returns value() if present is true, and otherwise rill's nil. It guards the conversion of what a pointer
// points at.
func If(present bool, value func() core.Value) core.Value {
	if !present {
		return core.Nil()
	}
	return value()
}

// IfReachable guards the conversion of a field that is promoted through an embedded pointer. If that pointer is
// nil, it returns rt.Unset, and Compact then drops the key.
func IfReachable(reachable bool, value func() core.Value) core.Value {
	if !reachable {
		return core.Unset()
	}
	return value()
}

// List converts a slice or an array of the given length to a list. It calls item to convert each element.
func (c Call) List(length int, item func(i int) core.Value) core.Value {
	items, h := c.Room(length)
	if h != nil {
		return failed(h)
	}
	uniform := true
	for i := range items {
		v := item(i)
		if h := failureOf(v); h != nil {
			return failed(within(h, "element %d", i))
		}
		items[i] = core.FromElement(v, i)
		uniform = uniform && v.Kind() == items[0].Kind()
	}
	if uniform && length > 0 && !items[0].Is(core.KindInvalid) {
		return core.UniformList(items...)
	}
	return core.List(items)
}

// Dict makes a dict from a block as rt.Dict does, and passes on the failure of any value that could not be
// converted. A value that is nil is marked with its key, for the message of a later halt.
func Dict(block ...core.Value) core.Value {
	dict := core.Dict(block...)
	for i, v := range block[1:] {
		if v.Is(core.KindInvalid) {
			keys, _ := dict.Entries()
			if h := failureOf(v); h != nil {
				return failed(within(h, "key %q", keys[i].Text()))
			}
			block[1+i] = core.FromField(v, keys[i].Text())
		}
	}
	return dict
}

// Map converts a map to a dict. If several values fail, it reports the one with the lowest key, so that every
// run has the same message.
func Map[K ~string, T any](x map[K]T, convert func(T) core.Value) core.Value {
	entries := dictBuilder{make([]core.Value, 0, len(x)), make([]core.Value, 0, len(x))}
	var failure *core.Halt
	var failedAt K
	for key, item := range x {
		v := convert(item)
		if h := failureOf(v); h != nil && (failure == nil || key < failedAt) {
			failure, failedAt = h, key
		}
		entries.Add(string(key), core.FromField(v, string(key)))
	}
	if failure != nil {
		return failed(within(failure, "key %q", failedAt))
	}
	return entries.Dict()
}

// Keys maps each key of x to itself. Generated code passes the result to Map, and fetches each item with At,
// when it cannot name the type of the items.
func Keys[K ~string, T any](x map[K]T) map[K]string {
	keys := make(map[K]string, len(x))
	for key := range x {
		keys[key] = string(key)
	}
	return keys
}

// At returns x[key], for generated code that cannot name the type of the key.
func At[K ~string, T any](x map[K]T, key string) T { return x[K(key)] }

// Copied records a copy of a struct as the origin of the dict that was made from it. Private says that the
// struct has fields which the dict does not show. See Open.
func Copied[T any](x *T, private bool, dict core.Value) core.Value { return Shared(*x, private, dict) }

// Shared records x, usually a pointer to a struct, as the origin of the dict that was made from it. A failed
// conversion is passed through.
func Shared(x any, private bool, dict core.Value) core.Value {
	if !dict.Is(core.KindDict) {
		return dict
	}
	return core.WithOrigin(dict, x, private)
}

// Nested converts one level of a recursive type. Once a value has proved too deep, the rest of it
// is skipped: a cycle with two ways round would otherwise take for ever.
func (c Call) Nested(convert func(Call) core.Value) core.Value {
	if c.tooDeep == nil {
		c.tooDeep = new(*core.Halt)
	}
	if *c.tooDeep == nil {
		c, *c.tooDeep = c.Descend()
	}
	if *c.tooDeep != nil {
		return failed(*c.tooDeep)
	}
	return convert(c)
}

// Room allocates the elements of a list, or halts if they would exceed the run's limit on size.
func (c Call) Room(length int) ([]core.Value, *core.Halt) {
	if h := c.checkLength(length); h != nil {
		return nil, h
	}
	return make([]core.Value, length), nil
}

// fromAny converts a Go value by its dynamic type, and turns the error of rill.ValueOf into a halt.
func fromAny(x any) (core.Value, *core.Halt) {
	v, err := rill.ValueOf(x)
	if failure := (*rill.Error)(nil); errors.As(err, &failure) {
		return core.Value{}, core.Fail(failure.Code, "%s", failure.Message)
	}
	return core.Value(v), nil
}

// dictBuilder collects the entries of a map.
type dictBuilder struct{ keys, values []core.Value }

// Add collects one entry.
func (b *dictBuilder) Add(key string, value core.Value) {
	b.keys, b.values = append(b.keys, core.ForeignString(key)), append(b.values, value)
}

// Dict returns the dict of the entries that were added.
func (b *dictBuilder) Dict() core.Value { return core.DictOf(b.keys, b.values) }

// UnlessNil returns rt.Unset in place of nil, so that Compact drops the key of an optional field.
func UnlessNil(v core.Value) core.Value {
	if core.IsNil(v) {
		return core.Unset()
	}
	return v
}

// Compact returns a dict without the keys whose value is rt.Unset. A failed conversion is passed through.
func Compact(dict core.Value) core.Value {
	if !dict.Is(core.KindDict) {
		return dict
	}
	var kept dictBuilder
	keys, values := dict.Entries()
	for i, value := range values {
		if !value.Is(core.KindUnset) {
			kept.Add(keys[i].Text(), value)
		}
	}
	return kept.Dict()
}
