package bind

import (
	"iter"
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

func expect(v core.Value, kind core.Kind) *core.Halt {
	if v.Is(kind) {
		return nil
	}
	return mismatch(v, kind)
}

func mismatch(v core.Value, want core.Kind) *core.Halt {
	if v.Is(core.KindInvalid) {
		return core.Access(v)
	}
	return core.Fail(core.CodeArgumentType, "expected %s, got %s", want, v.KindName())
}

// OfKinds checks that a value has one of the kinds in a bit set. Names spells those kinds for the message.
func OfKinds(v core.Value, kinds uint32, names string) (core.Value, *core.Halt) {
	if !v.In(kinds) {
		return v, core.WrongKind(core.CodeArgumentType, "expected "+names, v)
	}
	return v, nil
}

// toFloat converts a number, unless it overflows T.
func toFloat[T ~float32 | ~float64](v core.Value) (T, *core.Halt) {
	if !v.Is(core.KindNumber) {
		return 0, mismatch(v, core.KindNumber)
	}
	if x := T(v.Number()); math.Abs(float64(x)) <= math.MaxFloat64 {
		return x, nil
	}
	return 0, core.Fail(core.CodeArgumentType, "%v is too large for Go's float32", v.Number())
}

// toInt converts a whole number that is within the range of T.
func toInt[T core.Integer](v core.Value) (T, *core.Halt) {
	if !v.Is(core.KindNumber) {
		return 0, mismatch(v, core.KindNumber)
	}
	n, fits := core.IntOf[T](v)
	switch {
	case fits:
		return n, nil
	case v.Number() != math.Trunc(v.Number()):
		return 0, core.Fail(core.CodeArgumentType, "expected a whole number, got %s", rill.Value(v))
	default:
		return 0, core.Fail(core.CodeArgumentType, "%s is out of the range of Go's %T", rill.Value(v), n)
	}
}

// present tells whether what a lookup gave is neither missing nor nil.
func present(v core.Value) bool { return !v.Is(core.KindUnset) && !core.IsNil(v) }

// Rest returns the tuple of a variadic function's further arguments as a list, without copying them.
func Rest(arguments core.Value) core.Value { return core.List(arguments.Items()) }

// itemsOf returns the items of a list, and halts on any other kind.
func itemsOf(v core.Value) ([]core.Value, *core.Halt) {
	if !v.Is(core.KindList) {
		return nil, mismatch(v, core.KindList)
	}
	return v.Items(), nil
}

// exactly returns the items of a list that must have the given length.
func exactly(v core.Value, length int) ([]core.Value, *core.Halt) {
	items, h := itemsOf(v)
	if h == nil && len(items) != length {
		return nil, core.Fail(core.CodeArgumentType, "expected a list of %d elements, got one of %d", length, len(items))
	}
	return items, h
}

// entriesOf iterates over a dict, whose keys must all be strings.
func entriesOf(v core.Value) (iter.Seq2[string, core.Value], *core.Halt) {
	if !v.Is(core.KindDict) {
		return nil, mismatch(v, core.KindDict)
	}
	keys, values := v.Entries()
	if at := slices.IndexFunc(keys, func(key core.Value) bool { return !key.Is(core.KindString) }); at >= 0 {
		return nil, core.Fail(core.CodeArgumentType, "expected string keys, got the %s %s", keys[at].Kind(), rill.Value(keys[at]))
	}
	return func(yield func(string, core.Value) bool) {
		for i, key := range keys {
			if !yield(key.Text(), values[i]) {
				return
			}
		}
	}, nil
}
