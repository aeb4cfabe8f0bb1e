package rill

import (
	"encoding/json"
	"reflect"
	"time"

	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// maxNesting is far beyond any value that is not cyclic.
const maxNesting = 10_000

// ValueOf converts Go data by the rules for a host's results: nil to [Nil], a slice to a list, a
// struct or a map with string keys to a dict, and so on. Streams and funcs are not data.
func ValueOf(x any) (Value, error) {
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
		keys, values = append(keys, rt.ForeignString(key)), append(values, value)
	}
	return rt.DictOf(keys, values), nil
}

func reflected(x reflect.Value, depth int) (rt.Value, *rt.Halt) {
	switch kind := x.Kind(); {
	case x.CanInt():
		return rt.ExactInt(x.Int()), nil
	case x.CanUint():
		return rt.ExactInt(x.Uint()), nil
	case x.CanFloat():
		return rt.ForeignFloat(x.Float())
	case kind == reflect.Bool:
		return rt.Bool(x.Bool()), nil
	case kind == reflect.String:
		return rt.ForeignString(x.String()), nil
	case kind == reflect.Pointer && x.IsNil():
		return rt.Nil(), nil
	case kind == reflect.Pointer:
		return valueOf(x.Elem().Interface(), depth)
	case kind == reflect.Slice && x.CanConvert(reflect.TypeFor[[]float32]()):
		return valueOf(x.Convert(reflect.TypeFor[[]float32]()).Interface(), depth)
	case kind == reflect.Slice, kind == reflect.Array:
		return listOf(x.Len(), func(i int) any { return x.Index(i).Interface() }, depth)
	case kind == reflect.Map && x.Type().Key().Kind() == reflect.String:
		entries := map[string]any{}
		for key, value := range x.Seq2() {
			entries[key.String()] = value.Interface()
		}
		return dictOf(entries, depth)
	case x.CanConvert(reflect.TypeFor[time.Time]()):
		return valueOf(x.Convert(reflect.TypeFor[time.Time]()).Interface(), depth)
	case kind == reflect.Struct:
		if fields := fieldsOf(x); len(fields) > 0 || x.NumField() == 0 || x.Type().Field(0).IsExported() {
			return dictOf(fields, depth)
		}
	}
	return rt.Value{}, rt.Fail(rt.CodeArgumentType, "a Go %s has no counterpart in rill", x.Type())
}

// fieldsOf goes through embedded structs level by level, so that the shallowest field has its key.
func fieldsOf(x reflect.Value) map[string]any {
	fields, seen := map[string]any{}, map[reflect.Type]bool{}
	for queue := []reflect.Value{x}; len(queue) > 0; queue = queue[1:] {
		seen[queue[0].Type()] = true
		for field, value := range queue[0].Fields() {
			key, kept := goname.FieldKey(field.Name, field.Tag.Get("json"))
			_, taken := fields[key.Name]
			switch inner := reflect.Indirect(value); {
			case !kept:
			case field.Anonymous && !key.Tagged && (!inner.IsValid() || flattens(inner.Type())):
				if inner.IsValid() && !seen[inner.Type()] {
					queue = append(queue, inner)
				}
			case taken, !value.CanInterface():
			case key.Optional && (value.Kind() == reflect.Pointer || value.Kind() == reflect.Interface) && value.IsNil():
			default:
				fields[key.Name] = value.Interface()
			}
		}
	}
	return fields
}

func flattens(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t != reflect.TypeFor[time.Time]() && t != reflect.TypeFor[Value]()
}

// Interface gives a value as plain Go: nil, a float64, bool, string, time.Time, time.Duration or
// []float32, a []any for a list or a tuple, and a map[string]any for a dict or an ordered. What
// has no such form, as a closure or a dict with a number for a key, stays a [Value]. An integer
// whose digits a float64 would change is an int64, or else a uint64, or else a [json.Number].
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
