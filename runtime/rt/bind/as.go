package bind

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// The functions of this file convert a rill value to Go, and return a halt if the value does not fit. Those for
// scalars are Converters as they stand. Those for containers take the Converter of their items as a further
// argument.

// AsFloat converts a number to a float. It halts if the number is too large for a float32.
func AsFloat[T ~float32 | ~float64](_ Call, v core.Value) (T, *core.Halt) { return toFloat[T](v) }

// AsInt converts a whole number to an integer type. It halts on a fraction, or outside the range of T.
func AsInt[T core.Integer](_ Call, v core.Value) (T, *core.Halt) { return toInt[T](v) }

// AsBool converts a bool.
func AsBool[T ~bool](_ Call, v core.Value) (T, *core.Halt) {
	return T(rill.Value(v).Bool()), expect(v, core.KindBool)
}

// AsString converts a string.
func AsString[T ~string](_ Call, v core.Value) (T, *core.Halt) {
	if !v.Is(core.KindString) {
		return "", mismatch(v, core.KindString)
	}
	return T(v.Text()), nil
}

// AsQuotedFloat converts a number, or a string that spells one, for a field whose json tag has the option
// "string".
func AsQuotedFloat[T ~float32 | ~float64](_ Call, v core.Value) (T, *core.Halt) {
	return toFloat[T](unquoted(v))
}

// AsQuotedInt converts a whole number, or a string that spells one, for a field whose json tag has the option
// "string".
func AsQuotedInt[T core.Integer](_ Call, v core.Value) (T, *core.Halt) { return toInt[T](unquoted(v)) }

// AsQuotedBool converts a bool, or a string that spells one, for a field whose json tag has the option "string".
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

// AsTime converts a datetime to a time in UTC.
func AsTime(_ Call, v core.Value) (time.Time, *core.Halt) {
	return rill.Value(v).Time(), expect(v, core.KindDatetime)
}

// AsDuration converts a duration. It halts on one that has months, or that is too long for Go.
func AsDuration(_ Call, v core.Value) (time.Duration, *core.Halt) {
	if !v.Is(core.KindDuration) {
		return 0, mismatch(v, core.KindDuration)
	}
	return core.NativeDuration(v)
}

// AsVector returns a copy of a vector's numbers.
func AsVector[T ~[]float32](_ Call, v core.Value) (T, *core.Halt) {
	_, data := rill.Value(v).Vector()
	return data, expect(v, core.KindVector)
}

// AsValue passes any value on as a rill.Value. The absent value of a missing key becomes nil.
func AsValue(_ Call, v core.Value) (rill.Value, *core.Halt) { return rill.Value(OrNil(v)), nil }

// AsOutcome checks the result of a callback whose Go type returns only an error. An invalid value other than nil
// becomes the halt that it carries, and any other result counts as success.
func AsOutcome(_ Call, v core.Value) (core.Value, *core.Halt) {
	if v.Is(core.KindInvalid) && !core.IsNil(v) {
		return v, v.Status()
	}
	return v, nil
}

// AsAny converts a value to plain Go, for an interface type without methods. It halts if the value is or
// contains an invalid value other than nil.
func AsAny[T any](_ Call, v core.Value) (T, *core.Halt) {
	if h := core.CheckPlain(v); h != nil {
		var zero T
		return zero, h
	}
	x, _ := plain(v).(T) // T has no methods, so only nil fails
	return x, nil
}

// plain converts a value as rill.Value.Interface does, with one exception. An unchanged dict that was made from
// a struct with hidden fields becomes that struct again, because a map would lose those fields.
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

// wholeOrigin returns the Go value that a dict was made from, provided that the script has not changed, added or
// removed any key. Otherwise it returns nil.
func wholeOrigin(v core.Value) *core.Origin {
	for _, origin := range v.Origins() {
		if origin.Dict.EntryCount() == v.EntryCount() && origin.Unchanged(v) {
			return origin
		}
	}
	return nil
}

// AsJSON encodes a value as JSON. An unchanged dict that still has a json.RawMessage as its origin yields those
// bytes, with their nulls and their order of keys.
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

// AsPointer converts nil to a nil pointer, and any other value to a pointer to the result of convert.
func AsPointer[T any](c Call, v core.Value, convert Converter[T]) (*T, *core.Halt) {
	if core.IsNil(v) {
		return nil, nil
	}
	x, h := convert(c, v)
	return &x, h
}

// AsSlice converts a list, item by item.
func AsSlice[T any](c Call, v core.Value, convert Converter[T]) ([]T, *core.Halt) {
	items, h := itemsOf(v)
	if h != nil {
		return nil, h
	}
	x := make([]T, len(items))
	return x, convert.fill(c, x, items)
}

// AsArray fills the array that x is a slice of. The list must have exactly that length.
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

// AsMap converts a dict whose keys are strings, value by value.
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

// Placed wraps a Converter so that its messages start with a place, such as the name of a parameter.
func Placed[T any](place string, convert Converter[T]) Converter[T] {
	return func(c Call, v core.Value) (T, *core.Halt) {
		x, h := convert(c, v)
		return x, Place(h, place)
	}
}
