package bind

import (
	"iter"
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

func expect(v rt.Value, kind rt.Kind) *rt.Halt {
	if v.Is(kind) {
		return nil
	}
	return mismatch(v, kind)
}

func mismatch(v rt.Value, want rt.Kind) *rt.Halt {
	if v.Is(rt.KindInvalid) {
		return rt.Access(v)
	}
	return rt.Fail(rt.CodeArgumentType, "expected %s, got %s", want, v.KindName())
}

// OfKinds takes a value of some kinds, which have one bit each.
func OfKinds(v rt.Value, kinds uint32, names string) (rt.Value, *rt.Halt) {
	if !v.In(kinds) {
		return v, rt.WrongKind(rt.CodeArgumentType, "expected "+names, v)
	}
	return v, nil
}

// ToFloat takes a number.
func ToFloat[T ~float32 | ~float64](v rt.Value) (T, *rt.Halt) {
	if !v.Is(rt.KindNumber) {
		return 0, mismatch(v, rt.KindNumber)
	}
	if x := T(v.Number()); math.Abs(float64(x)) <= math.MaxFloat64 {
		return x, nil
	}
	return 0, rt.Fail(rt.CodeArgumentType, "%v is too large for Go's float32", v.Number())
}

// ToInt takes a whole number in T's range.
func ToInt[T rt.Integer](v rt.Value) (T, *rt.Halt) {
	if !v.Is(rt.KindNumber) {
		return 0, mismatch(v, rt.KindNumber)
	}
	n, fits := rt.IntOf[T](v)
	switch {
	case fits:
		return n, nil
	case v.Number() != math.Trunc(v.Number()):
		return 0, rt.Fail(rt.CodeArgumentType, "expected a whole number, got %s", rill.Value(v))
	default:
		return 0, rt.Fail(rt.CodeArgumentType, "%s is out of the range of Go's %T", rill.Value(v), n)
	}
}

// Present tells whether what a lookup gave is neither missing nor nil.
func Present(v rt.Value) bool { return !v.Is(rt.KindUnset) && !rt.IsNil(v) }

// Rest views a variadic function's further arguments as a list.
func Rest(arguments rt.Value) rt.Value { return rt.List(arguments.Items()) }

// Items takes a list.
func Items(v rt.Value) ([]rt.Value, *rt.Halt) {
	if !v.Is(rt.KindList) {
		return nil, mismatch(v, rt.KindList)
	}
	return v.Items(), nil
}

// Exactly takes a list as long as an array.
func Exactly(v rt.Value, length int) ([]rt.Value, *rt.Halt) {
	items, h := Items(v)
	if h == nil && len(items) != length {
		return nil, rt.Fail(rt.CodeArgumentType, "expected a list of %d elements, got one of %d", length, len(items))
	}
	return items, h
}

// Entries takes a dict whose keys are strings.
func Entries(v rt.Value) (iter.Seq2[string, rt.Value], *rt.Halt) {
	if !v.Is(rt.KindDict) {
		return nil, mismatch(v, rt.KindDict)
	}
	keys, values := v.Entries()
	if at := slices.IndexFunc(keys, func(key rt.Value) bool { return !key.Is(rt.KindString) }); at >= 0 {
		return nil, rt.Fail(rt.CodeArgumentType, "expected string keys, got the %s %s", keys[at].Kind(), rill.Value(keys[at]))
	}
	return func(yield func(string, rt.Value) bool) {
		for i, key := range keys {
			if !yield(key.Text(), values[i]) {
				return
			}
		}
	}, nil
}
