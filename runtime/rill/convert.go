package rill

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	rilljson "github.com/rillc/rillc/runtime/internal/lib/json"
)

// maxNesting bounds the depth of a conversion. Only a cyclic value is likely to reach it.
const maxNesting = 10_000

// ValueOf converts Go data by the rules for a host's results: nil to [Nil], a slice to a list, a
// struct or a map with string keys to a dict, and so on. What has no form in rill becomes a
// handle, but x itself cannot be a func or a channel.
func ValueOf(x any) (Value, error) {
	if kind := reflect.ValueOf(x).Kind(); kind == reflect.Func || kind == reflect.Chan {
		return Value{}, errorOf(core.Fail(core.CodeArgumentType, "a Go %s has no counterpart in rill", reflect.TypeOf(x)))
	}
	v, h := valueOf(x, 0)
	if h != nil {
		return Value{}, errorOf(h)
	}
	return Value(v), nil
}

// valueOf converts the common types directly, including all that encoding/json decodes to, and uses reflection
// for the rest.
func valueOf(x any, depth int) (core.Value, *core.Halt) {
	depth++
	if depth > maxNesting {
		return core.Value{}, core.Fail(core.CodeArgumentType, "a value is cyclic, or nested more than %d deep", maxNesting)
	}
	switch x := x.(type) {
	case nil:
		return core.Nil(), nil
	case Value:
		return core.Value(x), nil
	case bool:
		return core.Bool(x), nil
	case string:
		return core.ForeignString(x), nil
	case float64:
		return core.ForeignFloat(x)
	case int:
		return core.ExactInt(x), nil
	case json.Number:
		number, h := core.ToExactNumber(core.ForeignString(x.String()))
		if h != nil {
			return core.Value{}, core.Fail(core.CodeInvalidInput, "%q is not a finite number", x)
		}
		return number, nil
	case json.RawMessage:
		return rilljson.ForeignJSON(x)
	case time.Time:
		return core.ForeignTime(x)
	case time.Duration:
		return core.ForeignDuration(x)
	case []float32:
		return core.ForeignVector(x)
	case []any:
		return listOf(len(x), func(i int) any { return x[i] }, depth)
	case map[string]any:
		return dictOf(x, depth)
	default:
		return reflected(reflect.ValueOf(x), depth)
	}
}

func listOf(length int, at func(int) any, depth int) (_ core.Value, h *core.Halt) {
	items := make([]core.Value, length)
	for i := range items {
		if items[i], h = valueOf(at(i), depth); h != nil {
			return core.Value{}, h
		}
		items[i] = core.FromElement(items[i], i)
	}
	return core.List(items), nil
}

func dictOf(entries map[string]any, depth int) (core.Value, *core.Halt) {
	var keys, values []core.Value
	// The keys are taken in order, so that of several failures every run reports the same.
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		value, h := valueOf(entries[key], depth)
		if h != nil {
			return core.Value{}, h
		}
		keys, values = append(keys, core.ForeignString(key)), append(values, core.FromField(value, key))
	}
	return core.DictOf(keys, values), nil
}

// Interface gives a value as plain Go: nil, a float64, bool, string, time.Time, time.Duration or
// []float32, a []any for a list or a tuple, and a map[string]any for a dict or an ordered. What
// has no such form, as a closure or a dict with a number for a key, stays a [Value]. An integer
// whose digits a float64 would change is an int64, or else a uint64, or else a [json.Number].
// A handle is the Go value that it holds.
func (v Value) Interface() any {
	switch raw := core.Value(v); raw.Kind() {
	case core.KindNumber:
		return nativeNumber(raw)
	case core.KindBool:
		return raw.Bool()
	case core.KindString:
		return raw.Text()
	case core.KindDatetime:
		return v.Time()
	case core.KindDuration:
		if length, h := core.NativeDuration(raw); h == nil {
			return length
		}
	case core.KindVector:
		_, data := v.Vector()
		return data
	case core.KindList, core.KindTuple:
		items := make([]any, len(raw.Items()))
		for i, item := range raw.Items() {
			items[i] = Value(item).Interface()
		}
		return items
	case core.KindDict, core.KindOrdered:
		entries := map[string]any{}
		for key, value := range v.Entries() {
			if !key.is(core.KindString) {
				return v
			}
			entries[key.Text()] = value.Interface()
		}
		return entries
	case core.KindHandle:
		return raw.Handle()
	case core.KindInvalid:
		if core.IsNil(raw) {
			return nil
		}
	}
	return v
}

func nativeNumber(v core.Value) any {
	if !v.IsBig() {
		return v.Float()
	}
	if n, fits := core.IntOf[int64](v); fits {
		return n
	}
	if n, fits := core.IntOf[uint64](v); fits {
		return n
	}
	return json.Number(Value(v).String())
}
