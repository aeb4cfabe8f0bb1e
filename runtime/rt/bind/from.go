package bind

import (
	"encoding"
	"errors"
	"reflect"
	"time"
	"unsafe"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// unconverted is the cause of the invalid value that stands for a Go value which could not be
// converted. Dict, List and Map pass it outward, so a conversion is one expression, and Checked
// ends it. No script sees one.
type unconverted struct{ halt *rt.Halt }

func (u unconverted) Error() string { return u.halt.Message() }

func failed(h *rt.Halt) rt.Value {
	return rt.Failure(h.Code(), "", "", rt.Value{}, unconverted{h}).Value()
}

func orFailed(v rt.Value, h *rt.Halt) rt.Value {
	if h != nil {
		return failed(h)
	}
	return v
}

// failureOf gives the halt that v stands for, or nil.
func failureOf(v rt.Value) *rt.Halt {
	if !v.Is(rt.KindInvalid) {
		return nil
	}
	u, _ := v.Status().Cause().(unconverted)
	return u.halt
}

// Checked ends a conversion from Go. The place starts the message of its halt.
func Checked(v rt.Value, place string) (rt.Value, *rt.Halt) {
	if h := failureOf(v); h != nil {
		return rt.Value{}, Place(h, place)
	}
	return v, nil
}

// Finite checks a number that stays unboxed.
func Finite(x float64, place string) (float64, *rt.Halt) {
	if rt.Finite(x) {
		return x, nil
	}
	return 0, notFinite(x, place)
}

func notFinite(x float64, place string) *rt.Halt {
	_, h := rt.ForeignFloat(x)
	return Place(h, place)
}

// Float gives a number.
func Float[T ~float32 | ~float64](x T) rt.Value {
	if rt.Finite(float64(x)) {
		return rt.Number(float64(x))
	}
	return orFailed(rt.ForeignFloat(x))
}

// Time gives a datetime.
func Time(x time.Time) rt.Value { return orFailed(rt.ForeignTime(x)) }

// Duration gives a duration.
func Duration(x time.Duration) rt.Value { return orFailed(rt.ForeignDuration(x)) }

// Vector gives a vector.
func Vector(x []float32) rt.Value { return orFailed(rt.ForeignVector(x)) }

// Text gives a value's text form.
func Text(x encoding.TextMarshaler) rt.Value { return orFailed(rt.ForeignText(x)) }

// JSON gives the value of a json.RawMessage.
func JSON[T ~[]byte](x T) rt.Value { return orFailed(rt.ForeignJSON(x)) }

// Any converts by the dynamic type. Unlike a script's input, it may be a func or a channel.
func Any(x any) rt.Value {
	v, h := FromAny(x)
	if kind := reflect.ValueOf(x).Kind(); h != nil && (kind == reflect.Func || kind == reflect.Chan) {
		return rt.NewHandle(x)
	}
	return orFailed(v, h)
}

// If gives nil, or else the value, which is only then computed.
func If(present bool, value func() rt.Value) rt.Value {
	if !present {
		return rt.Nil()
	}
	return value()
}

// IfReachable is If for the field of an embedded pointer. Without that it gives Unset, for Compact.
func IfReachable(reachable bool, value func() rt.Value) rt.Value {
	if !reachable {
		return rt.Unset()
	}
	return value()
}

// List gives the list of a slice or an array.
func (c Call) List(length int, item func(i int) rt.Value) rt.Value {
	items, h := c.Room(length)
	if h != nil {
		return failed(h)
	}
	uniform := true
	for i := range items {
		v := item(i)
		if h := failureOf(v); h != nil {
			return failed(Within(h, "element %d", i))
		}
		items[i] = rt.FromElement(v, i)
		uniform = uniform && v.Kind() == items[0].Kind()
	}
	if uniform && length > 0 && !items[0].Is(rt.KindInvalid) {
		return rt.UniformList(items...)
	}
	return rt.List(items)
}

// Dict is rt.Dict for values that may be nil, or may have failed to convert.
func Dict(block ...rt.Value) rt.Value {
	dict := rt.Dict(block...)
	for i, v := range block[1:] {
		if v.Is(rt.KindInvalid) {
			keys, _ := dict.Entries()
			if h := failureOf(v); h != nil {
				return failed(Within(h, "key %q", keys[i].Text()))
			}
			block[1+i] = rt.FromField(v, keys[i].Text())
		}
	}
	return dict
}

// Map gives the dict of a map. Of several failures it gives the first by key, so that runs agree.
func Map[K ~string, T any](x map[K]T, convert func(T) rt.Value) rt.Value {
	entries := DictBuilder{make([]rt.Value, 0, len(x)), make([]rt.Value, 0, len(x))}
	var failure *rt.Halt
	var failedAt K
	for key, item := range x {
		v := convert(item)
		if h := failureOf(v); h != nil && (failure == nil || key < failedAt) {
			failure, failedAt = h, key
		}
		entries.Add(string(key), rt.FromField(v, string(key)))
	}
	if failure != nil {
		return failed(Within(failure, "key %q", failedAt))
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
func Copied[T any](x *T, private bool, dict rt.Value) rt.Value { return Shared(*x, private, dict) }

// Shared has the dict of a struct remember the pointer to the struct.
func Shared(x any, private bool, dict rt.Value) rt.Value {
	if !dict.Is(rt.KindDict) {
		return dict
	}
	return rt.WithOrigin(dict, x, private)
}

// Nested converts one level of a recursive type. Once a value has proved too deep, the rest of it
// is skipped: a cycle with two ways round would otherwise take for ever.
func (c Call) Nested(convert func(Call) rt.Value) rt.Value {
	if c.tooDeep == nil {
		c.tooDeep = new(*rt.Halt)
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
func (c Call) Room(length int) ([]rt.Value, *rt.Halt) {
	if h := c.thread.CheckSize(length * int(unsafe.Sizeof(rt.Value{}))); h != nil {
		return nil, h
	}
	return make([]rt.Value, length), nil
}

// FromAny converts by the dynamic type.
func FromAny(x any) (rt.Value, *rt.Halt) {
	v, err := rill.ValueOf(x)
	if failure := (*rill.Error)(nil); errors.As(err, &failure) {
		return rt.Value{}, rt.Fail(failure.Code, "%s", failure.Message)
	}
	return rt.Value(v), nil
}

// DictBuilder collects the entries of a map.
type DictBuilder struct{ keys, values []rt.Value }

// Add collects one entry.
func (b *DictBuilder) Add(key string, value rt.Value) {
	b.keys, b.values = append(b.keys, rt.ForeignString(key)), append(b.values, value)
}

// Dict ends the collecting.
func (b *DictBuilder) Dict() rt.Value { return rt.DictOf(b.keys, b.values) }

// UnlessNil gives Unset for nil.
func UnlessNil(v rt.Value) rt.Value {
	if rt.IsNil(v) {
		return rt.Unset()
	}
	return v
}

// Compact drops the keys of a dict that are Unset.
func Compact(dict rt.Value) rt.Value {
	if !dict.Is(rt.KindDict) {
		return dict
	}
	var kept DictBuilder
	keys, values := dict.Entries()
	for i, value := range values {
		if !value.Is(rt.KindUnset) {
			kept.Add(keys[i].Text(), value)
		}
	}
	return kept.Dict()
}
