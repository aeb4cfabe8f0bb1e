package bind

import (
	"encoding"
	"errors"
	"reflect"
	"time"
	"unsafe"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/rill"
)

// unconverted is the cause of the invalid value that stands for a Go value which could not be
// converted. Dict, List and Map pass it outward, so a conversion is one expression, and Checked
// ends it. No script sees one.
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

// failureOf gives the halt that v stands for, or nil.
func failureOf(v core.Value) *core.Halt {
	if !v.Is(core.KindInvalid) {
		return nil
	}
	u, _ := v.Status().Cause().(unconverted)
	return u.halt
}

// Checked ends a conversion from Go. The place starts the message of its halt.
func Checked(v core.Value, place string) (core.Value, *core.Halt) {
	if h := failureOf(v); h != nil {
		return core.Value{}, Place(h, place)
	}
	return v, nil
}

// Finite checks a number that stays unboxed.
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

// Float gives a number.
func Float[T ~float32 | ~float64](x T) core.Value {
	if core.Finite(float64(x)) {
		return core.Number(float64(x))
	}
	return orFailed(core.ForeignFloat(x))
}

// Time gives a datetime.
func Time(x time.Time) core.Value { return orFailed(core.ForeignTime(x)) }

// Duration gives a duration.
func Duration(x time.Duration) core.Value { return orFailed(core.ForeignDuration(x)) }

// Vector gives a vector.
func Vector(x []float32) core.Value { return orFailed(core.ForeignVector(x)) }

// Text gives a value's text form.
func Text(x encoding.TextMarshaler) core.Value { return orFailed(core.ForeignText(x)) }

// JSON gives the value of a json.RawMessage.
func JSON[T ~[]byte](x T) core.Value { return orFailed(json.ForeignJSON(x)) }

// Any converts by the dynamic type. Unlike a script's input, it may be a func or a channel.
func Any(x any) core.Value {
	v, h := fromAny(x)
	if kind := reflect.ValueOf(x).Kind(); h != nil && (kind == reflect.Func || kind == reflect.Chan) {
		return core.NewHandle(x)
	}
	return orFailed(v, h)
}

// If gives nil, or else the value, which is only then computed.
func If(present bool, value func() core.Value) core.Value {
	if !present {
		return core.Nil()
	}
	return value()
}

// IfReachable is If for the field of an embedded pointer. Without that it gives Unset, for Compact.
func IfReachable(reachable bool, value func() core.Value) core.Value {
	if !reachable {
		return core.Unset()
	}
	return value()
}

// List gives the list of a slice or an array.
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

// Dict is core.Dict for values that may be nil, or may have failed to convert.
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

// Map gives the dict of a map. Of several failures it gives the first by key, so that runs agree.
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

// Keys maps each key to itself. With At, it converts a map whose items' type cannot be written.
func Keys[K ~string, T any](x map[K]T) map[K]string {
	keys := make(map[K]string, len(x))
	for key := range x {
		keys[key] = string(key)
	}
	return keys
}

// At is x[key].
func At[K ~string, T any](x map[K]T, key string) T { return x[K(key)] }

// Copied has the dict of a struct remember a copy of the struct.
func Copied[T any](x *T, private bool, dict core.Value) core.Value { return Shared(*x, private, dict) }

// Shared has the dict of a struct remember the pointer to the struct.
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

// Room makes the elements of a list, within the limit on size.
func (c Call) Room(length int) ([]core.Value, *core.Halt) {
	if h := c.thread.CheckSize(length * int(unsafe.Sizeof(core.Value{}))); h != nil {
		return nil, h
	}
	return make([]core.Value, length), nil
}

// fromAny converts by the dynamic type.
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

// Dict ends the collecting.
func (b *dictBuilder) Dict() core.Value { return core.DictOf(b.keys, b.values) }

// UnlessNil gives Unset for nil.
func UnlessNil(v core.Value) core.Value {
	if core.IsNil(v) {
		return core.Unset()
	}
	return v
}

// Compact drops the keys of a dict that are Unset.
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
