package bind

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// The functions whose names start with As are Converters, or become one when given that of their items.

// AsFloat takes a number.
func AsFloat[T ~float32 | ~float64](_ Call, v core.Value) (T, *core.Halt) { return toFloat[T](v) }

// AsInt takes a whole number in T's range.
func AsInt[T core.Integer](_ Call, v core.Value) (T, *core.Halt) { return toInt[T](v) }

// AsBool takes a bool.
func AsBool[T ~bool](_ Call, v core.Value) (T, *core.Halt) {
	return T(rill.Value(v).Bool()), expect(v, core.KindBool)
}

// AsString takes a string.
func AsString[T ~string](_ Call, v core.Value) (T, *core.Halt) {
	if !v.Is(core.KindString) {
		return "", mismatch(v, core.KindString)
	}
	return T(v.Text()), nil
}

// AsQuotedFloat is AsFloat for a field with the json option string.
func AsQuotedFloat[T ~float32 | ~float64](_ Call, v core.Value) (T, *core.Halt) {
	return toFloat[T](unquoted(v))
}

// AsQuotedInt is AsInt for a field with the json option string.
func AsQuotedInt[T core.Integer](_ Call, v core.Value) (T, *core.Halt) { return toInt[T](unquoted(v)) }

// AsQuotedBool is AsBool for a field with the json option string.
func AsQuotedBool[T ~bool](c Call, v core.Value) (T, *core.Halt) { return AsBool[T](c, unquoted(v)) }

// unquoted gives the number or the bool that a string spells, and any other value as it is.
func unquoted(v core.Value) core.Value {
	if !v.Is(core.KindString) {
		return v
	}
	if text := v.Text(); text == "true" || text == "false" {
		return core.Bool(text == "true")
	}
	if number, h := core.ToExactNumber(v); h == nil {
		return number
	}
	return v
}

// AsTime takes a datetime, and gives it in UTC.
func AsTime(_ Call, v core.Value) (time.Time, *core.Halt) {
	return rill.Value(v).Time(), expect(v, core.KindDatetime)
}

// AsDuration takes a duration of a fixed length.
func AsDuration(_ Call, v core.Value) (time.Duration, *core.Halt) {
	if !v.Is(core.KindDuration) {
		return 0, mismatch(v, core.KindDuration)
	}
	return core.NativeDuration(v)
}

// AsVector takes a vector, and gives a copy.
func AsVector[T ~[]float32](_ Call, v core.Value) (T, *core.Halt) {
	_, data := rill.Value(v).Vector()
	return data, expect(v, core.KindVector)
}

// AsValue takes any value. A missing field is nil.
func AsValue(_ Call, v core.Value) (rill.Value, *core.Halt) { return rill.Value(OrNil(v)), nil }

// AsOutcome takes the result of a callback that Go wants only the error of.
func AsOutcome(_ Call, v core.Value) (core.Value, *core.Halt) {
	if v.Is(core.KindInvalid) && !core.IsNil(v) {
		return v, v.Status()
	}
	return v, nil
}

// AsAny takes any value that holds no invalid one but nil.
func AsAny[T any](_ Call, v core.Value) (T, *core.Halt) {
	if h := core.CheckPlain(v); h != nil {
		var zero T
		return zero, h
	}
	x, _ := plain(v).(T) // T has no methods, so only nil fails
	return x, nil
}

// plain is rill.Value.Interface, but for the unchanged dict of a struct with hidden fields, which
// a map would lose.
func plain(v core.Value) any {
	switch v.Kind() {
	case core.KindList, core.KindTuple:
		items := make([]any, len(v.Items()))
		for i, item := range v.Items() {
			items[i] = plain(item)
		}
		return items
	case core.KindDict, core.KindOrdered:
		if origin := wholeOrigin(v); origin != nil && origin.Private {
			return origin.Go
		}
		keys, values := v.Entries()
		if slices.ContainsFunc(keys, func(key core.Value) bool { return !key.Is(core.KindString) }) {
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
func wholeOrigin(v core.Value) *core.Origin {
	for _, origin := range v.Origins() {
		if origin.Dict.EntryCount() == v.EntryCount() && origin.Unchanged(v) {
			return origin
		}
	}
	return nil
}

// AsJSON takes any value that has a JSON form.
func AsJSON(_ Call, v core.Value) (json.RawMessage, *core.Halt) {
	if origin := wholeOrigin(v); origin != nil {
		if data, ok := origin.Go.(json.RawMessage); ok {
			return slices.Clone(data), nil
		}
	}
	if h := core.CheckPlain(v); h != nil {
		return nil, h
	}
	data, err := rill.Value(v).MarshalJSON()
	if failure, ok := err.(*rill.Error); ok {
		return nil, core.Fail(failure.Code, "%s", failure.Message)
	}
	return data, nil
}

// AsPointer takes nil, or what convert takes.
func AsPointer[T any](c Call, v core.Value, convert Converter[T]) (*T, *core.Halt) {
	if core.IsNil(v) {
		return nil, nil
	}
	x, h := convert(c, v)
	return &x, h
}

// AsSlice takes a list.
func AsSlice[T any](c Call, v core.Value, convert Converter[T]) ([]T, *core.Halt) {
	items, h := itemsOf(v)
	if h != nil {
		return nil, h
	}
	x := make([]T, len(items))
	return x, convert.fill(c, x, items)
}

// AsArray takes a list as long as x, which it fills.
func AsArray[T any](c Call, v core.Value, x []T, convert Converter[T]) *core.Halt {
	items, h := exactly(v, len(x))
	if h != nil {
		return h
	}
	return convert.fill(c, x, items)
}

func (convert Converter[T]) fill(c Call, x []T, items []core.Value) (h *core.Halt) {
	for i, item := range items {
		if x[i], h = convert(c, item); h != nil {
			return within(h, "element %d", i)
		}
	}
	return nil
}

// AsMap takes a dict whose keys are strings.
func AsMap[M ~map[K]T, K ~string, T any](c Call, v core.Value, convert Converter[T]) (M, *core.Halt) {
	entries, h := entriesOf(v)
	if h != nil {
		return nil, h
	}
	x := make(M, v.EntryCount())
	for key, item := range entries {
		if x[K(key)], h = convert(c, item); h != nil {
			return nil, within(h, "key %q", key)
		}
	}
	return x, nil
}

// Placed is convert with a place at the start of its messages.
func Placed[T any](place string, convert Converter[T]) Converter[T] {
	return func(c Call, v core.Value) (T, *core.Halt) {
		x, h := convert(c, v)
		return x, Place(h, place)
	}
}
