package rill

import (
	"encoding/json"
	"reflect"
	"time"

	"github.com/rillc/rillc/runtime/rt"
)

// maxNesting is far beyond any value that is not cyclic.
const maxNesting = 10_000

// ValueOf converts Go data by the rules for a host's results: nil to [Nil], a slice to a list, a
// struct or a map with string keys to a dict, and so on. What has no form in rill becomes a
// handle, but x itself cannot be a func or a channel.
func ValueOf(x any) (Value, error) {
	if kind := reflect.ValueOf(x).Kind(); kind == reflect.Func || kind == reflect.Chan {
		return Value{}, errorOf(rt.Fail(rt.CodeArgumentType, "a Go %s has no counterpart in rill", reflect.TypeOf(x)))
	}
	v, h := valueOf(x, 0)
	if h != nil {
		return Value{}, errorOf(h)
	}
	return Value(v), nil
}

// valueOf needs reflection only for what encoding/json does not decode to.
func valueOf(x any, depth int) (rt.Value, *rt.Halt) {
	if depth++; depth > maxNesting {
		return rt.Value{}, rt.Fail(rt.CodeArgumentType, "a value is cyclic, or nested more than %d deep", maxNesting)
	}
	switch x := x.(type) {
	case nil:
		return rt.Nil(), nil
	case Value:
		return rt.Value(x), nil
	case bool:
		return rt.Bool(x), nil
	case string:
		return rt.ForeignString(x), nil
	case float64:
		return rt.ForeignFloat(x)
	case int:
		return rt.ExactInt(x), nil
	case json.Number:
		number, h := rt.ToExactNumber(rt.ForeignString(x.String()))
		if h != nil {
			return rt.Value{}, rt.Fail(rt.CodeInvalidInput, "%q is not a finite number", x)
		}
		return number, nil
	case json.RawMessage:
		return rt.ForeignJSON(x)
	case time.Time:
		return rt.ForeignTime(x)
	case time.Duration:
		return rt.ForeignDuration(x)
	case []float32:
		return rt.ForeignVector(x)
	case []any:
		return listOf(len(x), func(i int) any { return x[i] }, depth)
	case map[string]any:
		return dictOf(x, depth)
	default:
		return reflected(reflect.ValueOf(x), depth)
	}
}

func listOf(length int, at func(int) any, depth int) (_ rt.Value, h *rt.Halt) {
	items := make([]rt.Value, length)
	for i := range items {
		if items[i], h = valueOf(at(i), depth); h != nil {
			return rt.Value{}, h
		}
		items[i] = rt.FromElement(items[i], i)
	}
	return rt.List(items), nil
}

func dictOf(entries map[string]any, depth int) (rt.Value, *rt.Halt) {
	var keys, values []rt.Value
	for key, x := range entries {
		value, h := valueOf(x, depth)
		if h != nil {
			return rt.Value{}, h
		}
		keys, values = append(keys, rt.ForeignString(key)), append(values, rt.FromField(value, key))
	}
	return rt.DictOf(keys, values), nil
}

// Interface gives a value as plain Go: nil, a float64, bool, string, time.Time, time.Duration or
// []float32, a []any for a list or a tuple, and a map[string]any for a dict or an ordered. What
// has no such form, as a closure or a dict with a number for a key, stays a [Value]. An integer
// whose digits a float64 would change is an int64, or else a uint64, or else a [json.Number].
// A handle is the Go value that it holds.
func (v Value) Interface() any {
	switch raw := rt.Value(v); raw.Kind() {
	case rt.KindNumber:
		return nativeNumber(raw)
	case rt.KindBool:
		return raw.Bool()
	case rt.KindString:
		return raw.Text()
	case rt.KindDatetime:
		return v.Time()
	case rt.KindDuration:
		if length, h := rt.NativeDuration(raw); h == nil {
			return length
		}
	case rt.KindVector:
		_, data := v.Vector()
		return data
	case rt.KindList, rt.KindTuple:
		items := make([]any, len(raw.Items()))
		for i, item := range raw.Items() {
			items[i] = Value(item).Interface()
		}
		return items
	case rt.KindDict, rt.KindOrdered:
		entries := map[string]any{}
		for key, value := range v.Entries() {
			if !key.is(rt.KindString) {
				return v
			}
			entries[key.Text()] = value.Interface()
		}
		return entries
	case rt.KindHandle:
		return raw.Handle()
	case rt.KindInvalid:
		if rt.IsNil(raw) {
			return nil
		}
	}
	return v
}

func nativeNumber(v rt.Value) any {
	if !v.IsBig() {
		return v.Float()
	}
	if n, fits := rt.IntOf[int64](v); fits {
		return n
	}
	if n, fits := rt.IntOf[uint64](v); fits {
		return n
	}
	return json.Number(Value(v).String())
}
