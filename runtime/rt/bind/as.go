package bind

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// The functions whose names start with As are Converters, or become one when given that of their items.

// AsFloat takes a number.
func AsFloat[T ~float32 | ~float64](_ Call, v rt.Value) (T, *rt.Halt) { return ToFloat[T](v) }

// AsInt takes a whole number in T's range.
func AsInt[T rt.Integer](_ Call, v rt.Value) (T, *rt.Halt) { return ToInt[T](v) }

// AsBool takes a bool.
func AsBool[T ~bool](_ Call, v rt.Value) (T, *rt.Halt) {
	return T(rill.Value(v).Bool()), expect(v, rt.KindBool)
}

// AsString takes a string.
func AsString[T ~string](_ Call, v rt.Value) (T, *rt.Halt) {
	if !v.Is(rt.KindString) {
		return "", mismatch(v, rt.KindString)
	}
	return T(v.Text()), nil
}

// AsQuotedFloat is AsFloat for a field with the json option string.
func AsQuotedFloat[T ~float32 | ~float64](_ Call, v rt.Value) (T, *rt.Halt) {
	return ToFloat[T](unquoted(v))
}

// AsQuotedInt is AsInt for a field with the json option string.
func AsQuotedInt[T rt.Integer](_ Call, v rt.Value) (T, *rt.Halt) { return ToInt[T](unquoted(v)) }

// AsQuotedBool is AsBool for a field with the json option string.
func AsQuotedBool[T ~bool](c Call, v rt.Value) (T, *rt.Halt) { return AsBool[T](c, unquoted(v)) }

// unquoted gives the number or the bool that a string spells, and any other value as it is.
func unquoted(v rt.Value) rt.Value {
	if !v.Is(rt.KindString) {
		return v
	}
	if text := v.Text(); text == "true" || text == "false" {
		return rt.Bool(text == "true")
	}
	if number, h := rt.ToExactNumber(v); h == nil {
		return number
	}
	return v
}

// AsTime takes a datetime, and gives it in UTC.
func AsTime(_ Call, v rt.Value) (time.Time, *rt.Halt) {
	return rill.Value(v).Time(), expect(v, rt.KindDatetime)
}

// AsDuration takes a duration of a fixed length.
func AsDuration(_ Call, v rt.Value) (time.Duration, *rt.Halt) {
	if !v.Is(rt.KindDuration) {
		return 0, mismatch(v, rt.KindDuration)
	}
	return rt.NativeDuration(v)
}

// AsVector takes a vector, and gives a copy.
func AsVector[T ~[]float32](_ Call, v rt.Value) (T, *rt.Halt) {
	_, data := rill.Value(v).Vector()
	return data, expect(v, rt.KindVector)
}

// AsValue takes any value. A missing field is nil.
func AsValue(_ Call, v rt.Value) (rill.Value, *rt.Halt) { return rill.Value(OrNil(v)), nil }

// AsOutcome takes the result of a callback that Go wants only the error of.
func AsOutcome(_ Call, v rt.Value) (rt.Value, *rt.Halt) {
	if v.Is(rt.KindInvalid) && !rt.IsNil(v) {
		return v, v.Status()
	}
	return v, nil
}

// AsAny takes any value that holds no invalid one but nil.
func AsAny[T any](_ Call, v rt.Value) (T, *rt.Halt) {
	if h := rt.CheckPlain(v); h != nil {
		var zero T
		return zero, h
	}
	x, _ := plain(v).(T) // T has no methods, so only nil fails
	return x, nil
}

// plain is rill.Value.Interface, but for the unchanged dict of a struct with hidden fields, which
// a map would lose.
func plain(v rt.Value) any {
	switch v.Kind() {
	case rt.KindList, rt.KindTuple:
		items := make([]any, len(v.Items()))
		for i, item := range v.Items() {
			items[i] = plain(item)
		}
		return items
	case rt.KindDict, rt.KindOrdered:
		if origin := wholeOrigin(v); origin != nil && origin.Private {
			return origin.Go
		}
		keys, values := v.Entries()
		if slices.ContainsFunc(keys, func(key rt.Value) bool { return !key.Is(rt.KindString) }) {
			return rill.Value(v)
		}
		entries := make(map[string]any, len(keys))
		for i, key := range keys {
			entries[key.Text()] = plain(values[i])
		}
		return entries
	}
	return rill.Value(v).Interface()
}

// wholeOrigin gives the origin of a dict that has no key changed, added or removed, or nil.
func wholeOrigin(v rt.Value) *rt.Origin {
	for _, origin := range v.Origins() {
		if origin.Dict.EntryCount() == v.EntryCount() && origin.Unchanged(v) {
			return origin
		}
	}
	return nil
}

// AsJSON takes any value that has a JSON form.
func AsJSON(_ Call, v rt.Value) (json.RawMessage, *rt.Halt) {
	if origin := wholeOrigin(v); origin != nil {
		if data, ok := origin.Go.(json.RawMessage); ok {
			return slices.Clone(data), nil
		}
	}
	if h := rt.CheckPlain(v); h != nil {
		return nil, h
	}
	data, err := rill.Value(v).MarshalJSON()
	if failure, ok := err.(*rill.Error); ok {
		return nil, rt.Fail(failure.Code, "%s", failure.Message)
	}
	return data, nil
}

// AsPointer takes nil, or what convert takes.
func AsPointer[T any](c Call, v rt.Value, convert Converter[T]) (*T, *rt.Halt) {
	if rt.IsNil(v) {
		return nil, nil
	}
	x, h := convert(c, v)
	return &x, h
}

// AsSlice takes a list.
func AsSlice[T any](c Call, v rt.Value, convert Converter[T]) ([]T, *rt.Halt) {
	items, h := Items(v)
	if h != nil {
		return nil, h
	}
	x := make([]T, len(items))
	return x, convert.fill(c, x, items)
}

// AsArray takes a list as long as x, which it fills.
func AsArray[T any](c Call, v rt.Value, x []T, convert Converter[T]) *rt.Halt {
	items, h := Exactly(v, len(x))
	if h != nil {
		return h
	}
	return convert.fill(c, x, items)
}

func (convert Converter[T]) fill(c Call, x []T, items []rt.Value) (h *rt.Halt) {
	for i, item := range items {
		if x[i], h = convert(c, item); h != nil {
			return Within(h, "element %d", i)
		}
	}
	return nil
}

// AsMap takes a dict whose keys are strings.
func AsMap[M ~map[K]T, K ~string, T any](c Call, v rt.Value, convert Converter[T]) (M, *rt.Halt) {
	entries, h := Entries(v)
	if h != nil {
		return nil, h
	}
	x := make(M, v.EntryCount())
	for key, item := range entries {
		if x[K(key)], h = convert(c, item); h != nil {
			return nil, Within(h, "key %q", key)
		}
	}
	return x, nil
}

// Placed is convert with a place at the start of its messages.
func Placed[T any](place string, convert Converter[T]) Converter[T] {
	return func(c Call, v rt.Value) (T, *rt.Halt) {
		x, h := convert(c, v)
		return x, Place(h, place)
	}
}
